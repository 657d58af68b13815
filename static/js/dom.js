/** An element with these properties and children. Strings go in as text, never as markup. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

/** The value that the page holds in a JSON script element. */
export const pageData = (id) => JSON.parse(document.getElementById(id).textContent);

export const counted = (count, noun) => `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
