// The page on which a person chooses what to save on this device.
import { counted } from "../dom.js";
import { owner, started } from "./keep-fresh.js";
import { age, readShelf, supported } from "./store.js";
import { remove, save, saved } from "./sync.js";

const byId = (id) => document.getElementById(id);
const form = byId("save-form");
const boxes = [...form.querySelectorAll("[name=company]")];

function fail(message) {
  byId("save-error").textContent = message;
  byId("save-error").hidden = !message;
}

async function show() {
  const shelf = await readShelf();
  byId("saved-actions").hidden = !shelf;
  const plans = shelf?.plans ?? [];
  const current = plans.filter((plan) => plan.held === plan.mark).length;
  Object.assign(byId("saved-progress"), { hidden: current === plans.length, max: plans.length, value: current });
  let words = "No plans are saved on this device.";
  if (shelf && current === plans.length) words = `${counted(current, "plan")} saved, ${age(shelf.checkedAt)}.`;
  else if (shelf) words = `Not finished: ${current} of ${counted(plans.length, "plan")} saved and up to date.`;
  byId("saved-status").textContent = words;
  return shelf;
}

form.onsubmit = async (event) => {
  event.preventDefault();
  const companies = boxes.filter((box) => box.checked).map((box) => box.value);
  fail(companies.length ? "" : "Choose at least one company.");
  if (!companies.length) return;
  byId("save").disabled = true;
  await save(owner, companies).catch((error) => fail(error.message));
  byId("save").disabled = false;
};
byId("remove").onclick = () => confirm("Remove the saved plans from this device?") && remove();

// Where the browser offers to install the app, offer it here too.
addEventListener("beforeinstallprompt", (offer) => {
  byId("install").hidden = false;
  byId("install").onclick = () => offer.prompt();
});

await started;
const shelf = await show();
if (shelf) for (const box of boxes) box.checked = shelf.companies.includes(box.value);
saved.addEventListener("change", show);
byId("needs-https").hidden = supported;
byId("save").disabled = !supported || !boxes.length;
