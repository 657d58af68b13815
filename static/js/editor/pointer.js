// Mouse, finger and pen: tap, drag, and pinch.

import { add, between, distance, subtract } from "./geometry.js";
import { itemAt, itemsOf } from "./items.js";

// A tap may wander this many pixels before it is a drag.
const WANDER = 5;

export function listenToPointers(editor) {
  const { svg, camera } = editor;
  const down = new Map();
  let press = null;

  const pixelOf = (event) => {
    const { left, top } = svg.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };

  svg.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    const pixel = pixelOf(event);
    svg.setPointerCapture(event.pointerId);
    down.set(event.pointerId, pixel);
    const item = editor.aiming ? null : itemAt(itemsOf(editor), pixel);
    press = down.size === 1 ? { pixel, item, before: structuredClone(editor.state) } : null;
  });

  svg.addEventListener("pointermove", (event) => {
    const pixel = pixelOf(event), last = down.get(event.pointerId);
    if (!last) {
      if (!editor.aiming) return svg.classList.toggle("over-item", Boolean(itemAt(itemsOf(editor), pixel)));
      editor.cursor = camera.toDrawing(pixel);
      return editor.render();
    }
    down.set(event.pointerId, pixel);
    if (down.size > 1) pinch(pixel, last, [...down].find(([id]) => id !== event.pointerId)[1]);
    else if (press && !press.dragged && distance(pixel, press.pixel) < WANDER) return;
    else if (press?.item && !press.item.guarded) drag(pixel);
    else camera.pan(subtract(pixel, last));
    if (press) press.dragged = true;
    editor.render();
  });

  function pinch(pixel, last, other) {
    camera.pan(subtract(between(pixel, other), between(last, other)));
    camera.zoom(distance(pixel, other) / (distance(last, other) || 1), between(pixel, other));
  }

  // Each step starts again from where the drag began, so that errors do not add up.
  function drag(pixel) {
    const { item, before } = press;
    const to = add(item.at, camera.span(subtract(pixel, press.pixel)));
    editor.selected = item.becomes ?? item.key;
    editor.drawing.change((state) => {
      item.move(Object.assign(state, structuredClone(before)), item.snaps ? editor.settle(to) : to);
    }, press);
  }

  svg.addEventListener("pointerup", (event) => {
    down.delete(event.pointerId);
    const tapped = press && !press.dragged && press;
    press = null;
    if (tapped && editor.aiming) editor.tap(camera.toDrawing(tapped.pixel));
    else if (tapped) editor.select(tapped.item?.key ?? null);
  });

  svg.addEventListener("pointercancel", (event) => {
    down.delete(event.pointerId);
    press = null;
  });

  // A tap is followed by a mouse press, which would take the focus from a new label's text box.
  svg.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());

  // Until the drawing has been clicked, the wheel scrolls the page past it.
  svg.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !svg.contains(document.activeElement)) return;
    event.preventDefault();
    camera.zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, pixelOf(event));
    editor.render();
  }, { passive: false });
}
