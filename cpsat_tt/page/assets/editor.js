// Taking a lesson or a meeting, and choosing its new start, by pointer or keyboard.
//
// The server says where it fits. A `view`, of usual.js or meetings.js, asks it, fills the panel and makes the move.

import { Browser } from "../../views/assets/browser.js";
import { lessonDetails } from "../../views/assets/details.js";
import { build, fill, h } from "../../views/assets/dom.js";
import { covers } from "../../views/assets/grids.js";
import { attempt } from "./connection.js";
import { effects, otherRooms } from "./moves.js";
import { app } from "./state.js";
import { ARROWS, isLocked } from "./widgets.js";

/** Whether a move leaves these lessons of its course at their times. */
export function staysWith(lessons, move) {
  const isSame = (lesson) => ["slot", "length", "weeks"].every((key) => lesson[key] === move[key]);
  return String(lessons.map(({ day }) => day)) === String(move.days) && lessons.every(isSame);
}

/** For each day, in order of time, the move that each start offers. Patterns may share one: it gets the present one, or one that fits and is most like it. */
function startsOf(moves, lessons, days) {
  const [lesson] = lessons;
  const unlikeness = (move) => (move.broken.length ? 4 : 0) + (move.length === lesson.length ? 0 : 2) + (move.weeks === lesson.weeks ? 0 : 1);
  const rank = (move) => (staysWith(lessons, move) ? -1 : unlikeness(move));
  const ranked = moves.toSorted((a, b) => rank(b) - rank(a));
  const on = (day) => new Map(ranked.filter((move) => move.days.includes(day)).map((move) => [move.slot, move]));
  return days.map((_, day) => [...on(day).values()].sort((a, b) => a.slot - b.slot));
}

const nearest = (moves, slot) => moves.toSorted((a, b) => Math.abs(a.slot - slot) - Math.abs(b.slot - slot))[0];
const indexOf = (block) => Number(block.dataset.lesson);

export class Editor {
  constructor() {
    this.browser = new Browser((grids) => this.decorate(grids));
    this.panel = h("section", { class: "panel box", "aria-label": "Lesson", hidden: true });
    this.preview = h("div", { "aria-live": "polite" });
    this.grids = [];
    this.view = null;
    this.proposed = null;
    this.selected = null; // {lesson, key, of}, and once they arrive, its `starts` and what the view has as alternatives
    addEventListener("pointermove", (event) => this.drag(event));
    addEventListener("pointerup", (event) => this.drop(event));
    addEventListener("keydown", (event) => this.press(event));
  }

  show(view) {
    this.view = view;
    this.browser.element.setAttribute("aria-busy", String(view.revision !== app.state.revision));
    this.browser.show(view.instance, view.timetable);
    if (!this.awaited || this.awaited.of === view.key) return;
    const { key, isWanted } = this.awaited;
    this.awaited = null;
    queueMicrotask(() => this.block({ lesson: view.timetable.lessons.findIndex(isWanted), key })?.focus({ preventScroll: true }));
  }

  /** Gives the keyboard to such a lesson, in the selected one's grid, once another view is shown. */
  focusNext(isWanted) {
    this.awaited = { key: this.selected?.key, of: this.view.key, isWanted };
  }

  /** Escape lets go of the lesson, and P pins the one that is selected or has the keyboard. */
  press({ key, target, ctrlKey, metaKey, altKey, repeat }) {
    if (!this.browser.element.isConnected || target.closest("dialog")) return;
    if (key === "Escape" && this.selected) this.close();
    if (key.toLowerCase() !== "p" || ctrlKey || metaKey || altKey || repeat || target.matches("input, select, textarea") || isLocked()) return;
    const block = target.closest(".grids .lesson");
    const chosen = block ? { lesson: indexOf(block), key: this.parts.find((grid) => grid.contains(block)).key } : this.selected;
    if (chosen) this.view.pin?.(this, chosen);
  }

