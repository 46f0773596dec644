// One table of the data. The server sends its columns and reads its cells; this only shows text and sends it back.
// Its elements are kept from one state to the next and follow their rows, so that typing goes on while anything changes.

import { fill, h, plural, range, searchable } from "../../views/assets/dom.js";
import { Cell } from "./cell.js";
import { change } from "./connection.js";
import { pasteUntilTaken } from "./pasting.js";
import { digest, follower, matching } from "./rows.js";
import { app } from "./state.js";
import { arrange, button, hint, sign } from "./widgets.js";

const PAGE = 50;
const MOST_ADDED = 300; // rows, at a click

/** A row on the screen. */
class Line {
  constructor(index) {
    this.index = index;
    this.number = 0; // as shown
    this.isGone = false;
    this.cells = new Map();
    this.element = h("tr");
    this.parts = null;
  }

  get isInUse() {
    return [...this.cells.values()].some((cell) => cell.isPending || cell.input === document.activeElement);
  }
}

export class SheetView {
  constructor(title) {
    this.title = title;
    this.query = "";
    this.most = PAGE;
    this.everyColumn = false;
    this.known = this.sheet.rows; // which the indices below are of
    this.isSettings = this.sheet.form === "settings";
    this.lines = new Map(); // by index
    this.fresh = [new Line(null)]; // those that the server does not have yet; the last is the one marked +
    this.shown = [];
    this.columns = [];
    this.touched = new Set(); // rows that stay in sight, whatever the search
    this.selected = new Set();
    this.lastTicked = null;
    this.opened = new Set(); // columns that stay in sight, though they are empty
    this.remarks = new Map();
    const oninput = ({ target }) => {
      this.touched.clear();
      this.selected.clear();
      this.redraw({ query: searchable(target.value), most: PAGE });
    };
    this.search = h("input", { type: "search", placeholder: "Search", "aria-label": `Search ${title}`, oninput });
    this.tickAll = h("input", { type: "checkbox", "aria-label": "Select all rows", onclick: () => this.tickedAll() });
    this.corner = h("td", null, h("label", null, this.tickAll));
    this.bar = h("div", { class: "bar" });
    this.head = h("tr");
    this.body = h("tbody");
    this.foot = h("div");
    this.note = h("p", { class: "note muted" });
    this.offers = h("datalist", { id: "offers" });
    const table = h("table", { "aria-label": title }, !this.isSettings && h("thead", null, this.head), this.body);
    const parts = [this.bar, h("div", { class: "sheet" }, table, this.foot), this.note, this.offers];
    this.element = h("div", { class: `sheet-of-${this.sheet.form}` }, parts);
  }

  /** Undefined for a table that is there only while it has rows. */
  get sheet() {
    return app.state.tables?.sheets.find((sheet) => sheet.title === this.title);
  }

  get isPending() {
    return [...this.lines.values(), ...this.fresh].some((line) => line.isInUse);
  }

  /** Brings all indices up to the state, in which rows may have come and gone. */
  follow() {
    const rows = this.sheet?.rows ?? [];
    if (rows === this.known || this.isSettings) return;
    const now = follower(this.known, rows, this.columns[0]?.key);
    const staying = (indices) => new Set([...indices].map(now).filter((index) => index !== undefined));
    const lines = [...this.lines.values()];
    this.known = rows;
    this.touched = staying(this.touched);
    this.selected = staying(this.selected);
    this.lines.clear();
    for (const line of lines) {
      line.index = now(line.index);
      line.isGone = line.index === undefined;
      if (line.isGone) for (const cell of line.cells.values()) cell.orphaned();
      else this.lines.set(line.index, line);
    }
  }

  /** For a request: the row after the last is a new one. */
  rowOf(line) {
    this.follow();
    return line.isGone ? null : (line.index ?? this.known.length);
  }

  /** Once the line marked + has something to save, the next name goes into another. */
  begun(line) {
    if (line === this.fresh.at(-1)) this.fresh.push(new Line(null));
  }

  /** A new line has become this row, unless what was written came to nothing. */
  written(line, row) {
    this.follow();
    if (line.index !== null || row >= this.known.length) return;
    this.begun(line);
    line.index = row;
    this.fresh = this.fresh.filter((other) => other !== line);
    this.lines.set(row, line);
    this.touched.add(row);
  }

  redraw(changes) {
    Object.assign(this, changes).draw();
  }

