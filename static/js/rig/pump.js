// Shows the stored reading for the chosen FDC, floor and line. It does no arithmetic.
import { pageData } from "../dom.js";

const OLD_MS = 15 * 60000;
const byId = (id) => document.getElementById(id);

function lookUp(picks, pick, line, floor) {
  if (pick.only) return pick.only;
  const reading = line.by_floor[floor?.value];
  if (reading) return reading;
  if (!floor) return pick.any_floor ?? { status: "ask", heading: "Pick the fire floor" };
  const serving = picks.filter((one) => one.lines.some((other) => other.by_floor[floor.value]));
  const note = serving.includes(pick) ? "Pick another line." : `Use ${serving.map((one) => one.name).join(" or ")}.`;
  return { status: "stop", heading: "Does not reach this floor", note };
}

export function startPump() {
  const form = byId("pump-form");
  if (!form) return;
  const picks = pageData("pump-picks");
  const radios = (name) => [...form.querySelectorAll(`[name=${name}]`)];
  const chosen = (name) => radios(name).find((radio) => radio.checked);
  const select = byId("pump-line");
  let pick;

  function choosePick(lineName) {
    pick = picks.find((one) => one.key === chosen("pick").value);
    select.replaceChildren(...pick.lines.map((line) => new Option(line.name)));
    const same = pick.lines.findIndex((line) => line.name === lineName);
    select.selectedIndex = same < 0 ? pick.usual_line : same;
    byId("pump-floors").hidden = byId("pump-lines").hidden = Boolean(pick.only);
    for (const part of document.querySelectorAll("[data-pick]")) part.hidden = part.dataset.pick !== pick.key;
  }

  function show() {
    const line = pick.lines[select.selectedIndex];
    const floor = line && chosen("floor");
    const reading = lookUp(picks, pick, line, floor);
    byId("dial").dataset.status = reading.status;
    for (const part of ["heading", "psi", "was", "note", "facts"]) byId(`dial-${part}`).textContent = reading[part] ?? "";
    const label = floor?.parentElement.textContent.replace(/^(?=B?\d)/, "Floor ");
    byId("dial-for").textContent = [pick.name, label, line?.name].filter(Boolean).join(" · ");
    for (const radio of radios("floor")) radio.classList.toggle("unserved", !line?.by_floor[radio.value]);
  }

  // The address keeps the choice, so that a reload in the middle of a fire comes back to it.
  function remember() {
    const url = new URL(location);
    for (const name of ["fdc", "lay", "floor", "line"]) url.searchParams.delete(name);
    url.searchParams.set(...pick.key.split("-"));
    if (chosen("floor")) url.searchParams.set("floor", chosen("floor").value);
    if (select.value) url.searchParams.set("line", select.value);
    history.replaceState(null, "", url);
  }

  const asked = new URLSearchParams(location.search);
  const wanted = [`fdc-${asked.get("fdc")}`, `lay-${asked.get("lay")}`];
  (radios("pick").find((radio) => wanted.includes(radio.value)) ?? radios("pick")[0]).checked = true;
  // No floor is assumed where there are several: its figure would look like the answer.
  const floors = radios("floor");
  const floor = floors.length === 1 ? floors[0] : floors.find((radio) => radio.value === asked.get("floor"));
  if (floor) floor.checked = true;
  choosePick(asked.get("line"));
  show();
  form.onsubmit = (event) => event.preventDefault();
  form.onchange = ({ target }) => {
    if (target.name === "pick") choosePick(select.value);
    show();
    remember();
    byId("dial").scrollIntoView({ block: "nearest" });
  };
  keepAwake();
}

/** The operator's hands are on the panel, so the screen stays on. */
function keepAwake() {
  const ask = () => navigator.wakeLock?.request().catch(() => {});
  document.addEventListener("visibilitychange", ask);
  ask();
}

if (byId("pump-old")) {
  const loadedAt = Date.now();
  const check = () => { byId("pump-old").hidden = Date.now() - loadedAt < OLD_MS; };
  setInterval(check, 30000);
  document.addEventListener("visibilitychange", check);
  byId("pump-reload").onclick = ({ target }) => { target.href = location.href; };
  startPump();
}
