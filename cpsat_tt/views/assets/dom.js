// Building elements. Strings become text nodes and nothing else, so users' text is never markup.

/** @typedef {Record<string, any> | null} Attributes Those that begin with "on" are listeners; false and null are left out. */

/** @param {any} element @param {Attributes} attributes @param {unknown[]} children */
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

/** @type {(tag: string, attributes?: Attributes, ...children: unknown[]) => any} */
export const h = (tag, attributes, ...children) => build(document.createElement(tag), attributes, children);
/** @type {typeof h} */
export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {number} value */
export const number = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });
/** @param {number} count @param {string} noun */
export const plural = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
/** @param {number} count */
export const range = (count) => [...Array(count).keys()];

/**
 * Map.groupBy, which the older phones among students' lack.
 * @param {any[]} items @param {(item: any) => unknown} keyOf @returns {Map<any, any[]>}
 */
export function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** @param {unknown[]} lines @param {Attributes} [attributes] */
export const list = (lines, attributes) => lines.length > 0 && h("ul", attributes, lines.map((line) => h("li", null, line)));

/** @param {unknown[]} headings @param {unknown[][]} rows */
export function table(headings, rows) {
  const head = h("tr", null, headings.map((heading) => h("th", { scope: "col" }, heading)));
  const body = rows.map((row) => h("tr", null, row.map((cell) => h("td", null, cell))));
  return h("div", { class: "scroll", tabindex: 0 }, h("table", null, h("thead", null, head), h("tbody", null, body)));
}

/**
 * A drop-down list of [value, text] pairs.
 * @param {string} label @param {unknown[][]} options @param {unknown} selected @param {(value: string) => unknown} onchange
 */
export function choice(label, options, selected, onchange) {
  const items = options.map(([value, text]) => h("option", { value, selected: value === selected }, text));
  return h("select", { "aria-label": label, onchange: (event) => onchange(event.target.value) }, items);
}

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

const UNMARKED = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", ς: "σ", "’": "'" };
/** What a search compares: no case and no accents, even those that Unicode does not take apart. @param {string} text */
export const searchable = (text) =>
  text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "").replace(/[^ -~]/g, (letter) => UNMARKED[letter] ?? letter).replace(/\s+/g, " ").trim();

/** Whether a text has every word of a query, in any order. Both are `searchable`. @param {string} text @param {string} query */
export const hasWords = (text, query) => query.split(" ").every((word) => text.includes(word));
