// Where an import's rows fall.
import { element, pageData } from "./dom.js";
import { FEET_PER_METER, STREET_ZOOM, makeMap } from "./map/base.js";

const COLORS = { created: "#2e7d46", updated: "#0b53a8", unchanged: "#8a929c", rejected: "#b00020" };

const points = pageData("import-points");
const map = makeMap(document.getElementById("import-map"));
const bounds = L.latLngBounds(points.map((point) => point.slice(0, 2)));
map.fitBounds(bounds, { maxZoom: STREET_ZOOM, padding: [20, 20], animate: false });

const renderer = L.canvas({ tolerance: 4 });
for (const [latitude, longitude, outcome, row] of points) {
  // A rejected row is a ring, so that color is not the only sign.
  const rejected = outcome === "rejected";
  const style = { renderer, color: COLORS[outcome], radius: rejected ? 6 : 3, weight: rejected ? 2 : 0, fillOpacity: rejected ? 0 : 0.8 };
  L.circleMarker([latitude, longitude], style)
    .bindTooltip(() => element("span", {}, `Row ${row}, ${outcome}: ${latitude}, ${longitude}`))
    .addTo(map);
}

const { lat, lng } = bounds.getCenter();
const miles = (bounds.getSouthWest().distanceTo(bounds.getNorthEast()) * FEET_PER_METER) / 5280;
document.getElementById("import-extent").textContent =
  `Centered on ${lat.toFixed(4)}, ${lng.toFixed(4)}, and ${miles.toFixed(1)} miles from corner to corner. ` +
  "Rings are rejected rows. A large file shows a sample, with its outermost points.";
