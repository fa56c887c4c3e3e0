// Keeps the choice of cases in step with the place and the facility.
const options = document.getElementById("filing-options");

export const chosenFiling = () => options?.querySelector(":checked")?.value ?? "";

export function refreshFiling(wanted) {
  if (!options) return;
  if (wanted !== undefined) {
    // The server lists whichever case is chosen, however far away it is.
    const stand = Object.assign(document.createElement("input"), { type: "radio", name: "filing", hidden: true });
    stand.value = wanted;
    options.append(stand);
    stand.checked = true;
  }
  htmx.trigger(options, "source-changed");
}

if (options) {
  options.closest("form").addEventListener("change", ({ target }) => {
    // A facility decides the case, so that a later complaint joins the one that is open.
    if (target.name === "facility") refreshFiling("");
    else if (target.name === "lon" || target.name === "lat") refreshFiling();
  });
  // A choice made while the answer was on its way stands.
  let chosen;
  options.addEventListener("htmx:beforeSwap", () => { chosen = chosenFiling(); });
  options.addEventListener("htmx:afterSwap", () => {
    for (const radio of options.querySelectorAll("input")) if (radio.value === chosen) radio.checked = true;
  });
}