  draw() {
    const { sheet } = this;
    this.follow();
    this.remarks = Map.groupBy(
      app.state.tables.remarks.filter(({ at }) => at?.sheet === this.title),
      ({ at }) => `${at.row} ${at.key}`,
    );
    for (const [{ at }] of this.remarks.values()) this.opened.add(at.key);
    for (const column of sheet.columns) if (column.usual) this.opened.add(column.key);
    this.columns = sheet.columns.filter((column) => this.everyColumn || this.opened.has(column.key));
    if (sheet.form === "grid") fill(this.note, sheet.columns[0].note);
    if (this.isSettings) this.drawSettings();
    else this.drawRows(sheet);
    this.drawBar(sheet);
  }

  drawBar({ columns, kind, form }) {
    const running = Boolean(app.job?.running);
    const hidden = columns.filter((column) => !this.opened.has(column.key)).length;
    const noun = this.isSettings ? "setting" : "column";
    const toggle = () => this.redraw({ everyColumn: !this.everyColumn });
    const removal = () => this.remove(() => [...this.selected]);
    arrange(
      this.bar,
      form === "list" && button(`Add a ${kind ?? "row"}`, () => this.enter(this.fresh.at(-1)), null, running),
      !this.isSettings && button("Paste rows…", () => this.pasteRows(), null, running),
      hidden > 0 && button(this.everyColumn ? `Fewer ${noun}s` : plural(hidden, `more ${noun}`), toggle),
      this.selected.size > 0 && button(`Remove ${plural(this.selected.size, "selected row")}`, removal, "primary", running),
      form === "list" && this.search,
    );
  }

  drawSettings() {
    const line = this.lineAt(0);
    line.parts ??= new Map();
    const setting = (column) => {
      const made = () => h("tr", null, h("th", { scope: "row" }, column.title, h("small", null, column.note)));
      const element = kept(line.parts, column.key, made);
      return arrange(element, element.firstChild, this.drawCell(line, column));
    };
    arrange(this.body, this.columns.map(setting));
  }

  drawRows({ rows }) {
    const found = matching(rows, this.query);
    const inUse = [...this.lines.values()].filter((line) => line.isInUse).map((line) => line.index);
    const indices = new Set([...found.slice(0, this.most), ...this.touched, ...inUse]);
    this.fresh = this.fresh.filter((line) => line.isInUse || line === this.fresh.at(-1));
    this.shown = [...[...indices].sort((a, b) => a - b).map((index) => this.lineAt(index)), ...this.fresh];
    const heading = ({ key, title, note, paint }) => {
      const longest = Math.max(digest(rows).longest[key] ?? 0, 3) + (paint ? 7 : 1);
      return h("th", { scope: "col", title: note, style: { "--letters": Math.min(32, longest) } }, title);
    };
    this.tickAll.checked = found.length > 0 && found.every((index) => this.selected.has(index));
    this.tickAll.disabled = found.length === 0 || this.sheet.form === "grid";
    arrange(this.head, this.corner, this.columns.map(heading), h("td", { class: "tools" }));
    arrange(this.body, this.shown.map((line) => this.drawLine(line)));
    const left = found.filter((index) => !indices.has(index)).length;
    const more = () => this.redraw({ most: this.most + Math.min(2 * this.most, MOST_ADDED) });
    fill(this.foot, left > 0 && button(`Show more (${left.toLocaleString("en")} left)`, more), this.query && !found.length && hint("No row matches."));
  }

  lineAt(index) {
    return kept(this.lines, index, () => new Line(index));
  }

  partsOf(line) {
    const here = () => (this.rowOf(line) === null ? [] : [line.index]);
    const above = () => (here().length ? { sheet: this.title, row: line.index } : null);
    const tick = h("input", { type: "checkbox", onclick: (event) => this.ticked(line, event.shiftKey) });
    const number = h("span");
    const remove = sign("✕", "Remove", () => this.remove(here));
    const insert = this.sheet.form === "grid" && sign("+", "Add a row above", () => change("insert", above));
    const label = h("th", { scope: "row" }, h("label", null, tick, number));
    return { tick, number, remove, insert, label, tools: h("td", { class: "tools" }, insert, remove) };
  }

  drawLine(line) {
    line.parts ??= this.partsOf(line);
    line.number = (line.index ?? this.known.length + this.fresh.indexOf(line)) + 1;
    const { tick, number, remove, insert, label, tools } = line.parts;
    const isNew = line.index === null;
    line.element.className = isNew ? "new" : "";
    fill(number, isNew ? "+" : line.number);
    tick.checked = this.selected.has(line.index);
    for (const [control, words] of [[tick, "Select row"], [remove, "Remove row"], [insert, "Add a row above"]]) {
      if (control) Object.assign(control, { ariaLabel: `${words} ${line.number}`, disabled: isNew || Boolean(app.job?.running) });
    }
    return arrange(line.element, label, this.columns.map((column) => this.drawCell(line, column)), tools);
  }

