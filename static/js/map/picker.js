// Fills a form's latitude and longitude from a click on the map or from the device's position.
import { STREET_ZOOM, locate, makeMap, settings, showTown } from "./base.js";
import { showPlaces } from "./places.js";

const POOR_FIX_FT = 50;
const byId = (id) => document.getElementById(id);
const say = (text) => { byId("picker-status").textContent = text; };
const inputs = ["latitude", "longitude"].map((name) => document.querySelector(`form [name=${name}]`));
const pin = L.marker([0, 0], { draggable: true, keyboard: false, alt: "The position", zIndexOffset: 2000 });
let map;

function typed() {
  const [latitude, longitude] = inputs.map((input) => parseFloat(input.value.replace("−", "-")));
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? [latitude, longitude] : null;
}

function showPin() {
  const at = typed();
  if (!map) return;
  if (!at) {
    pin.remove();
    return;
  }
  pin.setLatLng(at).addTo(map);
  if (!map.getBounds().contains(at)) map.setView(at, Math.max(map.getZoom(), STREET_ZOOM));
}

function take(position) {
  const { lat, lng } = position.wrap();
  [inputs[0].value, inputs[1].value] = [lat.toFixed(6), lng.toFixed(6)];
  inputs[1].dispatchEvent(new Event("change", { bubbles: true }));
  say("Position set. Save to keep it.");
}

async function start() {
  const made = makeMap("picker-map");
  const at = typed() ?? settings.near;
  if (at) made.setView(at, STREET_ZOOM + 1);
  else {
    const { near } = await showTown(made, document.querySelector("form [name=address]")?.value);
    if (near) say(`Opened at ${near}, the nearest address on record. No position is set yet.`);
  }
  map = made;
  map.on("click", ({ latlng }) => take(latlng));
  map.on("keypress", ({ originalEvent: { key, target } }) => {
    if (key === "Enter" && target === map.getContainer()) take(map.getCenter());
  });
  showPlaces(map, { onError: say });
  showPin();
}

let started;
byId("picker-open").onclick = ({ target }) => {
  const panel = byId("picker-panel");
  panel.hidden = !panel.hidden;
  target.ariaExpanded = !panel.hidden;
  started ??= start();
};

byId("picker-locate").onclick = async () => {
  say("Finding your position…");
  try {
    const { at, accuracyFt } = await locate();
    take(at);
    const advice = accuracyFt > POOR_FIX_FT ? "That is rough: check it on the map." : "Save to keep it.";
    say(`Position set, to within ${accuracyFt.toLocaleString("en-US")} ft. ${advice}`);
  } catch (error) {
    say(error.message);
  }
};

pin.on("dragend", () => take(pin.getLatLng()));
for (const input of inputs) input.addEventListener("change", showPin);
inputs[1].closest(".form-grid > *")?.after(byId("picker"));
byId("picker").hidden = false;
