// Sends a page request to the saved plans when the network fails or hangs.
// No live page is ever stored. Saved copies have an address of their own, under a banner.
const { version, files } = {{ shell|safe }};
const SHELL = `prefireplan-shell-${version}`;
const PLANS = "prefireplan-plans";
const OFFLINE = "/offline/";
const PATIENCE_MS = 4000;

addEventListener("install", (event) => event.waitUntil((async () => {
  const cache = await caches.open(SHELL);
  await cache.addAll(files.map((url) => new Request(url, { cache: "no-cache" })));
  await skipWaiting();
})()));

addEventListener("activate", (event) => event.waitUntil((async () => {
  for (const name of await caches.keys()) {
    if (name.startsWith("prefireplan-shell-") && name !== SHELL) await caches.delete(name);
  }
  await clients.claim();
})()));

const stored = (url, cacheName) => caches.match(url, { cacheName, ignoreVary: true });
const toOffline = (query) => Response.redirect(`${OFFLINE}?${new URLSearchParams(query)}`);

/** The whole answer, or an error: a weak signal often delivers the headers and then stalls. */
async function promptly(request) {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), PATIENCE_MS);
  try {
    const response = await fetch(request, { signal: stop.signal });
    await response.clone().blob();
    if (response.status >= 500) throw new Error(response.statusText);
    return response;
  } finally {
    clearTimeout(timer);
  }
}

/** The offline page's query for what this address shows, and whether that is saved. */
async function standIn({ pathname, search, searchParams }) {
  const [, page, id] = pathname.match(/^\/(plan|pump)s?\/(\d+)\/$/) ?? pathname.match(/^\/(plan)s\/(\d+)\/check\//) ?? [];
  if (page) return [{ ...Object.fromEntries(searchParams), [page]: id }, await stored(`/offline/copy/${id}`, PLANS)];
  if (!["/", "/plans/", "/search/", "/saved/"].includes(pathname)) return [{ from: pathname + search }, false];
  return [{ q: searchParams.get("q") ?? "" }, await stored("/offline/shelf", PLANS)];
}

async function page(request, url) {
  if (url.pathname === OFFLINE) return await stored(OFFLINE, SHELL) ?? fetch(request);
  const [query, saved] = await standIn(url);
  // With nothing saved to offer, a slow page such as an export is worth waiting for.
  return (saved ? promptly(request) : fetch(request)).catch(() => toOffline(query));
}

async function part(request, url, clientId) {
  const copy = await stored(url.href, SHELL) ?? await stored(url.href, PLANS);
  if (!copy) return fetch(request);
  const client = await clients.get(clientId);
  const forOffline = !client || new URL(client.url).pathname === OFFLINE;
  return forOffline ? copy : promptly(request).catch(() => copy);
}

addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  if (url.origin !== location.origin) return;
  if (request.method === "POST" && url.pathname === "/logout/") {
    event.respondWith(caches.delete(PLANS).then(() => fetch(request)));
  } else if (request.method === "GET" && request.mode === "navigate") {
    event.respondWith(page(request, url));
  } else if (request.destination === "image" || files.includes(url.pathname)) {
    event.respondWith(part(request, url, event.clientId));
  }
});
