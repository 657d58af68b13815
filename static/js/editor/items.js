// The things on the drawing that can be picked: how each looks, where it is hit, and how it moves.

import { centerOf, face, moveOutline, reshape, setSpot, sidesOf, spotOf } from "./drawing.js";
import { add, bearing, between, clamp, distance, inside, nearestOnWalls, subtract, times, walls } from "./geometry.js";
import { circle, make, path, text } from "./svg.js";

// A fingertip, in pixels.
const REACH = 20;
// An outline with more corners than this is traced again, not adjusted.
const MOST_HANDLES = 80;
const ruler = document.createElement("canvas").getContext("2d");

/** Bottom first. `move(state, to)` puts the item's `at` on a point of the drawing. */
export function itemsOf(editor) {
  const { state, selected } = editor;
  const letters = state.corners ? lettersOf(editor) : [];
  const spots = [...state.symbols.map((symbol) => editor.camera.toScreen(spotOf(symbol))), ...letters.map(({ pixel }) => pixel)];
  const taken = spots.map(([x, y]) => [x - 7, y - 7, 14, 14]);
  const symbols = state.symbols.map((symbol) => symbolItem(editor, symbol, taken));
  if (!state.corners) return symbols;
  const shaping = selected && !selected.startsWith("symbol:");
  const adjustable = state.source !== "none" && state.corners.length <= MOST_HANDLES;
  const handles = shaping ? [turnItem(editor), ...(adjustable ? cornerItems(editor) : [])] : [];
  return [outlineItem(editor, letters, shaping), ...symbols, ...handles];
}

export function wordsFor({ setup, state }, symbol) {
  const { word } = setup.palette[symbol.kind];
  if (symbol.record) {
    return state.records.find((one) => one.kind === symbol.kind && one.record === symbol.record)?.text ?? `${word} (retired)`;
  }
  return ["label", "street"].includes(symbol.kind) ? symbol.label || word || "Type the text" : `${word} ${symbol.label ?? ""}`.trim();
}

/** The first box beside a dot that covers nothing in `taken`, which it joins. Failing that, above. */
function tagBox(pixel, width, taken) {
  const offsets = [[-width / 2, -32], [-width / 2, 10], [10, -11], [-width - 10, -11], [4, -32], [-width - 4, -32], [4, 10], [-width - 4, 10]];
  const boxes = offsets.map((offset) => [...add(pixel, offset), width, 22]);
  const clear = (a) => !taken.some((b) => [0, 1].every((axis) => a[axis] < b[axis] + b[axis + 2] && b[axis] < a[axis] + a[axis + 2]));
  taken.push(boxes.find(clear) ?? boxes[0]);
  return taken.at(-1);
}

function symbolItem(editor, symbol, taken) {
  const words = wordsFor(editor, symbol), pixel = editor.camera.toScreen(spotOf(symbol));
  ruler.font = "600 13px Barlow";
  const [x, y, width] = tagBox(pixel, ruler.measureText(words).width + 30, taken);
  const { name, glyph } = editor.setup.palette[symbol.kind];
  return {
    key: `symbol:${symbol.id}`,
    name: symbol.kind === "fdc" ? words : `${name}: ${words}`,
    kind: `symbol symbol-${symbol.kind}`,
    symbol,
    at: spotOf(symbol),
    snaps: true,
    miss: (point) => (point[0] >= x && point[0] <= x + width && point[1] >= y && point[1] <= y + 22 ? 8 : distance(point, pixel)),
    move: (state, to) => setSpot(state.symbols.find(({ id }) => id === symbol.id), to),
    remove: (state) => (state.symbols = state.symbols.filter(({ id }) => id !== symbol.id)),
    draw: () => [
      path([pixel, [clamp(pixel[0], x, x + width), clamp(pixel[1], y, y + 22)]], "stem"),
      circle(pixel, 4, "dot"),
      make("rect", { x, y, width, height: 22, rx: 3 }),
      make("path", { d: glyph, class: "glyph", transform: `translate(${x + 5} ${y + 4}) scale(1.15)` }),
      text(words, [x + 23, y + 11], "flush"),
    ],
  };
}

function lettersOf({ state, camera }) {
  const doubt = state.origin && !state.facing_known ? "?" : "";
  return sidesOf(state).map(({ letter, at, out }) => ({ words: letter + doubt, pixel: add(camera.toScreen(at), times(out, 24)) }));
}

function outlineItem({ state, camera }, letters, shaping) {
  const corners = state.corners.map((corner) => camera.toScreen(corner));
  return {
    key: "outline",
    name: "Outline",
    kind: `outline${shaping ? " shaping" : ""}`,
    at: centerOf(state),
    // Dragging it unpicked pans instead, so that a stray swipe cannot move a building.
    guarded: !shaping,
    miss: (point) => (inside(point, corners) || distance(point, nearestOnWalls(point, corners)) < 8 ? REACH - 1 : Infinity),
    move: (changing, to) => moveOutline(changing, subtract(to, centerOf(changing))),
    draw: () => [
      path(corners, "walls", true),
      ...letters.map(({ words, pixel }) => text(words, pixel, "letter")),
      ...(shaping && state.source !== "none" ? lengths(walls(state.corners), camera) : []),
    ],
  };
}

/** The length of each wall that has room for it, beside the handle at its middle. */
export function lengths(spans, camera) {
  return spans
    .filter(([a, b]) => distance(a, b) * camera.scale > 45)
    .map(([a, b]) => text(`${Math.round(distance(a, b))} ft`, camera.toScreen(between(a, between(a, b))), "note"));
}

function turnItem({ state, camera }) {
  const [{ at, out }] = sidesOf(state), center = centerOf(state);
  const pixel = add(camera.toScreen(at), times(out, 56));
  const arrow = `M${add(pixel, [5, 2])}a5.5 5.5 0 1 1 -1 -6m0.5 -3.5v4h-4`;
  return {
    key: "turn",
    kind: "handle",
    at: camera.toDrawing(pixel),
    miss: (point) => distance(point, pixel),
    move(changing, to) {
      const by = bearing(center, to) - bearing(center, this.at);
      face(changing, Math.round(changing.facing + by), center);
    },
    draw: () => [circle(pixel, 13, "knob"), make("path", { d: arrow, class: "glyph" })],
  };
}

function cornerItems({ state, camera }) {
  return walls(state.corners).flatMap(([corner, next], index) => {
    const pixel = camera.toScreen(corner), middle = camera.toScreen(between(corner, next));
    const handle = {
      key: `corner:${index}`,
      name: `Corner ${index + 1}`,
      kind: "handle",
      at: corner,
      miss: (point) => distance(point, pixel),
      move: (changing, to) => reshape(changing, (corners) => (corners[index] = to)),
      remove: state.corners.length > 3 && ((changing) => reshape(changing, (corners) => corners.splice(index, 1))),
      draw: () => [circle(pixel, 7, "knob")],
    };
    const added = {
      key: `wall:${index}`,
      kind: "handle",
      at: between(corner, next),
      becomes: `corner:${index + 1}`,
      miss: (point) => distance(point, middle) + 6,
      move: (changing, to) => reshape(changing, (corners) => corners.splice(index + 1, 0, to)),
      draw: () => [circle(middle, 4, "knob")],
    };
    return distance(pixel, middle) > 30 ? [handle, added] : [handle];
  });
}

/** The nearest item within reach of a pixel. Of two as near, the upper one. */
export function itemAt(items, pixel) {
  const near = items.filter((item) => item.miss(pixel) < REACH);
  return near.reduce((best, item) => (item.miss(pixel) <= best.miss(pixel) ? item : best), near[0]);
}
