// What lies under the drawing: a page's image, or map tiles, a grid and hydrants.

import { FEET_PER_DEGREE, add, bearing, clamp, groundOffset, radians, subtract, times, turn } from "./geometry.js";
import { circle, keep, path, set, text } from "./svg.js";

const CLOSEST_ZOOM = 19;

export function drawGround({ setup, camera, state }, pictures, lines) {
  const images = setup.image ? [{ url: setup.image.url, low: [0, 0], high: [100, 100] }] : tiles(setup.tiles, state.origin, camera);
  keep(pictures, images.map(({ url }) => url), "image").forEach((element, index) => {
    const { url, low, high } = images[index];
    const [x, y] = camera.toScreen(low), [width, height] = subtract(camera.toScreen(high), [x, y]);
    set(element, { x, y, width, height, preserveAspectRatio: "none" });
    if (!element.hasAttribute("href")) element.setAttribute("href", url);
  });
  if (setup.image) return;
  const scaled = state.source !== "none";
  // After a merge, the origin may not be the one that the hydrants were measured from.
  const shift = state.origin && setup.state.origin ? groundOffset(state.origin, setup.state.origin) : [0, 0];
  const [width, height] = camera.size, middle = [width / 2, height / 2];
  const hydrants = setup.hydrants.flatMap(({ number, at }, rank) => {
    const away = subtract(camera.toScreen(add(at, shift)), middle);
    const shown = Math.min(1, ...away.map((pixels, axis) => (middle[axis] - 44) / Math.abs(pixels)));
    // The nearest few stay at the edge when out of view, as bearings for turning the outline.
    const pinned = shown < 1 && rank < 3, pixel = add(middle, times(away, pinned ? shown : 1));
    const arrow = [[0, -20], [5, -10], [-5, -10]].map((one) => add(pixel, turn(one, bearing([0, 0], away))));
    const label = text(number, add(pixel, [0, pinned && away[1] > 0 ? -17 : 17]), "note");
    return [circle(pixel, 6, "hydrant"), label, ...(pinned ? [path(arrow, "solid", true)] : [])];
  });
  const feet = [1, 5, 10, 25, 50, 100, 500, 1000].find((one) => one * camera.scale >= 16) ?? 5000;
  const north = [path([[width - 22, 28], [width - 15, 48], [width - 22, 43], [width - 29, 48]], "solid", true), text("N", [width - 22, 16], "letter")];
  set(
    lines,
    {},
    ...grid(camera, feet),
    ...hydrants,
    ...(state.origin || state.facing_known ? north : []),
    text(`${scaled ? "" : "Outline not to scale. "}Squares are ${feet} ft`, [8, height - 12], "note flush"),
  );
}

function grid(camera, feet) {
  const [width, height] = camera.size, gap = feet * camera.scale;
  const [left, top] = camera.toScreen([0, 0]).map((value) => ((value % gap) + gap) % gap);
  const lines = [];
  for (let x = left; x < width; x += gap) lines.push(path([[x, 0], [x, height]], "grid"));
  for (let y = top; y < height; y += gap) lines.push(path([[0, y], [width, y]], "grid"));
  return lines;
}

/** The Web Mercator tiles in view, and no others. */
function tiles(template, origin, camera) {
  if (!template || !origin) return [];
  const feetPerDegreeEast = FEET_PER_DEGREE * Math.cos(radians(origin[0]));
  const zoom = clamp(Math.round(Math.log2((360 * feetPerDegreeEast * camera.scale) / 256)), 0, CLOSEST_ZOOM);
  const count = 2 ** zoom;
  const tileAt = ([east, south]) => [
    Math.floor(((origin[1] + east / feetPerDegreeEast + 180) / 360) * count),
    Math.floor(((1 - Math.asinh(Math.tan(radians(origin[0] - south / FEET_PER_DEGREE))) / Math.PI) / 2) * count),
  ];
  const cornerOf = (x, y) =>
    groundOffset(origin, [(Math.atan(Math.sinh(Math.PI * (1 - (2 * y) / count))) * 180) / Math.PI, (x / count) * 360 - 180]);
  const first = tileAt(camera.toDrawing([0, 0])), last = tileAt(camera.toDrawing(camera.size));
  const found = [];
  for (let x = first[0]; x <= last[0]; x++) {
    for (let y = first[1]; y <= last[1]; y++) {
      const parts = { x, y, z: zoom, "-y": count - 1 - y, s: "a", r: "" };
      const url = template.replace(/\{(-?\w)\}/g, (whole, name) => parts[name] ?? whole);
      found.push({ url, low: cornerOf(x, y), high: cornerOf(x + 1, y + 1) });
    }
  }
  return found;
}
