// Points are [x, y], with x running right and y down.

export const add = (a, b) => [a[0] + b[0], a[1] + b[1]];
export const subtract = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const times = (a, by) => [a[0] * by, a[1] * by];
export const distance = (a, b) => Math.hypot(...subtract(a, b));
export const between = (a, b) => times(add(a, b), 0.5);
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const walls = (corners) => corners.map((one, at) => [one, corners[(at + 1) % corners.length]]);
export const compass = (degrees) => ((degrees % 360) + 360) % 360;
export const radians = (degrees) => (degrees * Math.PI) / 180;

/** The compass bearing from one point to another, with north up. */
export const bearing = (from, to) => compass((Math.atan2(to[0] - from[0], from[1] - to[1]) * 180) / Math.PI);

/** The point turned clockwise about a center. */
export function turn(point, degrees, center = [0, 0]) {
  const [x, y] = subtract(point, center);
  const sin = Math.sin(radians(degrees)), cos = Math.cos(radians(degrees));
  return add(center, [x * cos - y * sin, x * sin + y * cos]);
}

export function bounds(points) {
  const xs = points.map(([x]) => x), ys = points.map(([, y]) => y);
  const low = [Math.min(...xs), Math.min(...ys)], high = [Math.max(...xs), Math.max(...ys)];
  return { low, high, center: between(low, high), size: subtract(high, low) };
}

export function inside([x, y], corners) {
  const passed = walls(corners).filter(
    ([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]),
  );
  return passed.length % 2 === 1;
}

export function nearestOnWalls(point, corners) {
  const nearest = walls(corners).map(([a, b]) => {
    const wall = subtract(b, a), offset = subtract(point, a);
    const along = (offset[0] * wall[0] + offset[1] * wall[1]) / (distance(a, b) ** 2 || 1);
    return add(a, times(wall, clamp(along, 0, 1)));
  });
  return nearest.reduce((best, one) => (distance(one, point) < distance(best, point) ? one : best));
}

// As in prefireplan.core.geo.
export const FEET_PER_DEGREE = 364813;

/** Feet east and south from one [latitude, longitude] to another. */
export function groundOffset(from, to) {
  const shrink = Math.cos(radians((from[0] + to[0]) / 2));
  return times([(to[1] - from[1]) * shrink, from[0] - to[0]], FEET_PER_DEGREE);
}
