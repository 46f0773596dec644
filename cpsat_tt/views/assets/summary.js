// What is said of a timetable as a whole.

import { trafficChart } from "./charts.js";
import { h, list, number, plural, range, table } from "./dom.js";
import { courseTitle } from "./grids.js";
import { lessonsOf, meetings } from "./sections.js";

export function verdict(timetable) {
  if (timetable.valid) return h("p", { class: "verdict good" }, "✓ This timetable keeps every rule.");
  const lead = h("summary", null, `⚠ This timetable is not valid: ${plural(timetable.violations.length, "violation")}.`);
  return h("details", { class: "verdict bad", open: timetable.violations.length <= 8 }, lead, list(timetable.violations));
}

export function leftOut(instance) {
  const lead = h("summary", null, "⚠ These rules of the file were left out, and are neither kept nor checked.");
  return instance.leftOut.length > 0 && h("details", { class: "verdict bad", open: true }, lead, list(instance.leftOut));
}

export function objectiveCards(timetable) {
  const card = ({ name, value, title, figure, unit, proof, meaning }) =>
    h(
      "div",
      { class: "card", "data-objective": name, "data-value": value },
      h("span", { class: "name" }, title),
      h("span", null, h("strong", null, number(figure)), ` ${unit}`),
      proof && h("span", { class: "proof" }, proof),
      h("span", { class: "muted" }, h("code", null, `${name} ${number(value)}`), ` ${meaning}`),
    );
  return h("div", { class: "cards" }, timetable.objectives.map(card));
}

function breakdownTable(instance, timetable) {
  const cohorts = timetable.subjects.filter((subject) => subject.kind === "cohort");
  const key = (name, semester) => `${semester} ${name}`;
  const columns = Object.entries(timetable.breakdown)
    .map(([name, parts]) => [name, new Map(parts.map((part) => [key(part.subject, part.semester), part.value]))])
    .filter(([, values]) => cohorts.some((cohort) => values.has(key(cohort.name, cohort.semester))));
  const row = ({ name, semester }) => [name, semester, ...columns.map(([, values]) => number(values.get(key(name, semester)) ?? 0))];
  return table(["cohort", "semester", ...columns.map(([name]) => [instance.titles[name], h("small", null, name)])], cohorts.map(row));
}

const share = (value) => [h("meter", { value }), h("span", null, `${Math.round(100 * value)}%`)];

/** How full these sections are. `named` gives the first cell of a section. */
export function sizeTable(instance, timetable, sections, named = (section) => courseTitle(instance.courses[section])) {
  const row = (section) => {
    const [size, { seats }] = [timetable.sizes[section], instance.courses[section]];
    const taken = size > seats ? h("strong", { class: "bad" }, `${size - seats} too many`) : share(size / (seats || 1));
    return [named(section), meetings(instance, lessonsOf(timetable, section)), size, seats, taken];
  };
  return table(["section", "meets", "students", "seats", "seats taken"], sections.map(row));
}

/** These pairs of sections, and for how many they clash. `counted` gives the last cell of a pair. */
export function clashTable(instance, timetable, clashes, counted = ([, , students]) => students) {
  const cell = (section) => [courseTitle(instance.courses[section]), h("small", null, ` ${meetings(instance, lessonsOf(timetable, section))}`)];
  if (timetable.clashes.length === 0) return h("p", { class: "muted" }, "Nobody's sections clash.");
  return table(["section", "clashes with", "students"], clashes.map((clash) => [cell(clash[0]), cell(clash[1]), counted(clash)]));
}

function roomTable(instance, timetable) {
  const hoursEach = instance.minutes ? Math.min(...instance.minutes.map(([start, end]) => end - start).filter(Boolean)) / 60 : 1;
  const unit = instance.minutes ? "hour" : instance.unit;
  const rows = timetable.roomUse.map((use, room) => {
    const { id, capacity } = instance.rooms[room];
    return [id, capacity, number(use.hours * hoursEach), share(use.share), use.hours ? share(use.filled) : ""];
  });
  const used = `${unit}s${instance.weeksDiffer ? " in a mean week" : ""}`;
  return table(["room", "seats", used, `of its open ${unit}s`, "seats taken"], rows);
}

/** Sections that are drawn only when opened, since a university's tables are long. */
export function figures(instance, timetable) {
  const hasCohorts = timetable.subjects.some((subject) => subject.kind === "cohort");
  const section = (title, draw) => {
    const ontoggle = ({ target }) => target.open && target.children.length === 1 && target.append(draw());
    return h("details", { class: "figure", ontoggle }, h("summary", null, title));
  };
  return h(
    "div",
    { class: "figures" },
    hasCohorts && section("Arrivals and departures", () => trafficChart(instance, timetable)),
    hasCohorts && section("Objectives by cohort", () => breakdownTable(instance, timetable)),
    instance.hasStudents && section("Sizes of sections", () => sizeTable(instance, timetable, range(instance.courses.length))),
    instance.hasStudents && section("Sections that clash", () => clashTable(instance, timetable, timetable.clashes)),
    section("Room use", () => roomTable(instance, timetable)),
  );
}
