// Someone's week in a term: the usual one, or one with its dates, holidays and changes.
//
// A viewer has a `kind`, a `name`, and the `courses` and `electives` that concern them. A `term` has the weekly lessons, the
// series of dates on which they meet, the `changes` of single meetings, and the weeks of each semester that has dates.

import { dateRange, dayAndDate, daysAfter, longDate, shortDate, today } from "./dates.js";
import { withDetails } from "./details.js";
import { capitalised, grouped, h, range } from "./dom.js";
import { courseTitle, meet, weekGrid } from "./grids.js";
import { gridHeading } from "./paper.js";
import { overlapInSomeWeek } from "./sections.js";

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const isMoved = ({ usual, held }) => usual.date !== held.date || usual.slot !== held.slot;
const datesOfWeek = (start) => range(7).map((offset) => daysAfter(start, offset));
const inOrder = (a, b) => a.date.localeCompare(b.date) || a.slot - b.slot;

export class Term {
  constructor(instance, { lessons, series, changes, terms }) {
    this.instance = instance;
    this.lessons = lessons.map((lesson, index) => ({ ...lesson, dates: series[lesson.series], changes: [], index }));
    this.changes = changes;
    for (const change of changes) this.lessons[change.lesson]?.changes.push(change);
    this.terms = new Map(terms.map((term) => [term.semester, term]));
    /** What a timetable of the usual week would be. */
    this.usual = { lessons: this.lessons.filter((lesson) => !lesson.earlier) };
  }

  weeksOf(semester) {
    return this.terms.get(semester)?.weeks ?? [];
  }

  /** The week of a semester that has a date, if any has. */
  weekAt(semester, date) {
    return this.weeksOf(semester).find(({ start, end }) => start <= date && date <= end);
  }

  /** Of some semesters, the one that is being taught, or comes next, or else the first. */
  semesterNow(semesters) {
    const coming = semesters.filter((semester) => this.terms.get(semester)?.last >= today());
    coming.sort((a, b) => this.terms.get(a).first.localeCompare(this.terms.get(b).first));
    return semesters.find((semester) => this.weekAt(semester, today())) ?? coming[0] ?? semesters[0];
  }

  /** Such as "week 3 · 18–22 Oct 2027". */
  weekWords(semester, { start, number }) {
    const { offsets, follows } = this.terms.get(semester);
    const last = datesOfWeek(start).findLast((date, offset) => offsets.includes(offset) || date in follows);
    const dates = dateRange(this.instance, start, last);
    return number === null ? dates : `${this.instance.words.week} ${number} · ${dates}`;
  }

  /** The grid of a `week`, or without one of the usual week, and what there is to say about its dates. */
  grid(viewer, semester, week = null) {
    const { instance } = this;
    const term = this.terms.get(semester);
    const when = week ? this.weekWords(semester, week) : term && `${longDate(instance, term.first)} – ${longDate(instance, term.last)}`;
    const details = [viewer.group && `${instance.words.group} ${viewer.group}`, `${instance.words.semester} ${semester}`, when];
    const heading = gridHeading(instance, viewer.name, details.filter(Boolean).join(" · "));
    const grid = week ? this.datedGrid(viewer, term, week, heading) : this.usualGrid(viewer, semester, heading);
    return withDetails(instance, grid);
  }

  usualGrid(viewer, semester, heading) {
    const own = this.lessonsOf(viewer).filter((lesson) => this.instance.courses[lesson.course].semesters.includes(semester));
    const shown = own.filter((lesson) => !lesson.earlier).map((lesson) => this.described(lesson));
    const grid = this.laidOut(this.instance, viewer, shown, overlapInSomeWeek, heading);
    const coming = this.changed(viewer, (change, { date }) => change.semester === semester && date >= today());
    grid.append(...this.notes("dates", this.irregularDates(own)), ...this.notes("changes", this.changeLines(coming)));
    return grid;
  }

