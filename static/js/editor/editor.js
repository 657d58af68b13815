// The editor's state between gestures: what is picked, and what the next tap will do.

import { Camera } from "./camera.js";
import { Drawing, centerOf, spotOf, squared, trace } from "./drawing.js";
import { add, clamp, distance, nearestOnWalls, walls } from "./geometry.js";
import { drawGround } from "./ground.js";
import { itemsOf, lengths } from "./items.js";
import { circle, keep, make, path, set } from "./svg.js";

const SNAP = 9;

export class Editor extends EventTarget {
  selected = null;
  // The symbol waiting to be placed, or the corners traced so far. Either shows the cursor.
  placing = null;
  traced = null;
  cursor = [0, 0];

  constructor(svg, setup) {
    super();
    Object.assign(this, { svg, setup, drawing: new Drawing(setup.state) });
    this.camera = new Camera(svg, setup.image ? setup.image.height / setup.image.width : 1);
    const hidden = () => make("g", { "aria-hidden": "true" });
    this.layers = { pictures: hidden(), lines: hidden(), items: make("g"), cursor: hidden() };
    svg.append(...Object.values(this.layers));
  }

  get state() {
    return this.drawing.state;
  }

  get aiming() {
    return Boolean(this.placing || this.traced);
  }

  get picked() {
    return itemsOf(this).find(({ key }) => key === this.selected);
  }

  change(edit, gesture) {
    this.drawing.change(edit, gesture);
    this.render();
  }

  select(key) {
    this.selected = key;
    this.render();
  }

  fit() {
    const { corners, symbols } = this.state;
    if (corners) this.camera.fit([...corners, ...symbols.map(spotOf)], Math.max(Math.min(...this.camera.size) / 4.5, 74));
    else this.camera.fit([[0, 0], [100, 100]], 8);
    this.render();
  }

  /** Wait for a spot: for a symbol, or with none, for the corners of a new outline. */
  aim(symbol) {
    Object.assign(this, { placing: symbol, traced: symbol ? null : [], selected: null, cursor: this.camera.center });
    this.svg.focus({ preventScroll: true });
    this.render();
    this.svg.scrollIntoView({ block: "nearest", behavior: "instant" });
  }

  cancel() {
    Object.assign(this, { placing: null, traced: null, selected: null });
    this.render();
  }

  /** The point held to the page, or drawn onto a wall that is close by. */
  settle(point, snap = true) {
    if (!this.state.corners) return point.map((percent) => clamp(percent, 0, 100));
    const near = SNAP / this.camera.scale;
    if (this.traced) return squared(point, this.traced, near);
    const wall = nearestOnWalls(point, this.state.corners);
    return snap && distance(wall, point) < near ? wall : point;
  }

  tap(point) {
    const at = this.settle(point);
    if (this.placing) return this.#place(at);
    const repeats = (corner) => corner && distance(corner, point) * this.camera.scale < 12;
    if (!repeats(this.traced[0]) && !repeats(this.traced.at(-1))) this.traced.push(at);
    else if (this.traced.length >= 3) return this.finishTrace();
    this.cursor = at;
    this.render();
  }

  #place([x, y]) {
    const { kind, record } = this.placing;
    const id = record ? `${kind}-${record}` : crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
    Object.assign(this, { placing: null, selected: `symbol:${id}` });
    this.change((state) => {
      state.symbols = [...state.symbols.filter((one) => one.id !== id), { id, kind, x, y, ...(record && { record }) }];
    });
    this.dispatchEvent(new Event("placed"));
  }

  finishTrace() {
    const corners = this.traced;
    Object.assign(this, { traced: null, selected: "outline" });
    this.change((state) => trace(state, corners));
    this.camera.reveal(centerOf(this.state));
  }

  undo() {
    if (this.traced) this.traced.pop();
    else this.drawing.undo();
    this.render();
  }

  redo() {
    this.drawing.redo();
    this.render();
  }

  remove() {
    const { remove, symbol } = this.picked ?? {};
    if (!remove) return;
    this.selected = symbol ? null : "outline";
    this.svg.focus({ preventScroll: true });
    this.change(remove);
  }

  render() {
    drawGround(this, this.layers.pictures, this.layers.lines);
    const items = this.traced ? [] : itemsOf(this);
    keep(this.layers.items, items.map(({ key }) => key), "g").forEach((element, index) => {
      const { key, name, kind, draw } = items[index];
      const role = name ? { role: "button", tabindex: 0, "aria-label": name } : { "aria-hidden": "true" };
      set(element, { class: kind + (key === this.selected ? " picked" : ""), ...role }, ...draw());
    });
    set(this.layers.cursor, {}, ...(this.aiming ? this.#cursor() : []));
    this.svg.classList.toggle("aiming", this.aiming);
    this.dispatchEvent(new Event("rendered"));
  }

  #cursor() {
    const at = this.settle(this.cursor), pixel = this.camera.toScreen(at);
    const cross = [[12, 0], [0, 12]].map(([x, y]) => path([add(pixel, [-x, -y]), add(pixel, [x, y])], "aim"));
    if (!this.traced?.length) return cross;
    const corners = this.traced.map((corner) => this.camera.toScreen(corner));
    const spans = walls([...this.traced, at]).slice(0, -1);
    return [path([...corners, pixel], "aim"), ...corners.map((one) => circle(one, 6, "knob")), ...lengths(spans, this.camera), ...cross];
  }
}
