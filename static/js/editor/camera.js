// Which part of the drawing is on the screen.

import { add, bounds, clamp, subtract, times } from "./geometry.js";

export class Camera {
  /** `stretch` is the height of a unit over its width: percent of a page is not square. */
  constructor(svg, stretch = 1) {
    Object.assign(this, { svg, stretch, center: [0, 0], scale: 1, fitted: 1 });
  }

  get size() {
    return [this.svg.clientWidth, this.svg.clientHeight];
  }

  toScreen(point) {
    const [x, y] = times(subtract(point, this.center), this.scale);
    return add([x, y * this.stretch], times(this.size, 0.5));
  }

  toDrawing(pixel) {
    return add(this.center, this.span(subtract(pixel, times(this.size, 0.5))));
  }

  /** A movement on the screen, in the drawing's units. */
  span([x, y]) {
    return times([x, y / this.stretch], 1 / this.scale);
  }

  fit(points, margin) {
    const { center, size } = bounds(points);
    const [width, height] = this.size.map((side) => Math.max(side - 2 * margin, 50));
    this.center = center;
    this.scale = this.fitted = Math.min(width / size[0], height / size[1] / this.stretch);
  }

  pan(pixels) {
    this.center = subtract(this.center, this.span(pixels));
  }

  zoom(by, pixel = times(this.size, 0.5)) {
    const held = this.toDrawing(pixel);
    this.scale = clamp(this.scale * by, this.fitted / 30, this.fitted * 30);
    this.pan(subtract(pixel, this.toScreen(held)));
  }

  /** Pan as little as will bring a point into view. */
  reveal(point) {
    const pixel = this.toScreen(point);
    this.pan(pixel.map((value, axis) => clamp(value, 12, this.size[axis] - 12) - value));
  }
}