  datedGrid(viewer, term, { start }, heading) {
    const week = datesOfWeek(start);
    const changed = this.changed(viewer, (_, { date }) => week.includes(date));
    const own = this.lessonsOf(viewer);
    const lapsed = own.flatMap((lesson) => this.lapsed(viewer, lesson, week));
    const meetings = [...own.flatMap((lesson) => this.unchangedMeetings(lesson, week)), ...changed, ...lapsed];
    const isUsed = (date) => meetings.some((meeting) => meeting.date === date);
    const dates = week.filter((date, offset) => term.offsets.includes(offset) || date in term.follows || isUsed(date));
    const instance = {
      ...this.instance,
      days: dates.map((date) => capitalised(dayAndDate(this.instance, date))),
      pauses: dates.map((date) => this.instance.pauses[term.follows[date]] ?? this.instance.slots.map(() => "")),
      dayNotes: dates.map((date) => this.dayNote(term, date, term.offsets.indexOf(week.indexOf(date)), isUsed(date))),
    };
    const placed = meetings.map((meeting) => ({ ...meeting, day: dates.indexOf(meeting.date) }));
    const grid = this.laidOut(instance, viewer, placed, (a, b) => !a.gone && !b.gone && a.day === b.day && meet(a, b), heading);
    const begun = own
      .filter((lesson) => lesson.begins && week.includes(lesson.dates[0]))
      .map((lesson) => ({ ...lesson, date: lesson.dates[0], notes: [...this.spanNotes(lesson), this.fromNowOn([lesson], true)] }));
    grid.append(...this.notes("changes", this.changeLines([...changed, ...lapsed, ...begun].sort(inOrder))));
    return grid;
  }

  laidOut(instance, viewer, lessons, overlap, heading) {
    const entries = lessons.flatMap((lesson, index) => {
      const overlaps = lessons.filter((other) => other !== lesson && overlap(lesson, other)).map((other) => other.course);
      return this.channelsOf(viewer, lesson).map((channel) => [index, channel, Number(viewer.electives?.includes(lesson.course) ?? false), overlaps]);
    });
    const grid = weekGrid(instance, { lessons }, { ...viewer, entries }, heading);
    if (entries.length === 0) heading.after(h("p", { class: "empty" }, capitalised(instance.words["no lessons"])));
    return grid;
  }

  /** Which channels of a lesson or meeting are the viewer's. Students have all at once, which is written as null. */
  channelsOf({ kind, name, courses }, { course, rooms, staff }) {
    if (!courses.includes(course)) return [];
    const having = (values, isOwn) => range(values.length).filter((channel) => isOwn(values[channel]));
    if (kind === "room") return having(rooms, (room) => this.instance.rooms[room]?.id === name);
    const teachers = staff ?? this.instance.courses[course].channels.map((channel) => channel.teachers);
    return kind === "teacher" ? having(teachers, (some) => some.includes(name)) : [null];
  }

  concerns(viewer, lesson) {
    return this.channelsOf(viewer, lesson).length > 0;
  }

  lessonsOf(viewer) {
    return this.lessons.filter((lesson) => this.concerns(viewer, lesson));
  }

  /** Those on which a weekly lesson is held, once its changes are made. */
  heldDates({ dates, changes }) {
    const kept = dates.filter((date) => !changes.some(({ usual }) => usual.date === date));
    return [...kept, ...changes.flatMap(({ held }) => held?.date ?? [])].sort();
  }

  datesWords(lesson) {
    return this.heldDates(lesson).map((date) => shortDate(this.instance, date)).join(", ");
  }

  /** What a lesson that changes in mid-term says of itself. */
  spanNotes({ begins, ends, dates }) {
    const { words } = this.instance;
    const limits = dates.length > 0 ? [begins && [`${words.changed} ${words.from}`, dates[0]], ends && [words.until, dates.at(-1)]] : [];
    return limits.filter(Boolean).map(([word, date]) => `${word} ${shortDate(this.instance, date)}`);
  }

  described(lesson) {
    const more = lesson.dates.length > 0 ? [`${capitalised(this.instance.words.dates)}: ${this.datesWords(lesson)}`] : [];
    return { ...lesson, notes: this.spanNotes(lesson), more };
  }

  /** The first meeting of a lesson that has changed in mid-term stands out. */
  unchangedMeetings(lesson, week) {
    const dates = lesson.dates.filter((date) => week.includes(date) && !lesson.changes.some(({ usual }) => usual.date === date));
    return dates.map((date) => ({ ...this.described(lesson), date, changed: lesson.begins && date === lesson.dates[0] }));
  }

  /** The place that a lesson has left for good, in the first week in which it is empty. */
  lapsed(viewer, lesson, week) {
    if (!week.includes(lesson.lapses)) return [];
    const successors = lesson.successors.map((index) => this.lessons[index]);
    if (successors.some((next) => next.day === lesson.day && next.slot === lesson.slot && this.concerns(viewer, next))) return [];
    const [brief, inFull] = [false, true].map((withRooms) => [this.fromNowOn(successors, withRooms)]);
    return [{ ...lesson, date: lesson.lapses, gone: true, notes: viewer.kind === "room" ? inFull : brief, inFull }];
  }

