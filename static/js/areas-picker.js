// <odor-place>: keeps a form's address, latitude and longitude in step with a pin, and says which zone the pin is in.

const TYPING_PAUSE_MS = 200;
const DECIMALS = 6;
const PAIR = /^\s*(-?\d{1,2}\.\d+)\s*[,、\s]\s*(-?\d{1,3}\.\d+)\s*$/;

const plain = (typed) => typed.normalize("NFKC").trim();

class OdorPlace extends HTMLElement {
  async connectedCallback() {
    if (this.config) return;
    this.config = JSON.parse(this.dataset.config);
    await customElements.whenDefined("odor-map");
    this.view = this.querySelector("odor-map");
    customElements.upgrade(this.view);
    [this.lat, this.lon, this.address] = ["lat", "lon", "address"].map((name) => (
      this.config.ids[name] ? document.getElementById(this.config.ids[name]) : null
    ));
    this.status = this.querySelector(".place-status");
    this.note = this.querySelector(".place-note");
    this.wireMap();
    this.wireCoordinates();
    if (this.address) this.wireAddress();
    const locate = this.querySelector(".place-locate");
    locate.hidden = !navigator.geolocation;
    locate.addEventListener("click", () => this.locate());
    this.follow();
    this.setAttribute("data-ready", "");
  }

