// One table of the data. The server sends its columns and reads its cells; this only shows text and sends it back.
// Its elements are kept from one state to the next, so that typing goes on while a change is being saved.

import { fill, h, range, searchable } from "../../views/assets/dom.js";
import { change } from "./connection.js";
import { Painter } from "./painter.js";
import { app } from "./state.js";
import { arrange, button, dialog, hint, sign } from "./widgets.js";

const LINE_BREAK = "↵"; // an input holds one line

/** An input cannot wrap, so a cell shows a copy of its text until it is entered. */
function setText(input, text) {
  if (input.value !== text) input.value = text;
  input.parentElement.dataset.text = text;
}

/** What is worked out once from a table's rows, of which there may be 100,000. */
const digests = new WeakMap();

function digest(rows) {
  if (!digests.has(rows)) {
    const longest = {};
    for (const row of rows) for (const key in row) longest[key] = Math.max(longest[key] ?? 0, row[key].length);
    digests.set(rows, { longest, texts: null });
  }
  return digests.get(rows);
}

function matching(rows, query) {
  if (!query) return range(rows.length);
  const known = new Map();
  const plain = (text) => known.get(text) ?? known.set(text, searchable(text)).get(text);
  const texts = (digest(rows).texts ??= rows.map((row) => Object.values(row).map(plain).join("\n")));
  return range(rows.length).filter((index) => texts[index].includes(query));
}

export class SheetView {
  static PAGE = 50;
  static MOST_ADDED = 300; // rows, at a click
  static MOST_SHOWN = 20_000; // characters of pasted rows, beyond which a text area is slow

  constructor(title) {
    Object.assign(this, { title, query: "", most: SheetView.PAGE, everyColumn: false });
    this.rows = new Map(); // the elements, by the row's index
    this.cells = new Map(); // and by index and key
    this.touched = new Set(); // rows that stay in sight, whatever the search
    this.opened = new Set(); // and columns, though they are empty
    const oninput = ({ target }) => {
      this.touched.clear();
      Object.assign(this, { query: searchable(target.value), most: SheetView.PAGE }).draw();
    };
    this.search = h("input", { type: "search", placeholder: "Search", "aria-label": `Search ${title}`, oninput });
    [this.bar, this.head, this.body] = [h("div", { class: "bar" }), h("thead"), h("tbody")];
    [this.note, this.foot] = [h("p", { class: "note muted" }), h("div")];
    this.offers = h("datalist", { id: "offers" });
    const table = h("div", { class: "sheet" }, h("table", { "aria-label": title }, this.head, this.body), this.foot);
    this.element = h("div", null, this.bar, table, this.note, this.offers);
  }

  get sheet() {
    return app.state.tables.sheets.find((sheet) => sheet.title === this.title);
  }

  draw() {
    const { sheet } = this;
    this.remarks = Map.groupBy(
      app.state.tables.remarks.filter(({ at }) => at?.sheet === this.title),
      ({ at }) => `${at.row} ${at.key}`,
    );
    for (const [{ at }] of this.remarks.values()) this.opened.add(at.key);
    for (const column of sheet.columns) if (column.usual) this.opened.add(column.key);
    this.columns = sheet.columns.filter((column) => this.everyColumn || this.opened.has(column.key));
    if (sheet.form === "grid") fill(this.note, sheet.columns[0].note);
    this.element.className = `sheet-of-${sheet.form}`;
    if (sheet.form === "settings") this.drawSettings();
    else this.drawRows(sheet);
  }

  drawSettings() {
    this.order = [0];
    const line = (column) => {
      const element = this.kept(this.rows, column.key, () => h("tr"));
      element.label ??= h("th", { scope: "row" }, column.title, h("small", null, column.note));
      return arrange(element, element.label, this.cell(0, column));
    };
    arrange(this.body, this.columns.map(line));
  }

