// Small comforts that every page has. Each page also works without them.
document.querySelector(".error-summary")?.focus();

const REPEAT_MS = 2000;
const sentAt = new WeakMap();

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

for (const failure of ["htmx:responseError", "htmx:sendError"]) {
  document.addEventListener(failure, ({ target }) => {
    if (!target.matches(".loading")) return;
    target.className = "notice error";
    target.textContent = document.body.dataset.loadFailed;
  });
}
