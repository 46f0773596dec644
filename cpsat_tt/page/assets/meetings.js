// The editor's view of a week by its dates, in which one meeting is moved, cancelled or given a stand-in.

import { today } from "../../views/assets/dates.js";
import { choice, h, list } from "../../views/assets/dom.js";
import { courseTitle, timeSpan } from "../../views/assets/grids.js";
import { ask, attempt, change } from "./connection.js";
import { findTime } from "./finding.js";
import { moveList, otherRooms, roomLists, verdictOn, whichOf } from "./moves.js";
import { app } from "./state.js";
import { button, dialog, hint, row } from "./widgets.js";

const SCOPES = { swap: "Swap the two meetings", meeting: "This meeting only", onward: "From this date on", term: "The whole term" };

const newsOf = (news) => (news.impossible ? hint(news.impossible) : [list(news.sentences), verdictOn(news)]);

/** A field, and what has been typed into it. */
function reasonField({ reason }) {
  const input = h("input", { type: "text", maxlength: 1000, value: reason ?? "", "aria-label": "Reason" });
  return { element: h("label", { class: "reason" }, "Reason, which students will read", input), typed: () => input.value };
}

export class DatedWeek {
  /** `week` has the semester and the first date, and `shown` is what the server says of it. */
  constructor(state, week, shown) {
    const { days, dates, pauses, absences, subjects } = shown;
    const violations = [...state.timetable.violations];
    const lessons = shown.lessons.map((lesson) => {
      const usual = state.timetable.lessons[lesson.usual];
      const own = lesson.faults.map((fault) => violations.push(fault) - 1);
      return { ...lesson, pinned: usual?.pinned, broken: [...(usual?.broken ?? []), ...own] };
    });
    const dayNotes = shown.dayNotes.map((note, day) => ({ ...note, today: dates[day] === today() }));
    this.instance = { ...state.instance, days, dayNotes, pauses, absences };
    this.timetable = { lessons, subjects, violations };
    this.revision = state.revision;
    this.key = `${state.revision} ${week.start}`;
    this.asking = { semester: week.semester, start: week.start, revision: state.revision };
  }

  moving(index) {
    return [{ ...this.timetable.lessons[index], index }];
  }

  placeOf({ day, slot }) {
    return `${this.instance.days[day]} ${this.instance.slots[slot]}`;
  }

  async alternatives(meeting) {
    const { times, rooms, standIns } = await ask("meeting", { ...this.asking, meeting });
    const asMove = (move) => ({ ...move, days: move.day === null ? [] : [move.day], timing: null });
    return { times: times.map(asMove), rooms: rooms.map((moves) => moves.map(asMove)), standIns };
  }

  panel(editor) {
    const { instance } = this;
    const { times, rooms, lesson: index } = editor.selected;
    const meeting = this.timetable.lessons[index];
    const offer = (confirm) => (move, words = this.placeOf(move)) => editor.propose(move, words, button(confirm, () => this.move(editor, move), "primary"));
    const now = times.findIndex(({ day, slot }) => !meeting.gone && day === meeting.day && slot === meeting.slot);
    const act = (words, what) => button(words, () => what.call(this, editor, index));
    return [
      h("h2", null, courseTitle(instance.courses[meeting.course]), h("small", null, ` ${instance.days[meeting.day]}, ${timeSpan(instance, meeting)}`)),
      editor.details(),
      editor.grid && h("p", { class: "muted wide" }, "Click a new start in this week, or find a time in any. ✓ is where it fits."),
      row(moveList("Start", times, now, (move) => this.placeOf(move), offer("Move")), !meeting.gone && roomLists(instance, meeting, rooms, offer("Change room"))),
      row(
        act("Find a time…", this.makeUp),
        !meeting.gone && act("Stand-in…", this.standIn),
        !meeting.isCancelled && !meeting.isExtra && act("Cancel the meeting…", this.cancel),
        (meeting.gone || meeting.changed) && act(meeting.isExtra ? "Remove it" : "Hold it as usual", this.asUsual),
        act("Extra meeting…", this.extra),
        button("Close", () => editor.close()),
      ),
    ];
  }

  /** Asks for how long the move is to hold. `other` is a meeting that it is dropped on. */
  async move(editor, { date, slot, rooms, cautions = [] }, _day = null, other = null) {
    const { lesson: index } = editor.selected;
    const meeting = this.timetable.lessons[index];
    if (!meeting.gone && date === meeting.date && slot === meeting.slot && !otherRooms(this.instance, meeting, { rooms })) return editor.close();
    const place = { date, slot, rooms, other: meeting.gone ? null : other, today: today() };
    /** @type {any} */
    let scopes = null;
    await attempt("That could not be done", async () => {
      scopes = await ask("scopes", { ...this.asking, meeting: index, ...place });
    });
    if (!scopes) return null;
    scopes.meeting.cautions?.push(...cautions);
    const options = Object.entries(scopes).map(([value, news]) => ({ value, words: SCOPES[value], body: newsOf(news), disabled: Boolean(news.impossible) }));
    const reason = reasonField(meeting);
    const how = await whichOf("What is to change?", options, reason.element);
    return how && this.change(editor, index, { ...place, how, reason: reason.typed() });
  }

  async makeUp(editor, index, asExtra = false) {
    const meeting = this.timetable.lessons[index];
    const reason = reasonField(asExtra ? { reason: null } : meeting);
    const found = await findTime(this.instance, meeting, { ...this.asking, meeting: index, as_extra: asExtra }, reason.element);
    if (!found) return;
    const { date, slot, rooms, length } = found;
    await this.change(editor, index, { date, slot, rooms, length, as_extra: asExtra, reason: reason.typed() });
  }

  extra(editor, index) {
    return this.makeUp(editor, index, true);
  }

  async standIn(editor, index) {
    const meeting = this.timetable.lessons[index];
    const [teachers, reason] = [meeting.staff.flat(), reasonField(meeting)];
    const freeFirst = editor.selected.standIns.toSorted((a, b) => b[1] - a[1]);
    const leaving = choice("In place of", teachers.map((name) => [name, name]), null, () => {});
    const coming = choice("Stand-in", freeFirst.map(([name, isFree]) => [name, isFree ? `✓ ${name}` : `✕ ${name} (not free)`]), null, () => {});
    const fields = row(teachers.length > 0 && h("label", null, "In place of", leaving), h("label", null, "Stand-in", coming));
    const body = h("div", null, fields, hint("Someone who is not in the list must first be added to Teachers, under Data."), reason.element);
    if (!(await dialog("Who teaches this meeting?", body, "Change the teacher", "Back")) || !coming.value) return;
    await this.change(editor, index, { teachers: [...teachers.filter((name) => name !== leaving.value), coming.value], reason: reason.typed() });
  }

  async cancel(editor, index) {
    const reason = reasonField(this.timetable.lessons[index]);
    if (await dialog("Cancel this meeting?", reason.element, "Cancel the meeting", "Back")) await this.change(editor, index, { how: "cancel", reason: reason.typed() });
  }

  asUsual(editor, index) {
    return this.change(editor, index, { how: "as usual" });
  }

  /** The keyboard goes on with the meeting, once the week is drawn again. */
  change(editor, index, fields) {
    const { course, ...meeting } = this.timetable.lessons[index];
    const { date = meeting.date, slot = meeting.slot } = fields;
    return change("change-meeting", { ...this.asking, meeting: index, ...fields }, (news) => {
      app.notice = { kind: "plain", title: app.state.undo, body: newsOf(news) };
      editor.focusNext((other) => other.course === course && other.date === date && other.slot === slot);
    });
  }
}