  drawRows({ rows, columns, kind, form }) {
    const found = matching(rows, this.query);
    const shown = new Set([...found.slice(0, this.most), ...this.touched]);
    this.order = [...[...shown].filter((index) => index < rows.length).sort((a, b) => a - b), rows.length];
    const heading = ({ key, title, note, paint }) => {
      const longest = Math.max(digest(rows).longest[key] ?? 0, 3) + (paint ? 7 : 1);
      return h("th", { scope: "col", title: note, style: { "--letters": Math.min(32, longest) } }, title);
    };
    fill(this.head, h("tr", null, h("td"), this.columns.map(heading), h("td", { class: "tools" })));
    arrange(this.body, this.order.map((index) => this.row(index)));

    const running = Boolean(app.job?.running);
    const hidden = columns.filter((column) => !this.opened.has(column.key)).length;
    const toggle = () => Object.assign(this, { everyColumn: !this.everyColumn }).draw();
    arrange(
      this.bar,
      form === "list" && button(`Add a ${kind ?? "row"}`, () => this.focus(this.sheet.rows.length), null, running),
      button("Paste rows…", () => this.askForRows(), null, running),
      hidden > 0 && button(this.everyColumn ? "Fewer columns" : `${hidden} more columns`, toggle),
      form === "list" && this.search,
    );
    const left = found.filter((index) => !shown.has(index)).length;
    const more = () => Object.assign(this, { most: this.most + Math.min(2 * this.most, SheetView.MOST_ADDED) }).draw();
    fill(this.foot, left > 0 && button(`Show more (${left.toLocaleString("en")} left)`, more), this.query && !found.length && hint("No row matches."));
  }

  kept(elements, key, make) {
    return elements.get(key) ?? elements.set(key, make()).get(key);
  }

  row(index) {
    const at = { sheet: this.title, row: index };
    const element = this.kept(this.rows, index, () => {
      const remove = sign("✕", `Remove row ${index + 1}`, () => change("remove", at, () => this.touched.clear()));
      const insert = this.sheet.form === "grid" && sign("+", `Add a row above ${index + 1}`, () => change("insert", at));
      return Object.assign(h("tr"), { label: h("th", { scope: "row" }), tools: h("td", { class: "tools" }, insert, remove) });
    });
    const isNew = index === this.sheet.rows.length;
    element.className = isNew ? "new" : "";
    fill(element.label, isNew ? "+" : index + 1);
    for (const tool of element.tools.children) tool.disabled = isNew || Boolean(app.job?.running);
    return arrange(element, element.label, this.columns.map((column) => this.cell(index, column)), element.tools);
  }

  cell(index, column) {
    const element = this.kept(this.cells, `${index} ${column.key}`, () => this.newCell(index, column));
    const { input } = element;
    const remarks = this.remarks.get(`${index} ${column.key}`) ?? [];
    if (!input.sending && input.value === input.saved) {
      input.saved = (this.sheet.rows[index]?.[column.key] ?? "").replaceAll("\n", LINE_BREAK);
      setText(input, input.saved);
    }
    Object.assign(input, { title: input.saved, readOnly: Boolean(app.job?.running) });
    input.setAttribute("aria-invalid", remarks.some((remark) => remark.error));
    const says = remarks.map(({ message, error }) => h("small", { class: error ? "bad" : "warn" }, message));
    return arrange(element, element.firstChild, says);
  }

  newCell(index, column) {
    const at = { sheet: this.title, row: index, key: column.key };
    const place = this.sheet.form === "settings" ? column.title : `${column.title}, row ${index + 1}`;
    const offer = () => input.setAttribute("list", "offers"); // until then the arrow keys are for moving
    const input = h("input", {
      "aria-label": place,
      autocomplete: "off",
      spellcheck: "false",
      onfocus: () => this.entered(index, column.key),
      onblur: () => (input.removeAttribute("list"), this.save(input, at)),
      oninput: () => (offer(), setText(input, input.value)),
      onpointerdown: offer,
      onkeydown: (event) => this.keyed(event, at),
      onpaste: (event) => this.pasted(event, at),
    });
    Object.assign(input, { saved: "", sending: 0 });
    const paint = column.paint && sign("▦", `Paint ${place}`, () => this.paint(at, column), { class: "paint" });
    const onclick = ({ target }) => target.matches("td") && input.focus(); // in a tall row, below the input
    return Object.assign(h("td", { onclick }, h("div", null, h("span", { class: "text" }, input), paint)), { input });
  }

