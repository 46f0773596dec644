// What is said of a timetable as a whole.

import { trafficChart } from "./charts.js";
import { capitalised, fill, h, list, number, plural, table } from "./dom.js";
import { courseTitle } from "./grids.js";
import { itemTable, violationList } from "./items.js";
import { lessonsOf, meetings } from "./sections.js";

/** @typedef {import("./items.js").Links} Links */

/** What the user has opened. It outlives redrawing, so that a list can be worked through one by one. */
const opened = { score: null, violations: false };

/** @param {any} timetable @param {Links | null} [links] */
export function verdict(timetable, links = null) {
  if (timetable.valid) return h("p", { class: "verdict good" }, "✓ This timetable keeps every rule.");
  const onclick = ({ currentTarget }) => {
    opened.violations = !currentTarget.parentElement.open;
  };
  const lead = h("summary", { onclick }, `⚠ This timetable is not valid: ${plural(timetable.violations.length, "violation")}.`);
  return h("details", { class: "verdict bad", open: opened.violations || timetable.violations.length <= 8 }, lead, violationList(timetable, links));
}

export function leftOut(instance) {
  const lead = h("summary", null, "⚠ These rules of the file were left out, and are neither kept nor checked.");
  return instance.leftOut.length > 0 && h("details", { class: "verdict bad", open: true }, lead, list(instance.leftOut));
}

/** @param {any} timetable @param {Links | null} [links] */
export function objectiveCards(timetable, links = null) {
  const items = h("div", { class: "items", role: "region", "aria-label": "Items of the score", tabindex: 0 });
  const openers = new Map();
  const draw = () => {
    const score = timetable.objectives.find(({ name }) => name === opened.score && openers.has(name));
    for (const [name, button] of openers) button.setAttribute("aria-expanded", String(name === opened.score));
    items.hidden = !score;
    fill(items, score && itemTable(timetable, score, links));
  };
  const opener = (name, title, count) => {
    const onclick = () => {
      opened.score = opened.score === name ? null : name;
      draw();
      items.scrollTop = 0;
      if (opened.score) items.scrollIntoView({ block: "nearest" });
    };
    const words = plural(count, "item");
    openers.set(name, h("button", { class: "trace", "aria-label": `${words} of ${title}`, onclick }, words));
    return openers.get(name);
  };
  const card = ({ name, value, title, figure, unit, proof, meaning, items: { count } }) =>
    h(
      "div",
      { class: "card", "data-objective": name, "data-value": value },
      h("span", { class: "name" }, title),
      h("span", null, h("strong", null, number(figure)), ` ${unit}`),
      proof && h("span", { class: "proof" }, proof),
      h("span", { class: "muted" }, `${capitalised(meaning)}.`),
      count > 0 && opener(name, title, count),
    );
  const cards = h("div", { class: "cards" }, timetable.objectives.map(card));
  draw();
  return h("div", null, cards, items);
}

function breakdownTable(instance, timetable) {
  const cohorts = timetable.subjects.filter((subject) => subject.kind === "cohort");
  const key = (name, semester) => `${semester} ${name}`;
  const columns = Object.entries(timetable.breakdown).map(([name, { parts, unit }]) => ({
    heading: [instance.titles[name], h("small", null, unit)],
    values: new Map(parts.map((part) => [key(part.subject, part.semester), part.value])),
  }));
  const row = ({ name, semester }) => [name, semester, ...columns.map(({ values }) => number(values.get(key(name, semester)) ?? 0))];
  return table(["cohort", "semester", ...columns.map(({ heading }) => heading)], cohorts.map(row));
}

function hoursTable(instance, { unit, hours }) {
  const headings = ["planned", "lost to holidays", "cancelled", "extra", "held"].map((words) => [words, h("small", null, unit)]);
  return table(["course", ...headings], hours.map(([course, ...own]) => [courseTitle(instance.courses[course]), ...own.map(number)]));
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
  const { term } = timetable;
  const section = (title, draw) => {
    const ontoggle = ({ target }) => target.open && target.children.length === 1 && target.append(draw());
    return h("details", { class: "figure", ontoggle }, h("summary", null, title));
  };
  const lines = (title, some) => some.length > 0 && section(`${title} (${number(some.length)})`, () => list(some));
  return h(
    "div",
    { class: "figures" },
    hasCohorts && section("Arrivals and departures", () => trafficChart(instance, timetable)),
    hasCohorts && section("Scores by cohort", () => breakdownTable(instance, timetable)),
    instance.hasStudents && section("Sizes of sections", () => sizeTable(instance, timetable, instance.sectioned)),
    instance.hasStudents && section("Sections that clash", () => clashTable(instance, timetable, timetable.clashes)),
    section("Room use", () => roomTable(instance, timetable)),
    term && section("Hours in the term", () => hoursTable(instance, term)),
    term && lines("Changes to single meetings", term.exceptions),
    term && lines("Changes from a date on", term.lastingChanges),
  );
}
