// The buttons and fields around the drawing.

import { face, nextSide, resetOutline } from "./drawing.js";
import { wordsFor } from "./items.js";
import { make } from "./svg.js";

const WAYS = ["north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"];
const SOURCES = {
  none: "No size is on record, so this is not to scale. Trace the outline, or give the building a length and width.",
  size: "Drawn from the building's length and width.",
  imported: "Imported. Changes are made to a copy.",
  traced: "Traced.",
};
const part = (name) => document.getElementById(`editor-${name}`);

export function wireControls(editor) {
  const turnBy = (degrees) => editor.change((state) => face(state, Math.round(state.facing) + degrees));
  const actions = {
    undo: () => editor.undo(),
    redo: () => editor.redo(),
    closer: () => editor.camera.zoom(1.4),
    farther: () => editor.camera.zoom(1 / 1.4),
    fit: () => editor.fit(),
    remove: () => editor.remove(),
    stop: () => editor.cancel(),
    finish: () => editor.finishTrace(),
    trace: () => editor.aim(null),
    left: () => turnBy(-15),
    right: () => turnBy(15),
    next: () => editor.change(nextSide),
    confirm: () => editor.change((state) => (state.facing_known = true)),
    reset: () => editor.change((state) => resetOutline(state, editor.setup.nominalSize)),
  };
  for (const [name, act] of Object.entries(actions)) {
    part(name)?.addEventListener("click", () => {
      act();
      editor.render();
    });
  }
  part("facing")?.addEventListener("change", ({ target }) => {
    if (target.value && target.reportValidity()) editor.change((state) => face(state, target.valueAsNumber));
  });
  part("label").addEventListener("input", ({ target }) => {
    const { id } = editor.picked.symbol;
    editor.change((state) => (state.symbols.find((one) => one.id === id).label = target.value), `label:${id}`);
  });
  part("label").addEventListener("keydown", ({ key }) => key === "Enter" && editor.svg.focus());
  editor.addEventListener("placed", () => ["label", "street"].includes(editor.picked.symbol.kind) && part("label").focus());
  editor.addEventListener("rendered", () => show(editor));
  fillPalette(editor);
}

export function fillPalette(editor) {
  const { palette } = editor.setup;
  const plain = Object.keys(palette).filter((kind) => !["fdc", "hazard"].includes(kind));
  const buttons = [...editor.state.records, ...plain.map((kind) => ({ kind }))].map((symbol) => {
    const button = Object.assign(document.createElement("button"), { type: "button", className: `btn btn-outline-secondary symbol-${symbol.kind}` });
    const glyph = make("svg", { viewBox: "-1 -1 14 14", "aria-hidden": "true" }, make("path", { d: palette[symbol.kind].glyph, class: "glyph" }));
    button.append(glyph, symbol.text ?? palette[symbol.kind].name);
    button.addEventListener("click", () => (editor.placing === symbol ? editor.cancel() : editor.aim(symbol)));
    return Object.assign(button, { symbol });
  });
  part("palette").replaceChildren(...buttons);
}

function hint(editor) {
  const { placing, traced, picked, state, setup } = editor;
  if (placing) {
    const recorded = placing.side ? ` It is recorded on side ${placing.side}.` : "";
    return `Tap where ${placing.text ?? `the ${setup.palette[placing.kind].name.toLowerCase()}`} goes.${recorded}`;
  }
  if (traced) return traced.length < 2 ? "Tap the two ends of side A first." : "Tap each corner in turn, then the first one again.";
  if (picked?.symbol) return `Drag ${wordsFor(editor, picked.symbol)} to move it.`;
  if (picked) return "Drag the outline, a corner, or the round arrow that turns it.";
  if (state.symbols.length >= setup.mostSymbols) return `A drawing holds at most ${setup.mostSymbols} symbols.`;
  return `Choose a symbol to place it.${state.corners ? " Tap the outline to move or turn it." : ""}`;
}

// Setting the same words again would have a screen reader repeat them.
function say(element, words) {
  if (element.textContent !== words) element.textContent = words;
}

function show(editor) {
  const { state, drawing, picked, traced, setup } = editor;
  say(part("hint"), hint(editor));
  part("undo").disabled = !(traced ?? drawing.past).length;
  part("redo").disabled = Boolean(traced) || !drawing.future.length;
  part("remove").hidden = !picked?.remove;
  part("stop").hidden = !editor.aiming;
  part("finish").hidden = !(traced?.length >= 3);
  part("words").hidden = !picked?.symbol || Boolean(picked.symbol.record);
  const label = picked?.symbol?.label ?? "";
  if (part("label").value !== label) part("label").value = label;
  part("unsaved").hidden = !drawing.changed;
  for (const button of part("palette").children) {
    const { kind, record } = button.symbol;
    const placed = Boolean(record) && state.symbols.some((one) => one.kind === kind && one.record === record);
    button.setAttribute("aria-pressed", editor.placing === button.symbol);
    button.classList.toggle("active", editor.placing === button.symbol);
    button.classList.toggle("placed", placed);
    button.disabled = !placed && state.symbols.length >= setup.mostSymbols;
  }
  if (!state.corners) return;
  const way = WAYS[Math.round(state.facing / 45) % 8];
  say(part("source"), SOURCES[state.source]);
  say(part("way"), state.facing_known ? `Side A faces ${way}.` : `Nobody has said which way side A faces. It is drawn facing ${way}.`);
  part("way").classList.toggle("text-danger", !state.facing_known);
  part("confirm").hidden = state.facing_known;
  part("reset").hidden = state.source !== "traced";
  if (document.activeElement !== part("facing")) part("facing").value = Math.round(state.facing) % 360;
}
