// Without this script a grid shows all its rows, and its dilutions are only numbered.
for (const grid of document.querySelectorAll(".box-grid")) {
  const spare = [...grid.querySelectorAll("[data-spare]")];
  const button = grid.querySelector("[data-add-row]");
  for (const row of spare) row.hidden = true;
  button.hidden = !spare.length;
  button.addEventListener("click", () => {
    const row = spare.shift();
    row.hidden = false;
    row.querySelector("input, select").focus();
    button.hidden = !spare.length;
  });
}

for (const first of document.querySelectorAll("[data-first-dilution]")) {
  const headings = [...first.form.querySelectorAll(".box-grid thead th")].slice(1);
  const nameColumns = () => {
    let dilution = Number(first.value);
    if (!dilution) return;
    for (const heading of headings) {
      heading.textContent = `×${dilution.toLocaleString("en")}`;
      dilution = String(dilution).startsWith("3") ? (dilution / 3) * 10 : dilution * 3;
    }
  };
  first.addEventListener("change", nameColumns);
  nameColumns();
}