  drawCell(line, column) {
    const cell = kept(line.cells, column.key, () => new Cell(this, line, column));
    return cell.draw(this.sheet.rows[line.index]?.[column.key] ?? "", this.remarks.get(`${line.index} ${column.key}`) ?? []);
  }

  /** With Shift, all the rows since the last one that was ticked. */
  ticked(line, isRange) {
    const anchor = isRange && this.shown.includes(this.lastTicked) ? this.lastTicked : line;
    const ends = [this.shown.indexOf(line), this.shown.indexOf(anchor)];
    const way = line.parts.tick.checked ? "add" : "delete";
    for (const { index } of this.shown.slice(Math.min(...ends), Math.max(...ends) + 1)) this.selected[way](index);
    this.redraw({ lastTicked: line });
  }

  /** All that the search finds, in sight or not. */
  tickedAll() {
    this.redraw({ selected: new Set(this.tickAll.checked ? matching(this.known, this.query) : []) });
  }

  remove(indices) {
    return change("remove", () => {
      this.follow();
      const rows = indices();
      for (const row of rows) for (const cell of this.lines.get(row)?.cells.values() ?? []) cell.discard();
      return rows.length ? { sheet: this.title, rows } : null;
    });
  }

  entered({ line, column }) {
    const { title, note, choices, names } = this.sheet.columns.find(({ key }) => key === column.key);
    const { tables } = app.state;
    if (line.index !== null) this.touched.add(line.index);
    this.opened.add(column.key);
    fill(this.note, this.sheet.form === "list" && h("strong", null, `${title}: `), !this.isSettings && note);
    const offered = choices.length ? choices : (tables.names[names] ?? []);
    fill(this.offers, offered.map((value) => h("option", { value }, choices.length > 0 && tables.meanings[value])));
  }

  /** To the cell below or above. A new row is begun at its first cell. */
  move({ line, column }, step) {
    if (line.index === null) this.draw();
    const next = this.isSettings ? line : this.shown[this.shown.indexOf(line) + step];
    const at = this.columns.findIndex(({ key }) => key === column.key);
    const inRow = next === this.fresh.at(-1) ? 0 : at;
    const key = this.columns[this.isSettings ? at + step : inRow]?.key;
    if (next && key) this.enter(next, key);
  }

  focus(index, key) {
    this.follow();
    const isSaved = index < this.known.length;
    if (isSaved) this.touched.add(index);
    const line = isSaved ? this.lineAt(index) : this.fresh[index - this.known.length];
    this.enter(line ?? this.fresh.at(-1), key);
  }

  enter(line, key = this.columns[0].key) {
    this.opened.add(key);
    if (!line.cells.get(key)?.element.isConnected) this.draw();
    const { input } = line.cells.get(key);
    input.focus({ preventScroll: true });
    input.select();
    input.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** Several cells go over the columns in sight, and over the rows that the search finds, from this cell on. */
  pasteFrom({ line, column, words }, text) {
    const keys = this.columns.map(({ key }) => key);
    const over = () => {
      const first = this.rowOf(line);
      const rows = new Set([...matching(this.known, this.query), ...this.touched]);
      return first === null ? null : [...rows].filter((index) => index >= first).sort((a, b) => a - b);
    };
    const send = (sent) => this.paste(sent, over, keys.slice(keys.indexOf(column.key)));
    return pasteUntilTaken(`Paste into ${this.title}`, `These cells go into the table from ${words} on.`, send, text);
  }

  pasteRows() {
    const words = [
      "Copy rows in a spreadsheet, best with their titles, and paste them here.",
      `Without titles, the columns are taken to be: ${this.columns.map((column) => column.title).join(", ")}.`,
      this.sheet.kind ? `A row that names an existing ${this.sheet.kind} changes that one.` : "",
    ];
    const send = (text) => this.paste(text, () => [], this.columns.map(({ key }) => key));
    return pasteUntilTaken(`Paste rows into ${this.title}`, words.join(" "), send);
  }

  paste(text, over, keys) {
    let count = 0;
    const body = () => {
      const rows = over();
      count = this.sheet.rows.length;
      return rows && { sheet: this.title, text, rows, keys };
    };
    const showNew = () => {
      this.follow();
      for (const n of range(PAGE)) if (count + n < this.known.length) this.touched.add(count + n);
    };
    return change("paste", body, showNew);
  }
}

function kept(elements, key, make) {
  return elements.get(key) ?? elements.set(key, make()).get(key);
}
