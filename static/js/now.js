// "Just now" fills in a time box. The office keeps Japan's time, whatever the device's clock is set to.
for (const button of document.querySelectorAll("[data-now]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    const box = document.getElementById(button.dataset.now);
    box.value = new Date().toLocaleString("sv", { timeZone: "Asia/Tokyo" }).slice(0, 16).replace(" ", "T");
    if (button.dataset.whoBox) document.getElementById(button.dataset.whoBox).value = button.dataset.who;
    box.dispatchEvent(new Event("input", { bubbles: true }));
  });
}
