// The week of a cohort, group, subject, teacher or room.

import { h, plural, range } from "./dom.js";
import { gridHeading } from "./paper.js";

export const courseTitle = ({ id, name }) => (name ? `${name} (${id})` : id);
export const covers = (lesson, slot) => lesson.slot <= slot && slot < lesson.slot + lesson.length;

/** From when to when, or for how long where slots are no times. */
export function timeSpan({ slots, ends, unit }, { slot, length }) {
  return ends ? `${slots[slot]}–${ends[slot + length - 1]}` : `${slots[slot]} · ${plural(length, unit)}`;
}

const minutesOf = ({ minutes }, { slot, length }) => minutes[slot + length - 1][1] - minutes[slot][0];
export const slotsOf = ({ slot, length }) => range(length).map((index) => slot + index);
export const meet = (a, b) => a.slot < b.slot + b.length && b.slot < a.slot + a.length;

/** The rows of a grid. One whose slots last minutes has hours, and only those around these lessons or its teaching. */
export function bandsAround({ bands, minutes, teachingBands = [] }, lessons) {
  const spans = [...teachingBands, ...lessons];
  if (!minutes || spans.length === 0) return bands;
  const [slot, end] = spans.reduce(([from, to], x) => [Math.min(from, x.slot), Math.max(to, x.slot + x.length)], [Infinity, 0]);
  return bands.filter((band) => meet(band, { slot, length: end - slot }));
}

/** The runs of a band's slots of which `stateOf` says the same. */
export function runsOf(band, stateOf) {
  const runs = [];
  for (const slot of slotsOf(band)) {
    const [state, last] = [stateOf(slot), runs.at(-1)];
    if (last?.kind === state.kind && last.note === state.note) last.length += 1;
    else runs.push({ slot, length: 1, ...state });
  }
  return runs;
}

/** An entry of a subject, with its course, and those channels of it that concern the subject. */
export function describe(instance, timetable, [index, channel, elective, overlaps]) {
  const lesson = timetable.lessons[index];
  const course = instance.courses[lesson.course];
  const own = range(Math.max(course.channels.length, lesson.rooms.length))
    .filter((position) => channel === null || position === channel)
    .map((position) => ({
      name: course.channels[position]?.name,
      teachers: lesson.staff?.[position] ?? course.channels[position]?.teachers ?? [],
      room: instance.rooms[lesson.rooms[position]]?.id,
    }));
  return { ...lesson, index, course, channel, own, elective, overlap: overlaps.length > 0 };
}

/** Where and by whom, for each channel. A room's or a teacher's own name is left out. */
function channelLines({ words }, subject, channels) {
  return channels.map(({ name, room, teachers }) => {
    const place = subject.kind !== "room" && h("span", { class: "room" }, room ?? words["no room"]);
    const who = teachers.filter((teacher) => subject.kind !== "teacher" || teacher !== subject.name).join(", ");
    const where = (name || place) && h("span", null, name, name && place && ": ", place);
    return h("span", { class: "channel" }, where, who && h("span", { class: "muted" }, who));
  });
}

/** For each day and slot of a subject: the `kind` of its absence, if any, as classes, and a `note` that says so. */
export function absenceOf({ absences, slots }, { kind, name, semester }) {
  const own = (absences?.[`${kind} ${semester} ${name}`] ?? []).map(({ state, weeks, times, note }) => ({
    kind: weeks ? `${state} sometimes` : state,
    note: note ?? (weeks ? `${state} in ${weeks}` : state),
    times: new Set(times),
  }));
  return (day, slot) => {
    const found = own.filter(({ times }) => times.has(day * (slots.length + 1) + slot));
    const notes = found[0]?.kind === "unavailable" ? found.slice(0, 1) : found;
    return { kind: found[0]?.kind ?? "", note: notes.map(({ note }) => note).join("; ") };
  };
}

/** Puts lessons that overlap side by side. Returns how many lanes the day needs. */
export function assignLanes(lessons) {
  const placed = [];
  for (const lesson of lessons.toSorted((a, b) => a.elective - b.elective || a.slot - b.slot)) {
    lesson.lane = 0;
    while (placed.some((other) => other.lane === lesson.lane && meet(other, lesson))) lesson.lane += 1;
    placed.push(lesson);
  }
  const lanes = Math.max(1, ...lessons.map((lesson) => lesson.lane + 1));
  for (const lesson of lessons) {
    const right = lessons.filter((other) => other.lane > lesson.lane && meet(other, lesson));
    lesson.lanes = Math.min(lanes, ...right.map((other) => other.lane)) - lesson.lane;
  }
  return lanes;
}