  entered(index, key) {
    const { title, note, choices, names } = this.sheet.columns.find((column) => column.key === key);
    const { tables } = app.state;
    this.touched.add(index);
    this.opened.add(key);
    fill(this.note, this.sheet.form === "list" && h("strong", null, `${title}: `), this.sheet.form !== "settings" && note);
    const offered = choices.length ? choices : (tables.names[names] ?? []);
    fill(this.offers, offered.map((value) => h("option", { value }, choices.length > 0 && tables.meanings[value])));
  }

  /** Whatever comes of it, the cell then shows what the server has. */
  async save(input, at) {
    if (input.value === input.saved || !document.hasFocus()) return;
    input.saved = input.value;
    input.sending += 1;
    await change("type", { ...at, text: input.value.replaceAll(LINE_BREAK, "\n") });
    input.sending -= 1;
    if (this.sheet) this.draw();
  }

  async keyed(event, at) {
    const { key, shiftKey, target: input } = event;
    const steps = input.list ? {} : { ArrowDown: 1, ArrowUp: -1 };
    const step = key === "Enter" ? (shiftKey ? -1 : 1) : steps[key];
    if (key === "Escape") setText(input, input.saved);
    if (!step || event.isComposing) return;
    event.preventDefault();
    const isList = this.sheet.form !== "settings";
    const next = isList ? this.order[this.order.indexOf(at.row) + step] : 0;
    const column = isList ? at : this.columns[this.columns.findIndex((each) => each.key === at.key) + step];
    if (next === undefined || !column) await this.save(input, at);
    else this.focus(next, column.key);
  }

  focus(index, key = this.columns[0].key) {
    this.touched.add(index);
    this.opened.add(key);
    if (!this.cells.get(`${index} ${key}`)?.isConnected) this.draw();
    const { input } = this.cells.get(`${index} ${key}`);
    input.focus({ preventScroll: true });
    input.select();
    input.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  paint(at, column) {
    const { kind, rows, form } = this.sheet;
    const name = form === "list" && rows[at.row]?.[this.columns[0].key];
    if (!app.job?.running) Painter.open(at, [name, column.title].filter(Boolean).join(": "), { kind, name });
  }

  /** Several cells go over the rows and columns that are in sight, from this cell on. */
  pasted(event, at) {
    const text = event.clipboardData.getData("text/plain");
    if (!/\t|\n./.test(text) || this.sheet.form === "settings") return;
    event.preventDefault();
    setText(event.target, event.target.saved);
    const keys = this.columns.map((column) => column.key);
    this.paste(text, this.order.slice(this.order.indexOf(at.row), -1), keys.slice(keys.indexOf(at.key)));
  }

  paste(text, rows, keys) {
    const before = this.sheet.rows.length;
    const showNew = () => range(SheetView.PAGE).forEach((n) => this.touched.add(before + n));
    return change("paste", { sheet: this.title, text, rows, keys }, showNew);
  }

  async askForRows() {
    let whole = null;
    const onpaste = (event) => {
      const text = event.clipboardData.getData("text/plain");
      if (text.length <= SheetView.MOST_SHOWN && !whole) return;
      event.preventDefault();
      const lines = text.trimEnd().split("\n");
      whole = text;
      area.value = [...lines.slice(0, 6), `… ${lines.length.toLocaleString("en")} lines in all`].join("\n");
      area.readOnly = true;
    };
    const area = h("textarea", { rows: 8, wrap: "off", "aria-label": "Rows", onpaste });
    const words = [
      "Copy rows in a spreadsheet, best with their titles, and paste them here.",
      `Without titles, the columns are taken to be: ${this.columns.map((column) => column.title).join(", ")}.`,
      this.sheet.kind ? `A row that names an existing ${this.sheet.kind} changes that one.` : "",
    ];
    const isWanted = await dialog(`Paste rows into ${this.title}`, [hint(words.join(" ")), area], "Add the rows");
    if (isWanted) this.paste(whole ?? area.value, [], this.columns.map((column) => column.key));
  }
}
