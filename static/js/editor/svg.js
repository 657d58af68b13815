// Making SVG elements. Words go in as text, never as markup.

export function make(name, attributes = {}, ...children) {
  return set(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, ...children);
}

export function set(element, attributes, ...children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.replaceChildren(...children);
  return element;
}

export const text = (words, [x, y], kind) => make("text", { x, y, class: kind }, words);
export const circle = ([cx, cy], r, kind) => make("circle", { cx, cy, r, class: kind });
export const path = (points, kind, closed = false) =>
  make("path", { d: `M${points.join("L")}${closed ? "Z" : ""}`, class: kind });

/** Give a layer one element for each key, keeping those it has, and so their focus or image. */
export function keep(layer, keys, name) {
  const kept = new Map([...layer.children].map((child) => [child.dataset.key, child]));
  for (const [key, child] of kept) if (!keys.includes(key)) child.remove();
  return keys.map((key) => kept.get(key) ?? layer.appendChild(make(name, { "data-key": key })));
}
