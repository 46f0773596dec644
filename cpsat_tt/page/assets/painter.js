// Painting times on a week grid. Each stroke goes to the server, which writes the cell and says what it holds.

import { choice, fill, h, plural, range } from "../../views/assets/dom.js";
import { ask, attempt, inTurn } from "./connection.js";
import { app } from "./state.js";
import { ARROWS, button, dialog, hint, row } from "./widgets.js";

export class Painter {
  /** `whose` is the kind and name of the row's subject, whose lessons are marked. */
  static open(cell, title, whose) {
    const show = async () => cell.place && new Painter(cell, title, whose, await ask("canvas", cell.place));
    return inTurn(() => attempt("That cannot be painted", show));
  }

  constructor(cell, title, whose, canvas) {
    this.cell = cell;
    this.whose = whose;
    this.canvas = canvas;
    this.semesters = "";
    this.weight = 1;
    this.stroke = null;
    this.strokes = Promise.resolve();
    const { days, slots } = canvas;
    const heading = (words, from, to) => button(words, () => this.paint(from, to), "whole");
    this.spots = days.map((_, day) => slots.map((_, slot) => this.spot(day, slot)));
    this.grid = h(
      "div",
      { class: "canvas", style: { "--days": days.length } },
      h("span"),
      days.map((name, day) => heading(name, [day, 0], [day, slots.length - 1])),
      slots.map((name, slot) => [heading(name, [0, slot], [days.length - 1, slot]), this.spots.map((own) => own[slot])]),
    );
    this.outcome = h("p", { "aria-live": "polite" });
    const listening = new AbortController();
    addEventListener("pointerup", () => this.lift(), listening);
    const words = "Click or drag to mark times, and again to free them. A day's name marks all of it. ● is a lesson.";
    const body = [hint(words), this.brushes(), h("div", { class: "lines" }, this.grid), this.outcome];
    dialog(title, body, "Done", null).then(() => listening.abort());
    this.draw();
  }

  brushes() {
    const { bySemester, weighted, layers } = this.canvas;
    const taught = (app.state.semesters ?? []).map(String);
    const sets = new Set([...(taught.length > 1 ? taught : []), ...layers.map((layer) => layer.semesters.join(", "))]);
    const options = [...sets].filter(Boolean).map((some) => [some, `Only semester ${some}`]);
    const choose = (semesters) => Object.assign(this, { semesters }).draw();
    const oninput = ({ target }) => {
      this.weight = Number(target.value) || 1;
    };
    return row(
      bySemester && options.length > 0 && h("label", null, "When", choice("When", [["", "All semesters"], ...options], "", choose)),
      weighted && h("label", null, "Weight", h("input", { type: "number", min: 0, step: "any", value: 1, oninput })),
    );
  }

  spot(day, slot) {
    const at = [day, slot];
    const onkeydown = (event) => {
      if (!ARROWS[event.key]) return;
      event.preventDefault();
      this.spots[day + ARROWS[event.key][0]]?.[slot + ARROWS[event.key][1]]?.focus();
    };
    const extend = (stroke) => Object.assign(this, { stroke }).draw();
    return h("button", {
      "aria-label": `${this.canvas.days[day]} ${this.canvas.slots[slot]}`,
      "data-repeats": true,
      onkeydown,
      onclick: () => this.paint(at, at), // a drag ends on another button, and so is no click
      onpointerdown: (event) => event.pointerType !== "touch" && event.button === 0 && extend([at, at]),
      onpointerenter: () => this.stroke && extend([this.stroke[0], at]),
    });
  }

  lift() {
    const { stroke } = this;
    this.stroke = null;
    if (stroke && String(stroke[0]) !== String(stroke[1])) this.paint(...stroke);
  }

  /** The days and slots of the rectangle between two corners. */
  static between(from, to) {
    const span = (axis) => range(Math.abs(to[axis] - from[axis]) + 1).map((n) => n + Math.min(from[axis], to[axis]));
    return span(0).flatMap((day) => span(1).map((slot) => [day, slot]));
  }

  /** The weights of the chosen semesters, or else of all the others. */
  weights(chosen = true) {
    const layers = this.canvas.layers.filter((layer) => (layer.semesters.join(", ") === this.semesters) === chosen);
    return new Map(layers.flatMap((layer) => layer.cells.map(([day, slot, weight]) => [`${day},${slot}`, weight])));
  }

  /** Marks the rectangle, or frees it if all of it is marked. Strokes wait for each other, to see what is. */
  paint(from, to) {
    const send = async () => {
      const [slots, weights] = [Painter.between(from, to), this.weights()];
      const weight = slots.every((at) => weights.get(String(at)) === this.weight) ? 0 : this.weight;
      const semesters = this.semesters.split(", ").filter(Boolean).map(Number);
      await this.cell.change("paint", { slots, weight, semesters }, ({ canvas }) => {
        this.canvas = canvas;
      });
      this.draw();
    };
    this.strokes = this.strokes.then(send);
  }

  draw() {
    const { timetable } = app.state;
    const [own, others] = [this.weights(), this.weights(false)];
    const under = new Set(this.stroke ? Painter.between(...this.stroke).map(String) : []);
    const isShown = ({ kind, name, semester }) =>
      kind === this.whose.kind && name === this.whose.name && [`${semester}`, ""].includes(this.semesters);
    const entries = (timetable?.subjects ?? []).filter(isShown).flatMap((subject) => subject.entries);
    const lessons = entries.map(([index]) => timetable.lessons[index]);
    const spotsOf = ({ day, slot, length }) => this.canvas.rowOfSlot.slice(slot, slot + length).map((row) => `${day},${row}`);
    const [taught, partial] = [new Set(lessons.flatMap(spotsOf)), new Set(this.canvas.partial.map(String))];
    for (const [day, slot] of Painter.between([0, 0], [this.spots.length - 1, this.spots[0].length - 1])) {
      const [spot, at] = [this.spots[day][slot], `${day},${slot}`];
      spot.setAttribute("aria-pressed", own.has(at));
      spot.className = `spot ${others.has(at) || partial.has(at) ? "elsewhen" : ""} ${under.has(at) ? "under" : ""}`;
      fill(spot, own.has(at) && (this.canvas.weighted ? `×${own.get(at)} ` : "✕ "), taught.has(at) && "●");
    }
    const failure = this.cell.place ? app.notice?.kind === "bad" && app.notice.lines[0] : "This row was removed in another tab.";
    const broken = timetable?.violations.length;
    this.outcome.className = `verdict ${failure || broken ? "bad" : "plain"}`;
    fill(this.outcome, failure || (broken ? `Saved. The timetable has ${plural(broken, "violation")}.` : "Saved as you paint."));
  }
}
