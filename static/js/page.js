// Small comforts that every page has. Each page also works without them.
document.querySelector(".error-summary")?.focus();

const REPEAT_MS = 2000;
const sentAt = new WeakMap();

// The server would cut such an upload short, and the browser would then show an error page of its own.
document.addEventListener("submit", (event) => {
  const boxes = [...event.target.querySelectorAll("input[type=file]")].filter((box) => box.files.length);
  const bytes = boxes.flatMap((box) => [...box.files]).reduce((sum, file) => sum + file.size, 0);
  const { largestMb, tooLarge } = document.body.dataset;
  if (bytes <= largestMb * 2 ** 20) return;
  event.preventDefault();
  boxes[0].setCustomValidity(tooLarge);
  boxes[0].reportValidity();
  boxes[0].addEventListener("change", () => boxes[0].setCustomValidity(""), { once: true });
});

// A double click sends a form once.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post") return;
  if (event.timeStamp - (sentAt.get(form) ?? -Infinity) < REPEAT_MS) event.preventDefault();
  else sentAt.set(form, event.timeStamp);
});

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-print]")) window.print();
  if (target.matches("input[readonly]")) target.select();
  const link = target.closest(".error-summary a");
  if (link) setTimeout(() => document.querySelector(link.hash)?.querySelector("input, select, textarea")?.focus());
});

// navigator.clipboard exists only over HTTPS, which a closed network may lack.
for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    document.getElementById(button.dataset.copy).select();
    if (document.execCommand("copy")) button.textContent = button.dataset.copied;
  });
}

for (const failure of ["htmx:responseError", "htmx:sendError"]) {
  document.addEventListener(failure, ({ target }) => {
    if (!target.matches(".loading")) return;
    target.className = "notice error";
    target.textContent = document.body.dataset.loadFailed;
  });
}
