// The empty map, with or without tiles, and the device's position.
import { element, pageData } from "../dom.js";

export const settings = pageData("map-settings");
export const FEET_PER_METER = 1 / 0.3048;
export const STREET_ZOOM = 17;

export function makeMap(container) {
  const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const map = L.map(container, {
    minZoom: 2,
    maxZoom: 21,
    maxBounds: [[-85, -180], [85, 180]],
    zoomAnimation: !still,
    fadeAnimation: false,
  });
  map.attributionControl.setPrefix(false);
  L.control.scale({ metric: false }).addTo(map);
  const north = L.control({ position: "topright" });
  north.onAdd = () => element("div", { className: "map-north" }, "↑ N");
  north.addTo(map);
  if (settings.tiles) {
    // Providers ask for credit, a Referer, and no more tiles than someone is looking at.
    L.tileLayer(settings.tiles, {
      attribution: settings.attribution,
      referrerPolicy: "strict-origin",
      updateWhenIdle: true,
      updateWhenZooming: false,
      maxNativeZoom: 19,
      maxZoom: 21,
    }).addTo(map);
  }
  return map;
}

export async function getJson(url, signal) {
  const response = await fetch(url, { signal });
  if (response.redirected) throw new Error("You are logged out. Reload the page.");
  if (!response.ok) throw new Error("The server could not answer.");
  return response.json();
}

/**
 * Frames the neighborhood of an address, or else the viewer's first-due area or the town.
 * Gives `corners`, empty where nothing has a position yet, and the address it is `near`, if any.
 */
export async function showTown(map, address = "") {
  const url = `${settings.extent}?${new URLSearchParams({ address })}`;
  const { corners, near } = await getJson(url).catch(() => ({ corners: [] }));
  if (corners.length) map.fitBounds(corners, { maxZoom: STREET_ZOOM, padding: [20, 20], animate: false });
  else map.setView([39, -97], 4, { animate: false });
  return { corners, near };
}

/** Resolves to `{at, accuracyFt}`, or rejects with an error whose message says what to do. */
export function locate() {
  return new Promise((resolve, reject) => {
    if (!isSecureContext) {
      reject(new Error("A browser gives its position only to a site served over HTTPS."));
      return;
    }
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => resolve({
        at: L.latLng(coords.latitude, coords.longitude),
        accuracyFt: Math.ceil(coords.accuracy * FEET_PER_METER),
      }),
      (error) => reject(new Error(
        error.code === error.PERMISSION_DENIED
          ? "Allow this site to use your location in the browser's settings, then try again."
          : "The device could not find its position. Try again outdoors.",
      )),
      { enableHighAccuracy: true, timeout: 20000 },
    );
  });
}