  wireMap() {
    const { map, canvas } = this.view;
    map.on("click", (event) => this.choose(event.latlng.wrap()));
    canvas.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.target !== canvas) return;
      event.preventDefault();
      this.choose(map.getCenter().wrap());
    });
    const html = document.createElement("span");
    const icon = L.divIcon({ html, className: "map-pin", iconSize: [28, 28], iconAnchor: [14, 34] });
    this.pin = L.marker([0, 0], { icon, draggable: true, keyboard: false, zIndexOffset: 1000 });
    this.pin.on("dragend", () => this.choose(this.pin.getLatLng()));
  }

  wireCoordinates() {
    for (const input of [this.lat, this.lon]) {
      input.addEventListener("change", (event) => {
        if (this.announcing) return;
        const pair = PAIR.exec(plain(input.value));
        if (pair) return this.choose({ lat: Number(pair[1]), lng: Number(pair[2]) });
        if (event.isTrusted) this.fromAddress = false;
        this.note.textContent = "";
        this.follow();
      });
    }
  }

  wireAddress() {
    this.list = this.querySelector(".place-matches");
    this.found = [];
    const attributes = {
      role: "combobox", autocomplete: "off", "aria-autocomplete": "list", "aria-expanded": "false",
      "aria-controls": this.list.id,
    };
    for (const [name, value] of Object.entries(attributes)) this.address.setAttribute(name, value);
    this.address.addEventListener("input", (event) => {
      clearTimeout(this.timer);
      if (!event.isTrusted) return;
      // At once, so that a form sent before the answer never carries the point of the address before.
      if ((this.fromAddress || this.config.followsAddress) && this.position()) this.choose(null, "", true);
      this.timer = setTimeout(() => this.search(), TYPING_PAUSE_MS);
    });
    this.address.addEventListener("keydown", (event) => this.onAddressKey(event));
    this.address.addEventListener("blur", () => this.close());
    this.list.addEventListener("mousedown", (event) => {
      event.preventDefault();
      const option = event.target.closest("li");
      if (option) this.accept(this.found[Number(option.dataset.index)]);
    });
  }

  onAddressKey(event) {
    if (event.isComposing || event.ctrlKey || event.metaKey) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && !this.list.hidden) {
      event.preventDefault();
      this.highlight((Math.max(this.active, step < 0 ? 0 : -1) + step + this.found.length) % this.found.length);
    } else if (event.key === "Enter") {
      event.preventDefault();
      if (this.list.hidden) this.search();
      else this.accept(this.found[Math.max(this.active, 0)]);
    } else if (event.key === "Escape") {
      this.close();
    }
  }

  async search() {
    clearTimeout(this.timer);
    const typed = this.address.value;
    const pair = PAIR.exec(plain(typed));
    if (pair) return this.choose({ lat: Number(pair[1]), lng: Number(pair[2]) });
    const answer = typed.trim() ? await this.ask(this.config.addressUrl, { q: typed }) : { matches: [] };
    if (!answer || typed !== this.address.value) return;
    this.found = answer.matches;
    const [best] = this.found;
    // A pin that a person placed is worth more than the middle of a block, so only a choice from the list moves it.
    if (this.position() && !this.fromAddress) this.note.textContent = best ? this.config.text.pinKept : "";
    else if (best?.certain) this.choose({ lat: best.lat, lng: best.lon }, best.note, true);
    else this.note.textContent = best ? "" : answer.note ?? "";
    const settled = best?.certain && this.fromAddress && this.found.length === 1;
    if (!best || settled || document.activeElement !== this.address) this.close();
    else this.open();
  }

  open() {
    this.list.replaceChildren(...this.found.map((match, index) => {
      const option = document.createElement("li");
      Object.assign(option, { id: `${this.list.id}-${index}`, textContent: match.label });
      option.setAttribute("role", "option");
      option.dataset.index = index;
      return option;
    }));
    this.list.hidden = false;
    this.active = -1;
    this.address.setAttribute("aria-expanded", "true");
  }

  close() {
    this.list.hidden = true;
    this.address.setAttribute("aria-expanded", "false");
    this.address.removeAttribute("aria-activedescendant");
  }

  highlight(index) {
    this.active = index;
    [...this.list.children].forEach((option, other) => option.setAttribute("aria-selected", other === index));
    this.address.setAttribute("aria-activedescendant", this.list.children[index].id);
    this.list.children[index].scrollIntoView({ block: "nearest" });
  }

  accept(match) {
    clearTimeout(this.timer);
    this.address.value = match.address;
    this.close();
    this.choose({ lat: match.lat, lng: match.lon }, match.note, true);
  }

  locate() {
    const { text } = this.config;
    this.note.textContent = text.locating;
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => this.choose(
        { lat: coords.latitude, lng: coords.longitude }, text.accuracy.replace("{metres}", Math.round(coords.accuracy)),
      ),
      () => { this.note.textContent = text.noPosition; },
      { enableHighAccuracy: true, timeout: 15000 },
    );
  }

  choose(place, note = "", fromAddress = false) {
    this.lat.value = place ? place.lat.toFixed(DECIMALS) : "";
    this.lon.value = place ? place.lng.toFixed(DECIMALS) : "";
    this.fromAddress = fromAddress;
    this.note.textContent = note;
    for (const answer of document.querySelectorAll("[data-about-the-pin]")) answer.classList.add("place-outdated");
    this.announcing = true;
    for (const input of [this.lat, this.lon]) {
      for (const name of ["input", "change"]) input.dispatchEvent(new Event(name, { bubbles: true }));
    }
    this.announcing = false;
    this.follow();
  }

  position() {
    const [lat, lon] = [this.lat, this.lon].map((input) => Number(plain(input.value) || NaN));
    return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? L.latLng(lat, lon) : null;
  }

  async follow() {
    const place = this.position();
    const { map } = this.view;
    if (!place) {
      this.pin.remove();
      delete this.view.bounds.pin;
      this.status.textContent = this.config.text.unplaced;
      return;
    }
    this.pin.setLatLng(place).addTo(map);
    this.view.bounds.pin = L.latLngBounds([place]);
    this.view.fit();
    if (!map.getBounds().contains(place)) map.panTo(place, { animate: false });
    this.dispatchEvent(new CustomEvent("place-changed", { bubbles: true, detail: { lat: place.lat, lon: place.lng } }));
    this.status.textContent = this.config.text.placed;
    const answer = await this.ask(this.config.zoneUrl, { lat: place.lat, lon: place.lng });
    if (answer && this.position()?.equals(place)) this.status.textContent = answer.sentence;
  }

  // By POST, so that a resident's address reaches no access log.
  async ask(url, question) {
    try {
      const response = await fetch(url, { method: "POST", body: new URLSearchParams(question) });
      if (response.ok) return await response.json();
    } catch {
      // Said below: a lost connection and an expired sign-in have the same cure.
    }
    this.note.textContent = this.config.text.failed;
    return null;
  }
}

customElements.define("odor-place", OdorPlace);
