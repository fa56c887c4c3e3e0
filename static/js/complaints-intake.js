// The intake screen: the keyboard, the draft, and what is shown as one types.
import { Draft } from "./complaints-draft.js";
import { refreshFiling } from "./complaints-filing.js";
import "./now.js";

const form = document.querySelector("form.intake");
const earlierCalls = document.getElementById("earlier-calls");
const CALLER = ["name", "kana", "phone", "email"];
const PASSED_ON = ["councillor", "other_office"];
const box = (name) => form.elements.namedItem(name);
const announce = (name) => box(name).dispatchEvent(new Event("change", { bubbles: true }));

function showWhatApplies() {
  for (const hint of form.querySelectorAll("[data-suggested-by]")) hint.hidden = hint.dataset.suggestedBy !== box("smell").value;
  box("referrer").closest(".field").hidden = !PASSED_ON.includes(box("channel").value) && !box("referrer").value;
}

function focusNext(from) {
  const boxes = [...form.querySelectorAll(".field :is(input, select, textarea), .save-bar button")];
  const later = boxes.slice(boxes.indexOf(from) + 1).filter((each) => each.name !== from.name);
  const next = later.find((each) => each.offsetParent && !each.closest("details:not([open])"));
  const chosen = next?.type === "radio" && form.querySelector(`[name="${next.name}"]:checked`);
  (chosen || next)?.focus();
}

// Enter moves on instead of sending half a complaint. The one that ends a conversion in the input method does neither.
form.addEventListener("keydown", (event) => {
  const { target } = event;
  if (event.isComposing || event.keyCode === 229) return;
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    form.requestSubmit();
  } else if (event.key === "Enter" && target.matches("input:not([type=file]), select")) {
    event.preventDefault();
    focusNext(target);
  } else if (target.name === "intensity" && /^(Digit|Numpad)[0-5]$/.test(event.code)) {
    const radio = form.querySelector(`[name=intensity][value="${event.code.at(-1)}"]`);
    radio.focus();
    radio.click();
  } else if (target.type === "radio" && target.name !== "filing" && ["Delete", "Backspace"].includes(event.key)) {
    target.checked = false;
    target.dispatchEvent(new Event("change", { bubbles: true }));
  }
});

form.addEventListener("change", showWhatApplies);
form.addEventListener("input", ({ target }) => {
  if (earlierCalls && CALLER.includes(target.name)) htmx.trigger(earlierCalls, "caller-changed");
});

earlierCalls?.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-copy]")) return;
  const { filing, address, lat, lon, copy, ...person } = target.dataset;
  const isUnplaced = !box("address").value && !box("lat").value;
  for (const [name, value] of Object.entries({ ...person, ...(isUnplaced ? { address, lat, lon } : {}) })) {
    if (value && (name === "name" || !box(name).value)) box(name).value = value;
  }
  if (filing && !box("facility").value) refreshFiling(filing);
  announce("lon");
  earlierCalls.replaceChildren();
  box("email").focus();
});

if (form.dataset.draft) {
  const draft = new Draft(form);
  const restored = "bound" in form.dataset ? null : draft.restore();
  for (const name of ["input", "change"]) form.addEventListener(name, () => draft.save());
  form.addEventListener("submit", () => draft.markSent());
  form.querySelector("[data-discard]").addEventListener("click", () => {
    draft.discard();
    location.reload();
  });
  if (restored) {
    form.querySelector("[data-restored]").hidden = false;
    // htmx starts once the page is parsed, which is after this script.
    document.addEventListener("DOMContentLoaded", () => {
      refreshFiling(restored.get("filing") ?? "");
      htmx.trigger(earlierCalls, "caller-changed");
    });
  }
}
showWhatApplies();
