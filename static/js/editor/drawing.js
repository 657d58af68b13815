// The drawing being edited, the changes that can be made to it, and their undo.

import { add, bearing, between, bounds, compass, distance, groundOffset, inside, subtract, times, turn, walls } from "./geometry.js";

export const spotOf = (symbol) => [symbol.x, symbol.y];
export const setSpot = (symbol, [x, y]) => Object.assign(symbol, { x, y });
export const centerOf = (state) => bounds(state.corners).center;
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export class Drawing {
  constructor(state) {
    this.start(state, state);
  }

  start(saved, state) {
    this.saved = structuredClone(saved);
    this.state = structuredClone(state);
    this.past = [];
    this.future = [];
  }

  get changed() {
    return !same(this.saved, this.state);
  }

  /** Make a change. A run of changes with one `gesture`, such as a drag, is undone as one. */
  change(edit, gesture = null) {
    const before = structuredClone(this.state);
    edit(this.state);
    if (same(before, this.state)) return;
    if (gesture === null || gesture !== this.gesture) this.past.push(before);
    this.gesture = gesture;
    this.future = [];
  }

  undo() {
    this.#travel(this.past, this.future);
  }

  redo() {
    this.#travel(this.future, this.past);
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push(this.state);
    this.state = from.pop();
    this.gesture = null;
  }

  /** Lay this person's changes over what someone else saved. Undo then shows theirs alone. */
  merge(theirs) {
    const [base, mine] = [this.saved, this.state].map((state) => {
      const copy = structuredClone(state);
      if (copy.origin && theirs.origin) moveAll(copy, groundOffset(theirs.origin, copy.origin));
      return copy;
    });
    const find = (state, id) => state.symbols.find((symbol) => symbol.id === id);
    const edited = mine.symbols.filter((symbol) => !same(symbol, find(base, symbol.id)));
    const removed = base.symbols.filter((symbol) => !find(mine, symbol.id));
    const replaced = new Set([...edited, ...removed].map((symbol) => symbol.id));
    this.start(theirs, theirs);
    this.change((state) => {
      state.symbols = [...state.symbols.filter((symbol) => !replaced.has(symbol.id)), ...edited];
      for (const keys of [["source", "corners"], ["facing", "facing_known"]]) {
        if (keys.some((key) => !same(base[key], mine[key]))) keys.forEach((key) => (state[key] = mine[key]));
      }
    });
  }
}

function moveAll(state, by) {
  state.corners = state.corners.map((corner) => add(corner, by));
  for (const symbol of state.symbols) setSpot(symbol, add(spotOf(symbol), by));
}

// The imported outline stays as it came: a change is made to a copy.
function detach(state) {
  if (state.source === "imported") state.source = "traced";
}

export function moveOutline(state, by) {
  detach(state);
  moveAll(state, by);
}

/** Turn the building, with its symbols, until side A faces this bearing. */
export function face(state, facing, center = centerOf(state)) {
  const by = facing - state.facing;
  if (by) detach(state);
  state.corners = state.corners.map((corner) => turn(corner, by, center));
  for (const symbol of state.symbols) setSpot(symbol, turn(spotOf(symbol), by, center));
  Object.assign(state, { facing: compass(facing), facing_known: true });
}

/** Call the next side clockwise A. A length by width turns, since its length is along side A. */
export function nextSide(state) {
  if (["size", "none"].includes(state.source)) face(state, state.facing + 90);
  else Object.assign(state, { facing: compass(state.facing + 90), facing_known: true });
}

export function reshape(state, edit) {
  state.source = "traced";
  edit(state.corners);
}

/** Take traced corners as the outline. Tracing starts along side A. */
export function trace(state, corners) {
  const [a, b] = corners;
  const across = bearing(a, b) + 90;
  const probe = add(between(a, b), turn([0, -0.1], across));
  const facing = compass(inside(probe, corners) ? across + 180 : across);
  Object.assign(state, { source: "traced", corners, facing, facing_known: Boolean(state.origin) || state.facing_known });
}

/** Go back to the imported outline, or else to length by width. */
export function resetOutline(state, nominalSize) {
  if (state.imported) return Object.assign(state, { source: "imported", corners: structuredClone(state.imported) });
  const [x, y] = times(state.size ?? nominalSize, 0.5), center = centerOf(state);
  const corners = [[-x, -y], [x, -y], [x, y], [-x, y]].map((one) => add(center, turn(one, state.facing - 180)));
  return Object.assign(state, { source: state.size ? "size" : "none", corners });
}

/** For each side, the middle of its edge of the building's box, and the way out from there. */
export function sidesOf(state) {
  const by = state.facing - 180;
  const { center, size } = bounds(state.corners.map((corner) => turn(corner, -by)));
  return Object.entries({ A: [0, 1], B: [-1, 0], C: [0, -1], D: [1, 0] }).map(([letter, out]) => ({
    letter,
    at: turn(add(center, [(out[0] * size[0]) / 2, (out[1] * size[1]) / 2]), by),
    out: turn(out, by),
  }));
}

/** The point, moved to make a square corner after the last traced wall if it nearly does. */
export function squared(point, traced, tolerance) {
  if (traced.length < 2) return point;
  const by = bearing(...walls(traced)[0]);
  const local = turn(point, -by);
  for (const corner of [traced[0], traced.at(-1)].map((one) => turn(one, -by))) {
    subtract(local, corner).forEach((off, axis) => Math.abs(off) < tolerance && (local[axis] = corner[axis]));
  }
  return distance(turn(local, by), traced.at(-1)) ? turn(local, by) : point;
}
