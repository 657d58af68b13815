// Runs on every page: keeps the saved plans fresh, and wipes them when they change hands.
import { readShelf, supported } from "./store.js";
import { refresh, remove } from "./sync.js";

const FRESH_MS = 5 * 60000;
// Empty where nobody is logged in, and on the offline page, which is the same for everyone.
export const owner = document.querySelector("meta[name=prefireplan-owner]").content;

// A failure needs no alarm: a saved copy always shows its age.
const quietly = (freshMs) => refresh(freshMs).catch(() => {});

async function start() {
  const shelf = await readShelf();
  if (shelf && owner && shelf.owner !== owner) await remove();
  quietly(FRESH_MS);
  setInterval(() => quietly(FRESH_MS), 60000);
  addEventListener("online", () => quietly(0));
  document.addEventListener("visibilitychange", () => document.hidden || quietly(FRESH_MS));
}

// The service worker wipes at logout too, but a hard reload leaves a page without it.
document.addEventListener("submit", ({ target }) => {
  if (supported && target.getAttribute("action") === "/logout/") remove();
});

export const started = supported ? start() : Promise.resolve();
