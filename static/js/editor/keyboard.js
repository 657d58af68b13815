// Everything that a pointer can do, by keys.

import { face } from "./drawing.js";
import { add, times } from "./geometry.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const TURNS = { "[": -1, "]": 1, "{": -10, "}": 10 };
const ZOOMS = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 };

export function listenToKeys(editor) {
  const { svg, camera } = editor;

  document.addEventListener("focusin", ({ target }) => {
    if (!svg.contains(target) || !target.dataset.key || editor.aiming) return;
    editor.selected = target.dataset.key;
    if (editor.picked) camera.reveal(editor.picked.at);
    editor.render();
  });

  document.addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, shiftKey, altKey, target } = event;
    if (target.matches("input, textarea") || altKey) return;
    if (ctrlKey || metaKey) {
      if (key.toLowerCase() === "y" || (key.toLowerCase() === "z" && shiftKey)) editor.redo();
      else if (key.toLowerCase() === "z") editor.undo();
      else return;
    } else if (key === "Escape") editor.cancel();
    else if (!svg.contains(target) || !act(key, shiftKey)) return;
    event.preventDefault();
    if (!target.isConnected) svg.focus({ preventScroll: true });
    editor.render();
  });

  function act(key, far) {
    if (key in ARROWS) nudge(ARROWS[key], far ? 10 : 1);
    else if (key in ZOOMS) camera.zoom(ZOOMS[key]);
    else if (key in TURNS && editor.state.corners) editor.change((state) => face(state, Math.round(state.facing) + TURNS[key]), "turn");
    else if (["Enter", " "].includes(key) && editor.aiming) editor.tap(editor.cursor);
    else if (["Delete", "Backspace"].includes(key)) editor.remove();
    else return false;
    return true;
  }

  // A step is a foot on a site, and half a percent on a page.
  function nudge(direction, steps) {
    const by = times(direction, editor.state.corners ? steps : steps / 2), item = editor.picked;
    if (editor.aiming) {
      editor.cursor = add(editor.cursor, by);
      camera.reveal(editor.cursor);
    } else if (item?.name) {
      const to = editor.settle(add(item.at, by), false);
      editor.change((state) => item.move(state, to), item.key);
      camera.reveal(to);
    } else camera.pan(times(direction, -20 * steps));
  }
}
