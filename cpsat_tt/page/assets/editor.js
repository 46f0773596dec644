// Moving a lesson, or a course with patterns as a whole, by pointer or keyboard. The server says where it fits and what a move costs.

import { Browser } from "../../views/assets/browser.js";
import { build, choice, fill, h, list, plural, range } from "../../views/assets/dom.js";
import { courseTitle } from "../../views/assets/grids.js";
import { lessonsOf, meetings } from "../../views/assets/sections.js";
import { ask, attempt, change } from "./connection.js";
import { app } from "./state.js";
import { ARROWS, button, hint, isLocked, row, signed } from "./widgets.js";

/** A lesson goes by its start, and a pattern by all its meetings. */
function placeOf(move) {
  const { instance } = app.state;
  if (instance.courses[move.course].hasPatterns) return meetings(instance, move.days.map((day) => ({ ...move, day })));
  return `${instance.days[move.day]} ${instance.slots[move.slot]}`;
}

/** Whether a move leaves these lessons of its course at their times. */
function staysWith(lessons, move) {
  const isSame = (lesson) => ["slot", "length", "weeks"].every((key) => lesson[key] === move[key]);
  return String(lessons.map(({ day }) => day)) === String(move.days) && lessons.every(isSame);
}

/** For each day, in order of time, the move that each start offers. Patterns may share one: it gets the present one, or one that fits and is most like it. */
function startsOf(moves, lessons, days) {
  const [lesson] = lessons;
  const rank = (move) => (staysWith(lessons, move) ? -1 : 4 * (move.broken.length > 0) + 2 * (move.length !== lesson.length) + (move.weeks !== lesson.weeks));
  const ranked = moves.toSorted((a, b) => rank(b) - rank(a));
  const on = (day) => new Map(ranked.filter((move) => move.days.includes(day)).map((move) => [move.slot, move]));
  return days.map((_, day) => [...on(day).values()].sort((a, b) => a.slot - b.slot));
}

const nearest = (moves, slot) => moves.toSorted((a, b) => Math.abs(a.slot - slot) - Math.abs(b.slot - slot))[0];

function effects(move) {
  const changes = move.changes.map(({ title, change, unit }) => [`${title} `, h("strong", null, signed(change)), ` ${unit}`]);
  return [
    move.broken.length ? list(move.broken, { class: "verdict bad" }) : h("p", { class: "verdict good" }, "✓ Breaks no rule."),
    list(changes, { class: "changes" }) || hint("No score changes."),
  ];
}

export class Editor {
  constructor() {
    this.browser = new Browser((grids) => this.decorate(grids));
    this.panel = h("section", { class: "panel box", "aria-label": "Lesson", hidden: true });
    this.preview = h("div", { "aria-live": "polite" });
    this.grids = [];
    this.selected = null; // {lesson, key, revision}, and once they arrive, its `times`, `starts` and `rooms`
    addEventListener("pointermove", (event) => this.drag(event));
    addEventListener("pointerup", (event) => this.drop(event));
    addEventListener("keydown", (event) => event.key === "Escape" && this.selected && this.close());
  }

  decorate(grids) {
    this.grids = grids;
    for (const grid of this.parts) {
      for (const block of grid.querySelectorAll(".lesson")) {
        const choose = () => this.select(Number(block.dataset.lesson), grid.key);
        const onpointerdown = ({ x, y, pointerType, button }) => {
          const { top, height } = block.getBoundingClientRect();
          const below = Math.floor(((y - top) / height) * app.state.timetable.lessons[block.dataset.lesson].length);
          this.held = pointerType === "touch" || button !== 0 || !grid.week ? null : { choose, x, y, below };
        };
        const onkeydown = (event) => ["Enter", " "].includes(event.key) && (event.preventDefault(), choose());
        build(block, { tabindex: 0, role: "button", onclick: choose, onkeydown, onpointerdown }, [...block.childNodes]);
      }
    }
    if (this.selected?.revision !== app.state.revision) this.selected = null;
    this.draw();
  }