  decorate(grids) {
    this.grids = grids;
    for (const grid of this.parts) {
      for (const block of grid.querySelectorAll(".lesson")) {
        const choose = () => this.select(indexOf(block), grid.key);
        const onpointerdown = ({ x, y, pointerType, button }) => {
          const { top, height } = block.getBoundingClientRect();
          const below = Math.floor(((y - top) / height) * this.view.timetable.lessons[indexOf(block)].length);
          this.held = pointerType === "touch" || button !== 0 || !grid.week ? null : { choose, x, y, below, dragging: false };
        };
        const onkeydown = (event) => {
          if (!["Enter", " "].includes(event.key)) return;
          event.preventDefault();
          choose();
        };
        build(block, { tabindex: 0, role: "button", onclick: choose, onkeydown, onpointerdown }, [...block.childNodes]);
      }
    }
    if (this.selected?.of !== this.view.key || this.view.revision !== app.state.revision) this.selected = null;
    this.draw();
  }

  /** In the table of a day, a lesson has no week to be dragged in, and is moved from the panel's lists. */
  get parts() {
    return this.browser.byDay ? [this.browser.grids] : this.grids;
  }

  get grid() {
    return this.grids.find((grid) => grid.key === this.selected?.key);
  }

  block({ lesson, key }) {
    return this.parts.find((grid) => grid.key === key)?.querySelector(`[data-lesson="${lesson}"]`);
  }

  /** All that the selected block says, some of which its grid may have no room for. */
  details() {
    const block = this.block(this.selected);
    return block && lessonDetails(block);
  }

  select(lesson, key) {
    const { view } = this;
    if (isLocked() || view.revision !== app.state.revision) return;
    const selected = { lesson, key, of: view.key };
    const { day, slot } = view.timetable.lessons[lesson];
    const takeLate = (more) => {
      Object.assign(selected, more);
      if (this.selected === selected) this.drawPanel();
    };
    this.selected = selected;
    fill(this.preview);
    this.loading = attempt("That lesson could not be taken", async () => {
      const { later, ...alternatives } = await view.alternatives(lesson);
      later?.then(takeLate, () => {}); // the state has moved on, and the next poll says so
      if (this.selected !== selected) return;
      Object.assign(selected, alternatives, { starts: startsOf(alternatives.times, view.moving(lesson), view.instance.days) });
      this.draw();
      this.target(day, slot)?.focus({ preventScroll: true });
    });
  }

  close() {
    const block = this.selected && this.block(this.selected);
    this.selected = null;
    this.draw();
    block?.focus({ preventScroll: true });
  }

  target(day, slot) {
    return this.grid?.querySelector(`.target[data-at="${day} ${slot}"]`);
  }

  draw() {
    for (const grid of this.parts) {
      for (const target of grid.querySelectorAll(".target, .landing")) target.remove();
      for (const block of grid.querySelectorAll(".selected")) block.classList.remove("selected");
    }
    this.drawPanel();
    if (!this.selected?.starts) return;
    for (const { index } of this.view.moving(this.selected.lesson)) this.block({ ...this.selected, lesson: index })?.classList.add("selected");
    this.grid?.week.append(...this.selected.starts.flatMap((moves, day) => moves.map((_, position) => this.targetFor(day, position))));
  }

  drawPanel() {
    this.panel.hidden = !this.selected?.starts;
    if (!this.panel.hidden) fill(this.panel, h("div", null, this.view.panel(this)), this.preview);
  }

  /** Says what a move would do, and outlines where its lessons would be. */
  propose(move, words, confirm = null) {
    this.proposed = move;
    fill(this.preview, h("h3", null, `To ${words}`), effects(move), confirm);
    for (const outline of this.grid?.querySelectorAll(".landing") ?? []) outline.remove();
    this.grid?.week.append(...move.days.map((day) => h("div", { class: "landing", style: this.grid.cell(day, move.slot, move.length) })));
  }

