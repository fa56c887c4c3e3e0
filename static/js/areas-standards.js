// Buttons that fill in the standards form: a preset's 22 values, or the bounds of Tokyo's outlet table.

const TOKYO_ROWS = [
  { height_below_m: 15, diameter_below_m: 0.6 },
  { height_below_m: 15, diameter_from_m: 0.6, diameter_below_m: 0.9 },
  { height_below_m: 15, diameter_from_m: 0.9 },
  { height_from_m: 15, building: "under-2.5", kind: "rate-per-height-squared" },
  { height_from_m: 15, building: "from-2.5", kind: "rate-over-f-max" },
];
const EMPTY_ROW = {
  height_from_m: "", height_below_m: "", diameter_from_m: "", diameter_below_m: "",
  building: "any", item: "odor-index", kind: "index",
};

const form = document.querySelector("form.standards");

for (const button of form.querySelectorAll("[data-preset]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    for (const input of form.querySelectorAll("[data-presets]")) {
      input.value = input.dataset.presets.split(" ")[button.dataset.preset];
    }
  });
}

const tokyo = form.querySelector("[data-tokyo]");
tokyo.hidden = false;
tokyo.addEventListener("click", () => {
  TOKYO_ROWS.forEach((cells, row) => {
    for (const [name, value] of Object.entries({ ...EMPTY_ROW, ...cells })) {
      form.elements[`outlet_rules__${row}__${name}`].value = value;
    }
  });
  form.elements.outlet_rules__0__value.focus();
});
