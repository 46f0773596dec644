// The editor's view of the usual week, in which a weekly lesson is moved, swapped and pinned. A pattern moves as a whole.

import { today } from "../../views/assets/dates.js";
import { h, plural, range } from "../../views/assets/dom.js";
import { courseTitle } from "../../views/assets/grids.js";
import { lessonsOf, meetings } from "../../views/assets/sections.js";
import { ask, attempt, change } from "./connection.js";
import { staysWith } from "./editor.js";
import { effects, moveList, otherRooms, roomLists, whichOf } from "./moves.js";
import { app } from "./state.js";
import { button, hint, row } from "./widgets.js";

export class UsualWeek {
  constructor({ instance, timetable, revision, terms }) {
    this.instance = instance;
    this.timetable = timetable;
    this.revision = revision;
    this.key = String(revision);
    this.hasBegun = terms.length > 0 && terms[0][0] < today();
  }

  /** A lesson, or all those of its pattern. */
  moving(index) {
    const lesson = { ...this.timetable.lessons[index], index };
    return this.instance.courses[lesson.course].hasPatterns ? lessonsOf(this.timetable, lesson.course) : [lesson];
  }

  /** A lesson goes by its start, and a pattern by all its meetings. */
  placeOf(move) {
    const { instance } = this;
    if (instance.courses[move.course].hasPatterns) return meetings(instance, move.days.map((day) => ({ ...move, day })));
    return `${instance.days[move.day]} ${instance.slots[move.slot]}`;
  }

  /** The rooms come later, since a university has many. */
  async alternatives(lesson) {
    const times = (await ask("times", { lesson })).moves;
    const channels = range(this.instance.courses[this.timetable.lessons[lesson].course].channels.length);
    const rooms = Promise.all(channels.map(async (channel) => (await ask("rooms", { lesson, channel })).moves));
    return { times, later: rooms.then((moves) => ({ rooms: moves })) };
  }

  panel(editor) {
    const { instance, timetable } = this;
    const { times, rooms = [], lesson: index } = editor.selected;
    const [lesson, moving] = [timetable.lessons[index], this.moving(index)];
    const course = instance.courses[lesson.course];
    const offer = (confirm) => (move, words = this.placeOf(move)) =>
      editor.propose(move, words, button(confirm, () => this.move(editor, move, lesson.day), "primary"));
    const now = times.findIndex((move) => staysWith(moving, move));
    const pin = h("button", { onclick: () => this.pin(editor, editor.selected), "aria-keyshortcuts": "P", title: "The key P" }, lesson.pinned ? "Unpin" : "Pin");
    return [
      h("h2", null, courseTitle(course), h("small", null, ` ${meetings(instance, moving)}`)),
      editor.details(),
      instance.hasStudents && timetable.sizes[lesson.course] > 0 && h("p", null, `${timetable.sizes[lesson.course]} of ${plural(course.seats, "seat")} taken.`),
      editor.grid && h("p", { class: "muted wide" }, "Click a new start, or use the arrow keys and Enter. ✓ is where it fits."),
      course.hasPatterns && hint("All its lessons move together. The list has every pattern and every choice of weeks."),
      this.hasBegun && hint("Here it changes in past weeks too. For one meeting, or from a date on, choose a week above."),
      row(
        moveList(course.hasPatterns ? "Pattern" : "Start", times, now, (move) => this.placeOf(move), offer("Move")),
        roomLists(instance, lesson, rooms, offer("Change room")),
      ),
      row(pin, button("Close", () => editor.close())),
    ];
  }

  pin(editor, { lesson, key }) {
    return this.finish(editor, { lesson, key }, "pin", {}, () => lesson);
  }

  /** The keyboard stays on its lesson of `day`, if it then has one. `other` is a lesson that it is dropped on. */
  async move(editor, move, day, other = null) {
    const { selected } = editor;
    const moving = this.moving(selected.lesson);
    if (staysWith(moving, move) && moving.every(({ rooms }) => String(rooms) === String(move.rooms))) return editor.close();
    const how = other === null ? "move" : await this.swapOrMove(selected.lesson, other, move);
    if (how === "swap") return this.swap(editor, selected, other);
    const place = { day: move.days.includes(day) ? day : move.day, slot: move.slot, rooms: move.rooms, timing: move.timing };
    return how && this.finish(editor, selected, "move", place, (answer) => {
      app.notice = { kind: "plain", title: `Moved ${this.moveWords(selected.lesson, answer.move)}`, body: effects(answer.move) };
      return answer.lesson;
    });
  }

  titleOf(index) {
    return courseTitle(this.instance.courses[this.timetable.lessons[index].course]);
  }

  moveWords(index, move) {
    const lesson = this.timetable.lessons[index];
    return `${this.titleOf(index)}${lesson.pinned ? ", with its pin," : ""} to ${this.placeOf(move)}${otherRooms(this.instance, lesson, move)}`;
  }

  swapWords(lessons, swap) {
    return [lessons.map((index, at) => h("p", null, `${this.moveWords(index, swap.moves[at])}.`)), effects(swap)];
  }

  async swapOrMove(lesson, other, move) {
    let swap = null;
    const refusal = await attempt("That could not be done", async () => ({ swap } = await ask("if-swapped", { lesson, other, revision: this.revision })));
    if (!swap) return refusal ? null : "move";
    return whichOf(`${this.titleOf(other)} is there`, [
      { value: "swap", words: "Swap them", body: this.swapWords([lesson, other], swap) },
      { value: "move", words: "Move it there too", body: [h("p", null, `${this.moveWords(lesson, move)}.`), effects(move)] },
    ]);
  }

  swap(editor, selected, other) {
    return this.finish(editor, selected, "swap", { other }, (answer) => {
      app.notice = { kind: "plain", title: "Swapped", body: this.swapWords([selected.lesson, other], answer.swap) };
      return answer.lesson;
    });
  }

  /** Makes a change to a lesson. `where` gives its new index, so that the keyboard stays on it. */
  async finish(editor, { lesson, key }, action, body, where) {
    let index = lesson;
    await change(action, { lesson, revision: this.revision, ...body }, (answer) => {
      index = where(answer);
    });
    editor.block({ lesson: index, key })?.focus({ preventScroll: true });
  }
}