  /** In the table of a day, a lesson has no week to be dragged in, and is moved from the panel's lists. */
  get parts() {
    return this.browser.byDay ? [this.browser.grids] : this.grids;
  }

  get grid() {
    return this.grids.find((grid) => grid.key === this.selected?.key);
  }

  /** The selected lesson, or all those of its pattern. */
  get moving() {
    const { instance, timetable } = app.state;
    const lesson = { ...timetable.lessons[this.selected.lesson], index: this.selected.lesson };
    return instance.courses[lesson.course].hasPatterns ? lessonsOf(timetable, lesson.course) : [lesson];
  }

  block({ lesson, key }) {
    return this.parts.find((grid) => grid.key === key)?.querySelector(`[data-lesson="${lesson}"]`);
  }

  select(lesson, key) {
    if (isLocked()) return;
    const selected = (this.selected = { lesson, key, revision: app.state.revision });
    const { day, slot, course } = app.state.timetable.lessons[lesson];
    fill(this.preview);
    selected.loaded = attempt("That lesson could not be taken", async () => {
      selected.times = (await ask("times", { lesson })).moves;
      if (this.selected !== selected) return;
      selected.starts = startsOf(selected.times, this.moving, app.state.instance.days);
      this.draw();
      this.target(day, slot)?.focus({ preventScroll: true });
      // The rooms come later, since a university has many.
      const channels = range(app.state.instance.courses[course].channels.length);
      Promise.all(channels.map((channel) => ask("rooms", { lesson, channel }))).then((answers) => {
        selected.rooms = answers.map((answer) => answer.moves);
        if (this.selected === selected) this.drawPanel();
      }, () => {}); // the state has moved on, and the next poll says so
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
      grid.querySelectorAll(".target, .landing").forEach((target) => target.remove());
      grid.querySelectorAll(".selected").forEach((block) => block.classList.remove("selected"));
    }
    this.drawPanel();
    if (!this.selected?.times) return;
    for (const { index } of this.moving) this.block({ ...this.selected, lesson: index })?.classList.add("selected");
    this.grid?.week.append(...this.selected.starts.flatMap((moves, day) => moves.map((_, position) => this.targetFor(day, position))));
  }

  /** Says what a move would do, and outlines where its lessons would be. */
  propose(move, words, confirm) {
    fill(this.preview, h("h3", null, `To ${words}`), effects(move), confirm);
    this.grid?.querySelectorAll(".landing").forEach((outline) => outline.remove());
    this.grid?.week.append(...move.days.map((day) => h("div", { class: "landing", style: this.grid.cell(day, move.slot, move.length) })));
  }

  /** A pattern's target reaches to the next one, since its starts are few and its slots may be thin. */
  targetFor(day, position) {
    const { starts } = this.selected;
    const [move, next] = starts[day].slice(position, position + 2);
    const length = move.timing === null ? 1 : Math.min(move.length, (next?.slot ?? Infinity) - move.slot);
    const fits = move.broken.length === 0;
    const show = () => this.propose(move, placeOf(move));
    const onkeydown = (event) => {
      const [days, steps] = ARROWS[event.key] ?? [];
      if (days === undefined) return;
      event.preventDefault();
      let other = day + days;
      while (starts[other]?.length === 0) other += days;
      const goal = days ? nearest(starts[other] ?? [], move.slot) : starts[day][position + steps];
      this.target(other, goal?.slot)?.focus();
    };
    return h(
      "button",
      {
        class: fits ? "target fits" : "target",
        style: this.grid.cell(day, move.slot, length),
        "data-at": `${day} ${move.slot}`,
        "aria-label": `${placeOf(move)}: ${fits ? "fits" : "breaks a rule"}`,
        onfocus: show,
        onpointerenter: () => this.held || show(),
        onclick: (event) => event.detail > 1 || this.move(move, day), // the second half of a double click chooses nothing
        onkeydown,
      },
      move.timing === null ? fits && !app.state.instance.minutes && "✓" : fits ? "✓" : "✕",
    );
  }

  drawPanel() {
    this.panel.hidden = !this.selected?.times;
    if (this.panel.hidden) return;
    const { instance, timetable } = app.state;
    const lesson = timetable.lessons[this.selected.lesson];
    /** A list of moves. Choosing one shows what it would do, and a button makes it. */
    const moveChoice = (label, moves, current, words, confirm) => {
      const options = moves.map((move, index) => [index, `${move.broken.length ? "✕" : "✓"} ${words(move)}`]);
      const propose = (index) => {
        const move = moves[index];
        this.propose(move, words(move), button(confirm, () => this.move(move, lesson.day), "primary"));
      };
      return h("label", null, label, choice(label, options, current, propose));
    };
    const { times, rooms } = this.selected;
    const now = times.findIndex((move) => staysWith(this.moving, move));
    const course = instance.courses[lesson.course];
    const roomWords = (room) => (room ? `${room.id} (${plural(room.capacity, "seat")})` : "no room");
    const roomChoice = (moves, channel) => {
      const label = rooms.length > 1 ? `Room of ${course.channels[channel].name ?? `channel ${channel + 1}`}` : "Room";
      const current = moves.findIndex((move) => move.rooms[channel] === lesson.rooms[channel]);
      return moveChoice(label, moves, current, (move) => roomWords(instance.rooms[move.rooms[channel]]), "Change room");
    };
    const pin = () => this.finish("pin", {}, () => this.selected.lesson);
    fill(
      this.panel,
      h("div", null,
        h("h2", null, courseTitle(course), h("small", null, ` ${meetings(instance, this.moving)}`)),
        instance.hasStudents && h("p", null, `${timetable.sizes[lesson.course]} of ${plural(course.seats, "seat")} taken.`),
        this.grid && h("p", { class: "muted wide" }, "Click a new start, or use the arrow keys and Enter. ✓ is where it fits."),
        course.hasPatterns && hint("All its lessons move together. The list has every pattern and every choice of weeks."),
        row(moveChoice(course.hasPatterns ? "Pattern" : "Start", times, now, placeOf, "Move"), rooms?.map(roomChoice)),
        row(button(lesson.pinned ? "Unpin" : "Pin", pin), button("Close", () => this.close())),
      ),
      this.preview,
    );
  }

  /** The keyboard stays on its lesson of `day`, if it then has one. */
  move(move, day) {
    const lesson = app.state.timetable.lessons[this.selected.lesson];
    if (staysWith(this.moving, move) && this.moving.every(({ rooms }) => String(rooms) === String(move.rooms))) return this.close();
    const name = courseTitle(app.state.instance.courses[lesson.course]);
    this.finish("move", { day: move.days.includes(day) ? day : move.day, slot: move.slot, rooms: move.rooms, timing: move.timing }, (answer) => {
      app.notice = { kind: "plain", title: `Moved ${name} to ${placeOf(answer.move)}`, body: effects(answer.move) };
      return answer.lesson;
    });
  }

  /** Makes a change to the selected lesson. `where` gives its new index, so that the keyboard stays on it. */
  async finish(action, body, where) {
    const { lesson, key, revision } = this.selected;
    let index = lesson;
    await change(action, { lesson, revision, ...body }, (answer) => (index = where(answer)));
    this.block({ lesson: index, key })?.focus({ preventScroll: true });
  }

  /** Where the dragged lesson would start: it was taken `below` slots under its top. */
  targetUnder({ x, y }, below) {
    const cell = document.elementsFromPoint(x, y).find((element) => element.matches(".cell") && this.grid?.contains(element));
    if (!cell) return undefined;
    const [[day, first], { top, height }] = [cell.dataset.at.split(" ").map(Number), cell.getBoundingClientRect()];
    const slot = Math.max(0, first + Math.min(cell.dataset.length - 1, Math.floor(((y - top) / height) * cell.dataset.length)) - below);
    const move = nearest(this.selected.starts?.[day] ?? [], slot);
    return move && Math.abs(move.slot - slot) < (move.timing === null ? 1 : move.length) ? this.target(day, move.slot) : undefined;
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
    await this.selected?.loaded;
    this.targetUnder(event, held.below)?.click();
    document.body.classList.remove("dragging");
  }
}