  /** Such as "from now on: Tue 10:00, Main Hall". */
  fromNowOn(lessons, withRooms) {
    const { words, days, slots, rooms } = this.instance;
    const place = (lesson) => [`${days[lesson.day]} ${slots[lesson.slot]}`, lesson.weeks, ...(withRooms ? lesson.rooms.map((room) => rooms[room]?.id) : [])];
    return `${words["from now on"]}: ${lessons.map((lesson) => place(lesson).filter(Boolean).join(", ")).join("; ") || words["no lesson"]}`;
  }

  /** The viewer's meetings that are changed, and the places that they have left, in order. `isWanted` sees the change and the meeting. */
  changed(viewer, isWanted) {
    const meetings = this.changes.flatMap((change) => {
      const { usual, held } = change;
      const attends = held && this.concerns(viewer, held);
      const misses = usual && this.concerns(viewer, usual) && (!attends || isMoved(change));
      return [
        misses && isWanted(change, usual) && { ...usual, gone: true, notes: this.changeNotes(change, { isGone: true }) },
        attends && isWanted(change, held) && { ...held, changed: true, notes: this.changeNotes(change, { isBrief: true }), inFull: this.changeNotes(change, {}) },
      ];
    });
    return meetings.filter(Boolean).sort(inOrder);
  }

  /** For the place that a meeting has left, if it `isGone`. A block that shows the new rooms and teachers `isBrief` about them. */
  changeNotes(change, { isGone = false, isBrief = false }) {
    const { usual, held, reason } = change;
    const { words, slots, rooms } = this.instance;
    if (!usual || !held) return [words[held ? "extra meeting" : "cancelled"], reason].filter(Boolean);
    const other = isGone ? held : usual;
    const naming = (word, names) => (!isBrief && names.length > 0 ? `${words[word]}: ${names.join(", ")}` : words[word]);
    const standIns = held.staff.flat().filter((name) => !usual.staff.flat().includes(name));
    return [
      isMoved(change) && `${words[isGone ? "moved to" : "moved from"]} ${dayAndDate(this.instance, other.date)} ${slots[other.slot]}`,
      !same(usual.rooms, held.rooms) && naming("other room", held.rooms.flatMap((room) => rooms[room]?.id ?? [])),
      !same(usual.staff, held.staff) && naming(standIns.length > 0 ? "stand-in" : "other teachers", standIns),
      usual.length !== held.length && words["other length"],
      reason,
    ].filter(Boolean);
  }

  /** `usual` is the day of the timetable that the date would follow by its weekday, or -1. */
  dayNote({ first, last, follows }, date, usual, isUsed) {
    const { words, days } = this.instance;
    const closed = !(date in follows);
    const whyClosed = first <= date && date <= last ? usual >= 0 && words.holiday : !isUsed && words["no lesson"];
    const note = closed ? whyClosed : follows[date] !== usual && `${words["timetable of"]} ${days[follows[date]]}`;
    return { note: note ? capitalised(note) : null, closed, today: date === today() };
  }

  /** A line for each set of dates of the lessons that are not of every week. */
  irregularDates(lessons) {
    const { courses, days, slots } = this.instance;
    const irregular = lessons.filter((lesson) => (lesson.weeks || lesson.begins || lesson.ends) && lesson.dates.length > 0);
    irregular.sort((a, b) => a.day - b.day || a.slot - b.slot);
    const whenOf = (lesson) => [days[lesson.day], lesson.weeks, ...this.spanNotes(lesson)].filter(Boolean).join(", ");
    return [...grouped(irregular, (lesson) => `${whenOf(lesson)}: ${this.datesWords(lesson)}`)].map(([when, some]) => [
      some.map((lesson) => `${courseTitle(courses[lesson.course])} ${slots[lesson.slot]}`).join(", "),
      when,
    ]);
  }

  changeLines(meetings) {
    const { courses, slots } = this.instance;
    return meetings.map(({ date, slot, course, notes, inFull = notes }) => [
      `${capitalised(dayAndDate(this.instance, date))} ${slots[slot]}`,
      `${courseTitle(courses[course])}: ${inFull.join("; ")}`,
    ]);
  }

  /** Lines, each of a lead and the rest, under one of the edition's words. */
  notes(word, lines) {
    if (lines.length === 0) return [];
    const items = lines.map(([lead, rest]) => h("li", null, h("b", null, lead), " · ", rest));
    return [h("div", { class: `footnotes of-${word}` }, h("h4", null, capitalised(this.instance.words[word])), h("ul", null, items))];
  }
}
