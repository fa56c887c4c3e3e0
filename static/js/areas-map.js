// <odor-map>: zones, outlines and points on a Leaflet map. It draws itself wherever it is put, by htmx too.

const JAPAN = [[30, 129], [45.5, 146]];
const CLOSEST_FIT_ZOOM = { point: 15, points: 17, outlines: 19 };
const MAX_ZOOM = 20;
const LAST_TILE_ZOOM = 18;
const CLUSTER_PIXELS = 56;
const CLUSTER_FROM_POINTS = 30;
const FINDINGS = ["alert", "gap"];  // marks on the zones, which the view is not fitted to
const LISTED_IN_POPUP = 12;

// Users' text goes in as text nodes, because Leaflet would read a string as HTML.
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function describe(item) {
  const title = element(item.url ? "a" : "strong", "", item.label ?? "");
  if (item.url) title.href = item.url;
  return element("div", "map-popup", title, ...(item.detail ? [element("div", "", item.detail)] : []));
}

function icon(className, size, label, text = "") {
  const html = element("span", className, text);
  html.setAttribute("aria-hidden", "true");
  const wrapper = element("span", "", html, element("span", "map-hidden", label));
  return L.divIcon({ html: wrapper, className: "map-icon", iconSize: [size, size] });
}

async function fetchJson(url) {
  const response = await fetch(url, { headers: { Accept: "application/json" } });
  if (!response.ok) throw new Error(`${url}: ${response.status}`);
  return response.json();
}

function joined(own, loaded) {
  const both = (name) => [...own[name], ...(loaded[name] ?? [])];
  return { ...loaded, points: both("points"), outlines: both("outlines") };
}

class OdorMap extends HTMLElement {
  connectedCallback() {
    if (this.map) return;
    const { text, tiles, attribution, zonesUrl, src, ...content } = JSON.parse(this.dataset.config);
    this.text = text;
    this.canvas = this.querySelector(".map-canvas");
    this.canvas.replaceChildren();
    this.points = [];
    this.legends = {};
    this.bounds = {};
    this.makeMap(tiles, attribution);
    this.show(content);
    const loads = [];
    if (zonesUrl) loads.push(fetchJson(zonesUrl).then((zones) => this.showZones(zones)));
    if (src) loads.push(fetchJson(src).then((loaded) => this.show(joined(content, loaded))));
    this.ready = Promise.all(loads)
      .catch(() => { this.querySelector(".map-failure").hidden = false; })
      .then(() => this.setAttribute("data-ready", ""));
  }

  disconnectedCallback() {
    // An element that is only being moved is connected again by then.
    queueMicrotask(() => {
      if (this.isConnected || !this.map) return;
      this.resizes.disconnect();
      this.map.remove();
      this.map = null;
    });
  }

  makeMap(tiles, attribution) {
    const map = L.map(this.canvas, {
      zoomControl: false, attributionControl: false, scrollWheelZoom: false, maxZoom: MAX_ZOOM, zoomSnap: 0.25,
      zoomAnimation: false,
    });
    this.map = map.setView([36, 138], 5);
    L.control.zoom({ zoomInTitle: this.text.zoomIn, zoomOutTitle: this.text.zoomOut }).addTo(map);
    L.control.scale({ imperial: false }).addTo(map);
    if (tiles) {
      const note = this.querySelector(".map-no-tiles");
      let hasTiles = false;  // a tile may be missing over the sea
      L.tileLayer(tiles, { maxNativeZoom: LAST_TILE_ZOOM, maxZoom: MAX_ZOOM })
        .on("tileerror", () => { note.hidden = hasTiles; })
        .on("tileload", () => { hasTiles = note.hidden = true; })
        .addTo(map);
      const credit = element("span", "", attribution).innerHTML;
      if (credit) L.control.attribution({ prefix: false }).addAttribution(credit).addTo(map);
    }
    map.createPane("zones").classList.add("map-zones-pane");
    this.zoneLayer = L.featureGroup().addTo(map);
    this.outlineLayer = L.featureGroup().addTo(map);
    this.pointLayer = L.layerGroup().addTo(map);
    // The wheel scrolls the page until the map is chosen.
    map.on("focus", () => map.scrollWheelZoom.enable());
    map.on("blur", () => map.scrollWheelZoom.disable());
    map.on("moveend", () => this.points.length >= CLUSTER_FROM_POINTS && this.drawPoints());
    for (const name of ["pointerdown", "keydown"]) this.canvas.addEventListener(name, () => { this.moved = true; });
    this.resizes = new ResizeObserver(() => { map.invalidateSize(); this.fit(); });
    this.resizes.observe(this.canvas);
  }

  show({ points, outlines, zones }) {
    if (zones) this.showZones(zones);
    if (outlines) this.showOutlines(outlines);
    if (points) this.showPoints(points);
  }

  showZones(collection) {
    if (!this.map) return;
    this.zoneLayer.clearLayers();
    for (const { geometry, properties } of collection.features) {
      if (!geometry) continue;
      const className = `map-zone map-colour-${properties.colour}`;
      L.geoJSON(geometry, { pane: "zones", style: { className } })
        .bindTooltip(() => describe({ label: properties.name, detail: properties.summary }), { sticky: true })
        .addTo(this.zoneLayer);
    }
    this.bounds.zones = this.zoneLayer.getBounds();
    if (collection.boundary) {
      const style = { className: "map-outline map-outline-boundary" };
      L.geoJSON(collection.boundary, { pane: "zones", style, interactive: false }).addTo(this.zoneLayer);
    }
    if (collection.bbox) {
      const [west, south, east, north] = collection.bbox;
      this.bounds.zones = L.latLngBounds([south, west], [north, east]);
    }
    this.setLegend("zones", collection.features.map(({ properties }) => (
      [`map-swatch map-colour-${properties.colour}`, `${properties.name}: ${properties.summary}`]
    )));
    this.fit();
  }

