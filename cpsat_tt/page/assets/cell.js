// One cell of a table. What is typed into it stays there until the server has taken it, or it is given up.

import { h } from "../../views/assets/dom.js";
import { change } from "./connection.js";
import { Painter } from "./painter.js";
import { reasonOf } from "./pasting.js";
import { app, frame } from "./state.js";
import { arrange, sign } from "./widgets.js";

const LINE_BREAK = "↵"; // an input holds one line
const CARET_KEYS = ["ArrowLeft", "ArrowRight", "Home", "End", "F2"];
const BAD_REQUEST = 400;

/** The cells whose text was refused. */
export const unsaved = new Set();

export class Cell {
  /** A line is a row on the screen. Its `index` follows the row, and is null until the server has it. */
  constructor(view, line, column) {
    this.view = view;
    this.line = line;
    this.column = column;
    this.failure = null;
    this.isEdited = false; // as in a spreadsheet: once the caret is placed, a paste goes there
    const offer = () => this.input.setAttribute("list", "offers"); // until then the arrow keys are for moving
    const input = h("input", {
      autocomplete: "off",
      spellcheck: "false",
      onfocus: () => view.entered(this),
      onblur: () => this.left(),
      oninput: () => {
        offer();
        this.isEdited = true;
        this.show(this.input.value);
      },
      onpointerdown: () => {
        offer();
        this.isEdited = document.activeElement === this.input;
      },
      onkeydown: (event) => this.keyed(event),
      onpaste: (event) => this.pasted(event),
    });
    this.input = Object.assign(input, { saved: "", sending: 0 });
    this.brush = column.paint && sign("▦", "Paint", () => this.paint(), { class: "paint" });
    const onclick = ({ target }) => target.matches("td") && input.focus(); // in a tall row, below the input
    this.element = h("td", { onclick }, h("div", null, h("span", { class: "text" }, input), this.brush));
  }

  /** Where it is now, for a request. Null if its row is gone. */
  get place() {
    const row = this.view.rowOf(this.line);
    return row === null ? null : { sheet: this.view.title, row, key: this.column.key };
  }

  get words() {
    const { title, isSettings } = this.view;
    return [title, !isSettings && !this.line.isGone && `row ${this.line.number}`, this.column.title].filter(Boolean).join(", ");
  }

  get isPending() {
    return this.input.value !== this.input.saved || this.input.sending > 0 || this.failure !== null;
  }

  /** An input cannot wrap, so a cell shows a copy of its text until it is entered. */
  show(text) {
    if (this.input.value !== text) this.input.value = text;
    this.input.parentElement.dataset.text = text;
  }

  draw(text, remarks) {
    const { input, failure } = this;
    if (!this.isPending) {
      input.saved = text.replaceAll("\n", LINE_BREAK);
      this.show(input.saved);
    }
    const label = this.view.isSettings ? this.column.title : `${this.column.title}, row ${this.line.number}`;
    const said = failure ? [{ message: `Not saved: ${failure.reason}`, error: true }] : remarks;
    input.title = input.saved;
    input.readOnly = Boolean(app.job?.running);
    input.setAttribute("aria-label", label);
    input.setAttribute("aria-invalid", String(said.some((remark) => remark.error)));
    if (this.brush) this.brush.ariaLabel = `Paint ${label}`;
    const notes = said.map(({ message, error }) => h("small", { class: error ? "bad" : "warn" }, message));
    return arrange(this.element, this.element.firstChild, notes);
  }

  /** Asks for a change of this cell, wherever its row is by the time that the request's turn comes. */
  change(action, fields, after = (_answer) => {}) {
    let place = null;
    const body = () => {
      place = this.place;
      return place && { ...place, ...fields };
    };
    return change(action, body, (answer) => {
      this.view.written(this.line, place.row);
      after(answer);
    });
  }

  async save() {
    const { input } = this;
    if (this.line.isGone || (input.value === input.saved && !this.failure)) return;
    const { revision } = app.state;
    input.saved = input.value;
    input.sending += 1;
    this.view.begun(this.line);
    const refusal = await this.change("type", { text: input.value.replaceAll(LINE_BREAK, "\n") });
    input.sending -= 1;
    if (refusal) Object.assign(app, { notice: null, refused: false }); // it is said at the cell
    if (!this.line.isGone) this.fail(refusal && { reason: reasonOf(refusal), revision, mayPass: refusal.status !== BAD_REQUEST });
    this.saveIfItMayPass();
    frame.draw();
  }

  /** What was refused only because of another tab, the solver or a server that was away, is sent again. */
  saveIfItMayPass() {
    const { failure, input } = this;
    const isUntouched = !input.sending && input.value === input.saved;
    if (failure?.mayPass && failure.revision !== app.state.revision && isUntouched && !app.job?.running) this.save();
  }

  fail(failure) {
    this.failure = failure;
    if (failure) unsaved.add(this);
    else unsaved.delete(this);
    app.unsaved = [...unsaved].map((cell) => cell.words);
  }

  /** Its row is gone, and not by a hand in this tab. */
  orphaned() {
    if (this.isPending && this.input.value) this.fail({ reason: "its row was removed meanwhile" });
  }

  /** Gives up what was typed. The next drawing shows what the server has. */
  discard() {
    this.fail(null);
    this.show(this.input.saved);
  }

  left() {
    this.input.removeAttribute("list");
    if (!document.hasFocus()) return;
    this.isEdited = false;
    if (this.input.value !== this.input.saved) this.save();
  }

  keyed(event) {
    const { key, shiftKey } = event;
    const steps = this.input.hasAttribute("list") ? {} : { ArrowDown: 1, ArrowUp: -1 };
    const step = key === "Enter" ? (shiftKey ? -1 : 1) : steps[key];
    if (CARET_KEYS.includes(key)) this.isEdited = true;
    if (key === "Escape") {
      this.discard();
      frame.draw();
    }
    if (!step || event.isComposing) return;
    event.preventDefault();
    this.save();
    this.view.move(this, step);
  }

  /** A spreadsheet ends even one cell with a line break, or sends it as a table too. */
  pasted(event) {
    const [text, { input }] = [event.clipboardData.getData("text/plain"), this];
    const isSeveral = /\t|\n./.test(text) && !this.view.isSettings;
    const isCell = text.endsWith("\n") || event.clipboardData.getData("text/html").includes("<table");
    const isPlaced = this.isEdited || input.selectionStart !== input.selectionEnd;
    if (input.readOnly || !text || (!isSeveral && !isCell && isPlaced)) return;
    event.preventDefault();
    if (isSeveral) {
      this.discard();
      this.view.pasteFrom(this, text);
    } else {
      this.show(text.trim().replace(/\r?\n/g, LINE_BREAK));
      this.save();
    }
  }

  paint() {
    const { kind, rows, form } = this.view.sheet;
    const name = form === "list" && rows[this.line.index]?.[this.view.columns[0].key];
    if (!app.job?.running) Painter.open(this, [name, this.column.title].filter(Boolean).join(": "), { kind, name });
  }
}
