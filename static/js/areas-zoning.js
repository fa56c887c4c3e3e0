// <odor-zoning>: colours a draft's districts on the map as the form puts them into zones.

const KEEP = "keep";
const USUAL_ZONES = 3;

const idsIn = (group) => group.dataset.districts.split(" ");

class OdorZoning extends HTMLElement {
  async connectedCallback() {
    if (this.rows) return;
    this.rows = [...this.querySelectorAll("[data-slot]")];
    this.groups = [...this.querySelectorAll("[data-districts]")];
    this.singlesField = this.closest("form").elements.singles;
    this.singles = JSON.parse(this.singlesField.value || "{}");
    this.shapes = [];
    this.wireZones();
    this.wireGroups();
    this.refresh();
    await customElements.whenDefined("odor-map");
    this.view = this.querySelector("odor-map");
    try {
      this.draw((await (await fetch(this.dataset.src)).json()).districts);
    } catch {
      this.querySelector(".map-failure").hidden = false;
    }
    this.setAttribute("data-ready", "");
  }

  field(row, name) {
    return row.querySelector(`[name$="-${name}"]`);
  }

  onPress(button, act) {
    if (!button) return;
    button.hidden = false;
    button.addEventListener("click", () => {
      act();
      this.refresh();
    });
  }

  wireZones() {
    for (const row of this.rows) {
      row.hidden = "spare" in row.dataset && !Object.values(this.singles).includes(row.dataset.slot);
      row.addEventListener("input", ({ target }) => {
        if (target.checked) this.giveRestTo(row);
        this.refresh();
      });
      this.onPress(row.querySelector("[data-take-remaining]"), () => {
        for (const group of this.groups) if (!group.value) this.put(group, row.dataset.slot);
      });
    }
    this.onPress(this.querySelector("[data-add-zone]"), () => {
      const row = this.rows.find((each) => each.hidden);
      row.hidden = false;
      this.field(row, "name").focus();
    });
    this.onPress(this.querySelector("[data-whole-city]"), () => {
      const [first, ...others] = this.rows;
      for (const row of others) {
        this.field(row, "standard").value = "";
        row.hidden = true;
      }
      for (const group of this.groups) this.put(group, "");
      this.giveRestTo(first);
      this.field(first, "name").value = "全域";
      this.field(first, "standard").focus();
    });
  }

  wireGroups() {
    for (const group of this.groups) {
      group.addEventListener("change", () => {
        this.put(group, group.value);
        this.refresh();
      });
      const row = group.closest("tr");
      for (const [name, on] of [["mouseenter", true], ["focusin", true], ["mouseleave", false], ["focusout", false]]) {
        row.addEventListener(name, () => this.pointAt(on ? group : null));
      }
    }
    const known = this.groups.filter((group) => group.dataset.usual);
    if (!known.length) return;
    this.onPress(this.querySelector("[data-usual-zones]"), () => {
      for (const row of this.rows.slice(0, USUAL_ZONES)) row.hidden = false;
      for (const group of known) this.put(group, this.rows[group.dataset.usual].dataset.slot);
    });
  }

  giveRestTo(chosen) {
    for (const row of this.rows) this.field(row, "rest").checked = row === chosen;
  }

  put(group, slot) {
    group.value = slot;
    for (const id of idsIn(group)) delete this.singles[id];
  }

  draw(districts) {
    const groupOf = new Map(this.groups.flatMap((group) => idsIn(group).map((id) => [id, group])));
    const all = L.featureGroup().addTo(this.view.map);
    this.shapes = districts.filter(({ id }) => groupOf.has(String(id))).map(({ id, zone_id: zoneId, geometry }) => {
      const [layer] = L.geoJSON(geometry).getLayers();
      const shape = { id, layer, group: groupOf.get(String(id)), saved: zoneId ? `zone${zoneId}` : "" };
      layer.bindPopup(() => this.popup(shape)).addTo(all);
      return shape;
    });
    this.view.bounds.districts = all.getBounds();
    this.view.fit();
    this.refresh();
  }

  slotOf({ id, group, saved }) {
    return this.singles[id] ?? (group.value === KEEP ? saved : group.value);
  }

  popup(shape) {
    const name = Object.assign(document.createElement("strong"), { textContent: shape.group.labels[0].textContent });
    const select = document.createElement("select");
    select.setAttribute("aria-label", this.dataset.single);
    for (const option of shape.group.options) if (option.value !== KEEP) select.add(option.cloneNode(true));
    select.value = this.slotOf(shape);
    select.addEventListener("change", () => {
      const siblings = this.shapes.filter(({ group }) => group === shape.group);
      for (const sibling of siblings) this.singles[sibling.id] = this.slotOf(sibling);
      this.singles[shape.id] = select.value;
      if (siblings.every(({ id }) => this.singles[id] === select.value)) this.put(shape.group, select.value);
      this.refresh();
    });
    const edit = Object.assign(document.createElement("button"), {
      className: "link", name: "then", value: `district-${shape.id}`, textContent: this.dataset.edit,
    });
    const box = Object.assign(document.createElement("div"), { className: "zoning-popup" });
    box.append(name, select, edit);
    return box;
  }

  pointAt(group) {
    for (const shape of this.shapes) shape.layer.getElement().classList.toggle("pointed-at", shape.group === group);
  }

  refresh() {
    const rowOf = new Map(this.rows.map((row) => [row.dataset.slot, row]));
    const rest = this.rows.find((row) => this.field(row, "rest").checked);
    const colour = (slot) => `map-colour-${(rowOf.get(slot) ?? rest)?.dataset.colour ?? "none"}`;
    this.singlesField.value = JSON.stringify(this.singles);
    this.querySelector("[data-add-zone]").hidden = !this.rows.some((row) => row.hidden);
    for (const row of this.rows) row.querySelector("[data-details]").hidden = !this.field(row, "standard").value;
    for (const group of this.groups) {
      for (const option of group.options) {
        const row = rowOf.get(option.value);
        if (!row) continue;
        Object.assign(option, { text: this.field(row, "name").value, hidden: row.hidden, disabled: row.hidden });
      }
      if (idsIn(group).some((id) => id in this.singles)) this.showAsSplit(group);
      group.className = group.value === KEEP ? "" : colour(group.value);
    }
    for (const shape of this.shapes) {
      const className = `leaflet-interactive map-zone zoning-shape ${colour(this.slotOf(shape))}`;
      shape.layer.getElement().setAttribute("class", className);
    }
  }

  showAsSplit(group) {
    if (![...group.options].some(({ value }) => value === KEEP)) group.add(new Option(this.dataset.split, KEEP));
    group.value = KEEP;
  }
}

customElements.define("odor-zoning", OdorZoning);
