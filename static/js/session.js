// Tells the server that someone is at the screen, warns before the time runs out, and then covers the page.
const ending = document.getElementById("session-ending");
const ended = document.getElementById("session-ended");
const { stateUrl, signInUrl, user, seconds } = ending.dataset;
const WARNING_MS = 120_000;
const TELL_EVERY_MS = 60_000;
const LOOK_EVERY_MS = 10_000;

let endsAt = Date.now() + seconds * 1000;
let toldAt = Date.now();
let wasUsed = false;
let wasTypedIn = document.querySelector(".error-summary") !== null;
let isWarned = false;

const csrfBoxes = () => document.querySelectorAll("[name=csrfmiddlewaretoken]");

async function ask(method) {
  let state;
  try {
    const answer = await fetch(stateUrl, { method, headers: { "X-CSRFToken": csrfBoxes()[0].value } });
    // Signing in again elsewhere made this page's token stale.
    if (answer.status === 403 && method === "POST") return await ask("GET");
    state = await answer.json();
  } catch {
    // With no server to ask, the page is still covered on time.
    if (Date.now() > endsAt) cover();
    return;
  }
  if (!state.user) return wasTypedIn ? cover() : location.assign(signInUrl);
  if (String(state.user) !== user) return location.assign("/");
  for (const box of csrfBoxes()) box.value = state.csrf;
  document.body.setAttribute("hx-headers", JSON.stringify({ "X-CSRFToken": state.csrf }));
  endsAt = Date.now() + state.seconds * 1000;
  ended.close();
  const isNear = state.seconds * 1000 < WARNING_MS;
  if (!isNear) ending.close();
  else if (!isWarned) ending.showModal();
  isWarned = isNear;
}

function cover() {
  ending.close();
  if (!ended.open) ended.showModal();
}

function tell() {
  wasUsed = false;
  toldAt = Date.now();
  ask("POST");
}

function look() {
  if (wasUsed && Date.now() - toldAt > TELL_EVERY_MS) tell();
  else if (endsAt - Date.now() < WARNING_MS) ask("GET");
}

for (const name of ["keydown", "pointerdown", "wheel"]) {
  document.addEventListener(name, () => (wasUsed = !ended.open), { capture: true, passive: true });
}
document.addEventListener("input", ({ target }) => (wasTypedIn ||= target.form?.method === "post"));
ending.querySelector("button").addEventListener("click", () => {
  ending.close();
  tell();
});
// Escape must not uncover the page.
ended.addEventListener("close", () => Date.now() > endsAt && cover());
window.addEventListener("focus", () => ended.open && ask("GET"));
setInterval(look, LOOK_EVERY_MS);