/** On paper, a shorter lesson shows only what fits, or it would stretch the whole day. */
const SHORTEST_IN_FULL = 30; // minutes

/** A block that hides some of its rooms or teachers shows that it does. */
const CLIPPING = new ResizeObserver((entries) => {
  const clipped = entries.map(({ target }) => target.scrollHeight > target.clientHeight + 3);
  for (const [index, { target }] of entries.entries()) {
    target.classList.toggle("clipped", clipped[index]);
    if (!target.isConnected) CLIPPING.unobserve(target);
  }
});

/** A meeting on a date may be `gone` or `changed`, with `notes` that say how. What is in `more` is shown only with its details. */
export function lessonBlock(instance, timetable, subject, lesson, style) {
  const broken = (lesson.broken ?? []).map((index) => timetable.violations[index]);
  const { id, name, hue, channels } = lesson.course;
  const share = lesson.channel === null ? `${channels.length} channels` : `channel ${lesson.channel + 1} of ${channels.length}`;
  const tags = [
    ...(lesson.notes ?? []),
    broken.length > 0 && "⚠ violation",
    lesson.overlap && instance.words.overlap,
    lesson.elective > 0 && instance.words.elective,
    lesson.weeks,
    instance.forOffice && channels.length > 1 && !lesson.own.every((channel) => channel.name) && share,
    lesson.pinned && "⚑ pinned",
  ].filter(Boolean);
  const minutes = instance.minutes && minutesOf(instance, lesson);
  const is = { ...lesson, broken: broken.length > 0, short: minutes && minutes < SHORTEST_IN_FULL };
  const classes = ["elective", "overlap", "broken", "gone", "changed", "short"].filter((kind) => is[kind]);
  const when = h("span", { class: "when" }, h("bdi", null, timeSpan(instance, lesson)), minutes && h("small", null, ` ${minutes}\u00a0min`));
  const places = lesson.own.map(({ name, room, teachers }) => [name, room, ...teachers].filter(Boolean).join(", "));
  const title = [courseTitle(lesson.course), timeSpan(instance, lesson), ...places, ...tags, ...broken].filter(Boolean).join("\n");
  const more = [...(lesson.more ?? []), ...broken].join("\n") || null;
  const where = h("span", { class: "channels" }, channelLines(instance, subject, lesson.own));
  CLIPPING.observe(where);
  return h(
    "div",
    { class: ["lesson", ...classes].join(" "), style: { ...style, "--hue": hue }, title, "data-lesson": lesson.index, "data-more": more },
    h("span", { class: "top" }, when, name && h("span", { class: "code" }, id)),
    h("strong", null, name ?? id),
    where,
    tags.length > 0 && h("span", { class: "tags" }, tags.map((tag) => h("em", null, tag))),
  );
}

/** In rem: what a short lesson needs for its time, name, room and tags, and the least and most for a whole day. */
const HEIGHTS = { lesson: 6.3, lowest: 16, tallest: 56 };
const SHORT_LESSONS = new WeakMap();

const durationOf = ({ durations }, span) => slotsOf(span).reduce((sum, slot) => sum + (durations?.[slot] ?? 1), 0);

/** The duration that three quarters of the lessons have at least, and all that have a change to tell. All weeks of a timetable share it, and so their scale. */
function shortLesson(instance, timetable) {
  if (!SHORT_LESSONS.has(timetable)) {
    const sorted = timetable.lessons.map((lesson) => durationOf(instance, lesson)).sort((a, b) => a - b);
    const changed = timetable.lessons.filter((lesson) => lesson.changed || lesson.gone).map((lesson) => durationOf(instance, lesson));
    SHORT_LESSONS.set(timetable, Math.min(sorted[Math.floor(sorted.length / 4)] || Infinity, ...changed));
  }
  return SHORT_LESSONS.get(timetable);
}