  showOutlines(outlines) {
    this.outlineLayer.clearLayers();
    for (const outline of outlines) {
      const style = { className: `map-outline map-outline-${outline.kind ?? "site"}` };
      const layer = L.geoJSON(outline.geometry, { style }).addTo(this.outlineLayer);
      if (outline.label) layer.bindPopup(() => describe(outline));
    }
    this.bounds.outlines = L.latLngBounds([]);
    this.outlineLayer.getLayers().forEach((layer, index) => {
      if (!FINDINGS.includes(outlines[index].kind)) this.bounds.outlines.extend(layer.getBounds());
    });
    this.setLegend("outlines", outlines.map(({ kind = "site", legend }) => [`map-swatch map-outline-${kind}`, legend]));
    this.fit();
  }

  showPoints(points) {
    if (!this.map) return;
    this.points = points.filter((point) => point.lat != null && point.lon != null);
    this.bounds.points = L.latLngBounds(this.points.map((point) => [point.lat, point.lon]));
    this.setLegend("points", this.points.map(({ kind = "place", legend }) => (
      [`map-point map-point-${kind}`, legend ?? this.text.kinds[kind]]
    )));
    this.markers = new Map();
    this.pointLayer.clearLayers();
    this.fit();
    this.drawPoints();
  }

  // Markers that stay in view are kept, so that an open popup and the keyboard's focus survive a pan.
  drawPoints() {
    const wanted = this.groups();
    for (const [key, marker] of this.markers) {
      if (!wanted.has(key)) {
        this.pointLayer.removeLayer(marker);
        this.markers.delete(key);
      }
    }
    for (const [key, group] of wanted) {
      if (!this.markers.has(key)) this.markers.set(key, this.marker(group).addTo(this.pointLayer));
    }
  }

  groups() {
    const many = this.points.length >= CLUSTER_FROM_POINTS;
    const zoom = this.map.getZoom();
    const view = this.map.getPixelBounds();
    const margin = L.point(CLUSTER_PIXELS * 2, CLUSTER_PIXELS * 2);
    const near = L.bounds(view.min.subtract(margin), view.max.add(margin));
    const groups = new Map();
    for (const point of this.points) {
      let key = `${point.kind} ${point.lat} ${point.lon}`;
      if (many) {
        const cell = this.map.project([point.lat, point.lon], zoom).divideBy(CLUSTER_PIXELS).floor();
        if (!near.contains(cell.multiplyBy(CLUSTER_PIXELS))) continue;
        key = `${zoom} ${cell.x} ${cell.y}`;
      }
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key).push(point);
    }
    return groups;
  }

  marker(group) {
    if (group.length === 1) {
      const [point] = group;
      const kind = point.kind ?? "place";
      const name = point.label ?? this.text.kinds[kind] ?? this.text.kinds.place;
      const look = icon(`map-point map-point-${kind}`, 26, name);
      const marker = L.marker([point.lat, point.lon], { icon: look, riseOnHover: true });
      return point.label ? marker.bindPopup(() => describe(point)) : marker;
    }
    const bounds = L.latLngBounds(group.map((point) => [point.lat, point.lon]));
    const look = icon("map-cluster", 38, this.text.cluster.replace("{count}", group.length), String(group.length));
    const marker = L.marker(bounds.getCenter(), { icon: look });
    const separable = bounds.getNorthEast().distanceTo(bounds.getSouthWest()) > 5 && this.map.getZoom() < MAX_ZOOM;
    if (!separable) {
      const more = group.length > LISTED_IN_POPUP ? [`… +${group.length - LISTED_IN_POPUP}`] : [];
      return marker.bindPopup(() => element("div", "", ...group.slice(0, LISTED_IN_POPUP).map(describe), ...more));
    }
    return marker.on("click keypress", () => {
      this.map.fitBounds(bounds, { padding: [40, 40] });
      this.canvas.focus();
    });
  }

  setLegend(part, entries) {
    this.legends[part] = new Map(entries.filter(([, label]) => label).map(([className, label]) => [label, className]));
    const items = ["points", "outlines", "zones"].flatMap((name) => [...(this.legends[name] ?? [])]);
    this.querySelector(".map-legend").replaceChildren(
      ...items.map(([label, className]) => element("li", "", element("span", className), label)),
    );
  }

  // Shows what the page is about, or else the zones, until the user moves the map.
  fit() {
    if (this.moved || !this.map || !this.canvas.clientWidth) return;
    const { zones, ...subjects } = this.bounds;
    const bounds = L.latLngBounds([]);
    for (const part of Object.values(subjects)) if (part.isValid()) bounds.extend(part);
    const target = [bounds, zones].find((candidate) => candidate?.isValid()) ?? JAPAN;
    const alone = bounds.isValid() && bounds.getNorthEast().equals(bounds.getSouthWest());
    const hasOutlines = [subjects.outlines, subjects.drawn].some((part) => part?.isValid());
    const maxZoom = CLOSEST_FIT_ZOOM[hasOutlines ? "outlines" : alone ? "point" : "points"];
    this.map.fitBounds(target, { paddingTopLeft: [56, 24], paddingBottomRight: [24, 24], maxZoom, animate: false });
  }
}

customElements.define("odor-map", OdorMap);
