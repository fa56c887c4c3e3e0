// <odor-outline>: draws and edits a polygon, which a form's field holds as GeoJSON.

const NUDGE_PIXELS = 4;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const MOST_HANDLES = 300;

const position = ({ lat, lng }) => [Number(lng.toFixed(7)), Number(lat.toFixed(7))];
const latLng = ([lon, lat]) => L.latLng(lat, lon);

class OdorOutline extends HTMLElement {
  async connectedCallback() {
    if (this.config) return;
    this.config = JSON.parse(this.dataset.config);
    await customElements.whenDefined("odor-map");
    this.view = this.querySelector("odor-map");
    customElements.upgrade(this.view);
    const { map, canvas } = this.view;
    this.field = document.getElementById(this.config.id);
    this.shape = L.polygon([], { className: "map-outline map-outline-drawn", interactive: false }).addTo(map);
    this.handles = L.layerGroup().addTo(map);
    this.undone = [];
    map.doubleClickZoom.disable();
    map.on("click", (event) => this.append(event.latlng));
    map.on("moveend", () => this.isLarge() && this.drawHandles());
    canvas.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.target !== canvas) return;
      event.preventDefault();
      this.append(map.getCenter());
    });
    this.querySelector(".outline-undo").addEventListener("click", () => this.undo());
    this.querySelector(".outline-clear").addEventListener("click", () => this.edit(() => { this.polygons = [[[]]]; }));
    this.field.addEventListener("change", () => this.read());
    this.read();
    this.setAttribute("data-ready", "");
  }

  // Polygons, each of rings, each of corners. A ring's closing corner is left off while it is edited.
  read() {
    try {
      const { type, coordinates } = JSON.parse(this.field.value);
      const polygons = type === "Polygon" ? [coordinates] : coordinates;
      this.polygons = polygons.map((rings) => rings.map((ring) => ring.slice(0, -1)));
      this.draw();
    } catch {
      this.polygons = [[[]]];
      this.draw();
    }
    this.isNew = !this.polygons[0]?.[0]?.length;
    if (!this.isNew) {
      this.view.bounds = { zones: this.view.bounds.zones, drawn: this.shape.getBounds() };
      this.view.fit();
    }
  }

  write() {
    const closed = this.polygons.map((rings) => rings.map((ring) => [...ring, ring[0]]));
    const geometry = closed.length === 1
      ? { type: "Polygon", coordinates: closed[0] } : { type: "MultiPolygon", coordinates: closed };
    this.field.value = this.corners().length ? JSON.stringify(geometry) : "";
    this.field.dispatchEvent(new Event("input", { bubbles: true }));
    this.isNew ||= !this.corners().length;
    this.draw();
  }

  edit(change) {
    this.undone.push(JSON.stringify(this.polygons));
    change();
    this.write();
  }

  undo() {
    if (!this.undone.length) return;
    this.polygons = JSON.parse(this.undone.pop());
    this.write();
  }

  // A new outline grows at its end. One that was loaded takes the corner on its nearest side.
  append(place) {
    const { map } = this.view;
    const pixel = (corner) => map.latLngToLayerPoint(latLng(corner));
    const sides = this.corners().map(({ ring, index }) => ({
      ring, index,
      distance: L.LineUtil.pointToSegmentDistance(
        map.latLngToLayerPoint(place), pixel(ring[index]), pixel(ring[(index + 1) % ring.length]),
      ),
    }));
    const last = { ring: this.polygons[0][0], index: this.polygons[0][0].length - 1 };
    const { ring, index } = this.isNew ? last : sides.reduce((a, b) => (b.distance < a.distance ? b : a));
    this.edit(() => ring.splice(index + 1, 0, position(place)));
  }

  corners() {
    return this.polygons.flat().flatMap((ring) => ring.map((_, index) => ({ ring, index })));
  }

  isLarge() {
    return this.corners().length > MOST_HANDLES;
  }

  drawShape() {
    const polygons = this.polygons.map((rings) => rings.map((ring) => ring.map(latLng)));
    this.shape.setLatLngs(this.corners().length ? polygons : []);
  }

  draw() {
    const count = this.corners().length;
    const { corners, tooFew } = this.config.text;
    this.drawShape();
    this.drawHandles();
    this.querySelector(".outline-status").textContent = count < 3 ? tooFew : corners.replace("{count}", count);
  }

  // A surveyed district has thousands of corners: theirs appear once the map is close enough to tell them apart.
  drawHandles() {
    const view = this.view.map.getBounds();
    const shown = this.isLarge()
      ? this.corners().filter(({ ring, index }) => view.contains(latLng(ring[index]))) : this.corners();
    this.handles.clearLayers();
    if (shown.length > MOST_HANDLES) return;
    for (const { ring, index } of shown) {
      this.addCorner(ring, index);
      if (ring.length >= 3) this.addMiddle(ring, index);
    }
  }

  addCorner(ring, index) {
    const { map, canvas } = this.view;
    const icon = L.divIcon({ className: "map-corner", iconSize: [24, 24] });
    const title = this.config.text.corner.replace("{number}", index + 1);
    const marker = L.marker(latLng(ring[index]), { icon, title, draggable: true, zIndexOffset: 900 });
    marker.addTo(this.handles);
    const move = (place) => { ring[index] = position(place); };
    const remove = () => (ring.length > 3 || this.isNew) && this.edit(() => ring.splice(index, 1));
    marker.on("dragstart", () => this.undone.push(JSON.stringify(this.polygons)));
    marker.on("drag", () => { move(marker.getLatLng()); this.drawShape(); });
    marker.on("dragend", () => this.write());
    marker.on("click", () => {});  // a listener keeps the click from reaching the map, where it would add a corner
    marker.on("dblclick", remove);
    marker.getElement().addEventListener("keydown", (event) => {
      if (event.key === "Delete" || event.key === "Backspace") {
        remove();
        canvas.focus();
      } else if (ARROWS[event.key]) {
        const order = this.handles.getLayers().indexOf(marker);
        const step = L.point(ARROWS[event.key]).multiplyBy(NUDGE_PIXELS);
        this.edit(() => move(map.unproject(map.project(marker.getLatLng()).add(step))));
        this.handles.getLayers()[order]?.getElement().focus();
      } else {
        return;
      }
      event.preventDefault();
      event.stopPropagation();
    });
  }

  addMiddle(ring, index) {
    const middle = L.latLngBounds(latLng(ring[index]), latLng(ring[(index + 1) % ring.length])).getCenter();
    L.marker(middle, { icon: L.divIcon({ className: "map-middle", iconSize: [12, 12] }), keyboard: false })
      .on("click", () => this.edit(() => ring.splice(index + 1, 0, position(middle))))
      .addTo(this.handles);
  }
}

customElements.define("odor-outline", OdorOutline);
