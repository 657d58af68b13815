// The flow test form: picking an outlet fills in its row. The server does all the arithmetic.

const outlets = document.querySelector("[data-outlet-options]");
const usual = document.getElementById("usual-outlets");
const cell = (row, column) => row.querySelector(`[name$="-${column}"]`);

async function offerRecordedOutlets(row) {
  const number = cell(row, "hydrant").value.trim();
  const reply = await fetch(`${outlets.dataset.outletOptions}?${new URLSearchParams({ number })}`).catch(() => null);
  // With no signal, or logged out, the usual outlets are still on offer.
  if (!reply?.ok || reply.redirected) return;
  const options = await reply.text();
  if (cell(row, "hydrant").value.trim() !== number) return;
  const menu = row.querySelector("[data-pick-outlet]");
  const picked = menu.value;
  menu.innerHTML = options;
  menu.value = picked;
  if (menu.selectedIndex < 0) menu.selectedIndex = 0;
}

for (const row of outlets.querySelectorAll("[data-row]")) {
  const menu = row.querySelector("[data-pick-outlet]");
  menu.append(usual.content.cloneNode(true));
  menu.selectedIndex = 0;
  cell(row, "hydrant").addEventListener("change", () => offerRecordedOutlets(row));
  menu.addEventListener("change", () => {
    const picked = menu.selectedOptions[0].dataset;
    cell(row, "diameter_in").value = picked.size ?? "";
    cell(row, "coefficient").value = picked.coefficient ?? "";
    cell(row, "pumper_outlet").checked = "pumper" in picked;
    cell(row, "flow_tube").checked = "tube" in picked;
    cell(row, "diameter_in").dispatchEvent(new Event("input", { bubbles: true }));
  });
}

// A rating for readings that have since changed must not stay on the screen.
const live = document.getElementById("live-rating");
function withdrawRating() {
  live.textContent = "No rating: the server did not answer. What you typed is still here.";
  document.getElementById("live-detail").replaceChildren();
}
live.addEventListener("htmx:sendError", withdrawRating);
live.addEventListener("htmx:beforeSwap", (event) => {
  const { xhr } = event.detail;
  if (xhr.status === 200 && xhr.responseURL.endsWith(live.getAttribute("hx-post"))) return;
  event.preventDefault();
  withdrawRating();
});
