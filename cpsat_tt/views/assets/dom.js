// Building elements. Strings become text nodes and nothing else, so users' text is never markup.

export function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") for (const [key, item] of Object.entries(value)) element.style.setProperty(key, item);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export const h = (tag, attributes, ...children) => build(document.createElement(tag), attributes, children);
export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const number = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });
export const plural = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
export const range = (count) => [...Array(count).keys()];
export const list = (lines, attributes) => lines.length > 0 && h("ul", attributes, lines.map((line) => h("li", null, line)));

export function table(headings, rows) {
  const head = h("tr", null, headings.map((heading) => h("th", { scope: "col" }, heading)));
  const body = rows.map((row) => h("tr", null, row.map((cell) => h("td", null, cell))));
  return h("div", { class: "scroll", tabindex: 0 }, h("table", null, h("thead", null, head), h("tbody", null, body)));
}

/** A drop-down list of [value, text] pairs. */
export function choice(label, options, selected, onchange) {
  const items = options.map(([value, text]) => h("option", { value, selected: value === selected }, text));
  return h("select", { "aria-label": label, onchange: (event) => onchange(event.target.value) }, items);
}

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

const UNMARKED = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", ς: "σ", "’": "'" };
/** What a search compares: no case and no accents, even those that Unicode does not take apart. */
export const searchable = (text) =>
  text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "").replace(/[^ -~]/g, (letter) => UNMARKED[letter] ?? letter).replace(/\s+/g, " ").trim();
