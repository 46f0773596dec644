// The items of a score, and the violations: each with its sentence, and links to its lessons and to its cell.

import { h, number } from "./dom.js";

/**
 * Where items lead: `show` to lessons in a grid, of the week of a date if there is one, and `cell`, on the page, to the data.
 * @typedef {{instance: any, show: (lessons: number[], who: string | null, date?: string) => unknown, cell?: (at: any) => unknown}} Links
 */

/** A whole day's or week's lessons get one link between them. */
const MOST_NAMED = 3;

/** @param {any} timetable @param {any} item @param {Links} links */
function linksOf(timetable, { lessons, who, at, date }, { instance, show, cell }) {
  const link = (words, title, onclick) => h("button", { class: "trace", title, onclick }, words);
  const named = (index) => {
    const { course, day, slot } = timetable.lessons[index];
    const words = `${instance.courses[course].id}, ${instance.days[day]} ${instance.slots[slot]}`;
    return link(words, "Show this lesson in its week", () => show([index, ...lessons.filter((other) => other !== index)], who, date));
  };
  return h(
    "span",
    { class: "traces" },
    lessons.length > MOST_NAMED ? link("Show the lessons", null, () => show(lessons, who, date)) : lessons.map(named),
    at && cell && link(`Data: ${at.words}`, "Go to the cell that asks for this", () => cell(at)),
  );
}

const more = ({ shown, count }) => count > shown.length && `${number(count - shown.length)} more, not listed here`;

/** @param {any} timetable @param {Links | null} links */
export function violationList(timetable, links) {
  const { faults } = timetable;
  const line = (item) => h("li", null, h("span", null, item.words), links && linksOf(timetable, item, links));
  return h("ul", { class: "faults" }, faults.shown.map(line), more(faults) && h("li", null, more(faults)));
}

/** @param {any} timetable @param {any} score @param {Links | null} links */
export function itemTable(timetable, { title, items, figure, unit }, links) {
  const hasFigures = "sum" in items;
  const row = (words, amount) => h("tr", null, h("td", null, words), hasFigures && h("td", { class: "amount" }, number(amount)));
  const mean = items.spreadOver > 1 && `, which for each of the ${items.spreadOver} cohorts and groups is ${number(figure)} ${unit}`;
  const note = hasFigures && links?.instance.weeksDiffer && h("small", null, " What happens only in some weeks counts for their share.");
  const headings = [[title, note], hasFigures && items.unit].filter(Boolean).map((words) => h("th", { scope: "col" }, words));
  return h(
    "table",
    null,
    h("thead", null, h("tr", null, headings)),
    h(
      "tbody",
      null,
      items.shown.map((item) => row([h("span", null, item.words), links && linksOf(timetable, item, links)], item.figure)),
      more(items) && row(more(items), items.rest),
    ),
    hasFigures && h("tfoot", null, row(["Together", mean], items.sum)),
  );
}
