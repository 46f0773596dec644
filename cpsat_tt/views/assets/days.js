// One day of all rooms, or of all teachers, as a table with a row for each.

import { capitalised, h, plural, range } from "./dom.js";
import { absenceOf, assignLanes, bandsAround, covers, describe, lessonBlock, runsOf, slotsOf } from "./grids.js";
import { gridHeading } from "./paper.js";

/** Everyone of a kind in a semester. Rooms with no lesson are there too, since they are the free ones. */
export function everyoneOf(instance, timetable, kind, semester) {
  const busy = timetable.subjects.filter((subject) => subject.kind === kind && subject.semester === semester);
  if (kind !== "room") return busy;
  const used = new Map(busy.map((subject) => [subject.name, subject]));
  return instance.rooms.map(({ id, capacity }) => ({ kind, name: id, semester, entries: [], ...used.get(id), capacity }));
}

/** A subject's lessons of a day, and for each slot that has none, why not, or "free". */
function dayOf(instance, timetable, subject, day) {
  const lessons = subject.entries.map((entry) => describe(instance, timetable, entry)).filter((lesson) => lesson.day === day && !lesson.gone);
  const absence = absenceOf(instance, subject);
  const states = instance.slots.map((_, slot) => {
    if (lessons.some((lesson) => covers(lesson, slot))) return { kind: "busy" };
    const away = absence(day, slot);
    if (away.kind === "unavailable") return away;
    if (instance.pauses[day][slot] === "break") return { kind: "break", note: "break" };
    return { kind: `free ${away.kind}`.trim(), note: away.note ? `free, ${away.note}` : "free" };
  });
  return { subject, lessons, states, isFree: (band) => slotsOf(band).every((slot) => states[slot].kind.startsWith("free")) };
}

function dayRows(instance, timetable, bands, { subject, lessons, states }) {
  const lanes = assignLanes(lessons);
  const seats = subject.kind === "room" && h("small", null, plural(subject.capacity, "seat"));
  const cells = (lane, band) => {
    const lessonAt = (slot) => lessons.find((each) => each.lane === lane && covers(each, slot));
    const stateOf = (slot) => (lessonAt(slot) ? { kind: "lesson", note: lessonAt(slot) } : states[slot]);
    return runsOf(band, stateOf).map(({ slot, length, kind, note }) => {
      if (kind === "lesson") return note.slot === slot && h("td", { colspan: note.length }, lessonBlock(instance, timetable, subject, note));
      if (kind === "busy") return h("td", { colspan: length });
      return lane === 0 && h("td", { class: kind, rowspan: lanes, colspan: length, title: note }, 2 * length > band.length && note);
    });
  };
  return range(lanes).map((lane) =>
    h("tr", null, lane === 0 && h("th", { scope: "row", rowspan: lanes }, subject.name, seats), bands.map((band) => cells(lane, band))),
  );
}

/** With `freeAt`, only those who are free throughout that band. */
export function dayTable(instance, timetable, subjects, { kind, semester, day, freeAt }) {
  const everyone = subjects.map((subject) => dayOf(instance, timetable, subject, day));
  const bands = bandsAround(instance, timetable.lessons);
  const free = (band) => everyone.filter((one) => one.isFree(band));
  const heading = (band) => h("th", { scope: "col", colspan: band.length }, band.label, h("small", null, `${free(band).length} free`));
  const shown = freeAt === null ? everyone : free(instance.bands[freeAt]);
  const rows = shown.map((one) => h("tbody", null, dayRows(instance, timetable, bands, one)));
  const head = h("thead", null, h("tr", null, h("th", { scope: "col" }, capitalised(kind)), bands.map(heading)));
  const title = freeAt === null ? `All ${kind}s` : `${capitalised(kind)}s free at ${instance.slots[instance.bands[freeAt].slot]}`;
  return h(
    "section",
    { class: "day-table" },
    gridHeading(instance, title, `${instance.days[day]}, semester ${semester}`),
    h("div", { class: "scroll", tabindex: 0 }, h("table", { style: { "--slots": bands.length } }, head, rows)),
    rows.length === 0 && h("p", { class: "muted" }, `No ${kind} matches.`),
  );
}