/** Each row is as high as its slot is long, except that a very short pause keeps room for its label. */
function rowStyle(instance, timetable, bands) {
  const durations = bands.flatMap(slotsOf).map((slot) => durationOf(instance, { slot, length: 1 }));
  const least = instance.minutes ? 1 : Math.max(1, Math.max(...durations) / 5);
  const shares = durations.map((duration) => Math.max(duration, least));
  const wanted = (HEIGHTS.lesson * shares.reduce((sum, share) => sum + share)) / shortLesson(instance, timetable);
  const height = Math.min(HEIGHTS.tallest, Math.max(HEIGHTS.lowest, wanted));
  return { "--rows": shares.map((share) => `${share}fr`).join(" "), "--height": `${height}rem` };
}

function subjectHeading(instance, { kind, name, semester, cohort }) {
  const what = kind !== "cohort" ? kind : cohort && !name.startsWith(cohort) && `group of ${cohort}`;
  return gridHeading(instance, name, [what, `semester ${semester}`].filter(Boolean).join(", "));
}

/**
 * One subject's week. The element's `cell(day, slot, length)` gives the style that puts something there.
 * In a week with dates, `instance.dayNotes` has for each day a `note`, and whether it is `closed` or `today`.
 */
export function weekGrid(instance, timetable, subject, heading = subjectHeading(instance, subject)) {
  const lessons = subject.entries.map((entry) => describe(instance, timetable, entry)).sort((a, b) => a.slot - b.slot);
  const days = instance.days.map((_, day) => lessons.filter((lesson) => lesson.day === day));
  const lanes = days.map(assignLanes);
  const left = (day) => 2 + lanes.slice(0, day).reduce((sum, count) => sum + count, 0);
  const bands = bandsAround(instance, lessons);
  const area = (slot, rows, column, columns) => ({ "grid-area": `${slot - bands[0].slot + 2} / ${column} / span ${rows} / span ${columns}` });
  const cell = (day, slot, length) => area(slot, length, left(day), lanes[day]);
  const columns = lanes.map((count) => `repeat(${count}, minmax(var(--lane), ${count > 1 ? 0.75 : 1}fr))`).join(" ");
  const absence = absenceOf(instance, subject);
  const stateOf = (day, slot) => {
    const [pause, away] = [instance.pauses[day][slot], absence(day, slot)];
    const isFree = !days[day].some((lesson) => covers(lesson, slot));
    if (instance.dayNotes?.[day].closed) return { kind: "closed", note: "" };
    return { kind: `${pause} ${away.kind}`.trim(), note: isFree ? (instance.words[pause] ?? away.note) : "" };
  };
  const background = (day, band) =>
    runsOf(band, (slot) => stateOf(day, slot)).map(({ slot, length, kind, note }) => {
      const classes = ["cell", kind, slot > band.slot && "within", instance.holes.includes(slot) && "after-hole"];
      const isRepeat = slot > bands[0].slot && note === stateOf(day, slot - 1).note;
      const place = { style: cell(day, slot, length), "data-at": `${day} ${slot}`, "data-length": length, title: note || null };
      return h("div", { class: classes.filter(Boolean).join(" "), ...place }, !isRepeat && note);
    });
  const dayHeading = (day) => {
    const { note, closed, today } = instance.dayNotes?.[day] ?? {};
    const classes = ["day", days[day].length === 0 && !note && "free", closed && "closed", today && "today"].filter(Boolean);
    return h("h4", { class: classes.join(" "), style: cell(day, bands[0].slot - 1, 1) }, instance.days[day], note && h("small", null, note));
  };
  const week = h(
    "div",
    { class: instance.minutes ? "week fine" : "week", style: { "--columns": columns, ...rowStyle(instance, timetable, bands) } },
    bands.map(({ slot, length, label }) => h("div", { class: "slot", style: area(slot, length, 1, 1) }, h("bdi", null, label))),
    days.map((own, day) => [
      dayHeading(day),
      bands.map((band) => background(day, band)),
      own.map((x) => lessonBlock(instance, timetable, subject, x, area(x.slot, x.length, left(day) + x.lane, x.lanes))),
    ]),
  );
  const key = JSON.stringify([subject.kind, subject.name, subject.semester]);
  return Object.assign(h("section", { class: "grid" }, heading, h("div", { class: "scroll" }, week)), { week, cell, key });
}