  /** Of some blocks, the lesson of the first that is in the selected one's way at a time, if any is. */
  inTheWay(blocks, isThere = (_lesson) => true) {
    const own = this.view.moving(this.selected.lesson).map(({ index }) => index);
    const { lessons } = this.view.timetable;
    return blocks.map(indexOf).find((index) => !own.includes(index) && !lessons[index].gone && isThere(lessons[index])) ?? null;
  }

  /** A pattern's target reaches to the next one, since its starts are few and its slots may be thin. */
  targetFor(day, position) {
    const { view, selected } = this;
    const { starts } = selected;
    const [move, next] = starts[day].slice(position, position + 2);
    const isPattern = view.instance.courses[move.course].hasPatterns;
    const length = isPattern ? Math.min(move.length, (next?.slot ?? Infinity) - move.slot) : 1;
    const fits = move.broken.length === 0;
    const show = () => this.propose(move, view.placeOf(move) + otherRooms(view.instance, view.timetable.lessons[selected.lesson], move));
    const onkeydown = (event) => {
      const [days, steps] = ARROWS[event.key] ?? [];
      if (days === undefined) return;
      event.preventDefault();
      let other = day + days;
      while (starts[other]?.length === 0) other += days;
      const goal = days ? nearest(starts[other] ?? [], move.slot) : starts[day][position + steps];
      this.target(other, goal?.slot)?.focus();
    };
    const take = (droppedOn = null) => {
      const covering = this.inTheWay([...this.grid.querySelectorAll(".lesson")], (other) => other.day === day && covers(other, move.slot));
      view.move(this, move, day, droppedOn ?? covering);
    };
    const target = h(
      "button",
      {
        class: fits ? "target fits" : "target",
        style: this.grid.cell(day, move.slot, length),
        "data-at": `${day} ${move.slot}`,
        "aria-label": `${view.placeOf(move)}: ${fits ? "fits" : "breaks a rule"}`,
        onfocus: show,
        onpointermove: () => this.held || this.proposed === move || show(),
        onclick: (event) => event.detail > 1 || take(), // the second half of a double click chooses nothing
        onkeydown,
      },
      isPattern ? (fits ? "✓" : "✕") : fits && !view.instance.minutes && "✓",
    );
    return Object.assign(target, { take });
  }

  /** Those of the selected lesson's grid. @returns {any[]} */
  elementsUnder({ x, y }, selector) {
    return document.elementsFromPoint(x, y).filter((element) => element.matches(selector) && this.grid?.contains(element));
  }

  /** Where the dragged lesson would start: it was taken `below` slots under its top. */
  targetUnder(event, below) {
    const [cell] = this.elementsUnder(event, ".cell");
    if (!cell) return undefined;
    const [[day, first], { top, height }] = [cell.dataset.at.split(" ").map(Number), cell.getBoundingClientRect()];
    const slot = Math.max(0, first + Math.min(cell.dataset.length - 1, Math.floor(((event.y - top) / height) * cell.dataset.length)) - below);
    const move = nearest(this.selected.starts?.[day] ?? [], slot);
    return move && Math.abs(move.slot - slot) < move.length ? this.target(day, move.slot) : undefined;
  }

  drag(event) {
    const { held } = this;
    this.panel.classList.toggle("above", Boolean(held?.dragging) && event.y > innerHeight / 2);
    if (held?.dragging) this.targetUnder(event, held.below)?.focus({ preventScroll: true });
    else if (held && Math.hypot(event.x - held.x, event.y - held.y) > 6) {
      held.dragging = true;
      document.body.classList.add("dragging");
      held.choose();
    }
  }

  async drop(event) {
    const { held } = this;
    this.held = null;
    if (!held?.dragging) return;
    await this.loading;
    this.targetUnder(event, held.below)?.take(this.inTheWay(this.elementsUnder(event, ".lesson")));
    document.body.classList.remove("dragging");
  }
}
