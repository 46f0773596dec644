// Each student's own timetable, for the office to look up and print.

import { fill, h, number, searchable } from "./dom.js";
import { fitToPaper } from "./paper.js";
import { clashWords, semestersOf } from "./sections.js";
import { Term } from "./term.js";

const data = JSON.parse(document.getElementById("data").textContent);
const { instance, students } = data;
const term = new Term(instance, data.term);
const [MOST_SHOWN, MOST_PRINTED] = [5, 500];
const searchBox = h("input", { type: "search", placeholder: "Search a student", "aria-label": "Search", oninput: () => draw() });
const [count, grids] = [h("span", { class: "muted", role: "status" }), h("div", { class: "grids" })];
const names = students.map(({ name }) => searchable(name));

function timetableOf({ name, sections, clashes, calendar }) {
  const weeks = semestersOf(instance, sections).map((semester) => term.grid({ kind: "student", name, courses: sections }, semester));
  const notes = [
    sections.length === 0 && h("span", null, `${name} is in no section.`),
    calendar && h("a", { class: "button", href: calendar, download: true }, `Calendar of ${name}`),
    clashes.map((pair) => h("span", { class: "verdict bad" }, `⚠ ${clashWords(instance, pair)} clash.`)),
  ];
  return [weeks, h("div", { class: "bar" }, notes)];
}

/** An exact name shows that student alone. */
function draw(most = MOST_SHOWN) {
  const query = searchable(searchBox.value);
  const isExact = names.includes(query);
  const found = students.filter((_, index) => (isExact ? names[index] === query : names[index].includes(query)));
  count.textContent = `${number(found.length)} found. Printing gives a page for each${found.length > MOST_PRINTED ? ` of the first ${MOST_PRINTED}` : ""}.`;
  fill(grids, found.slice(0, most).map(timetableOf));
}

fill(
  document.getElementById("report"),
  h("div", { class: "title" }, h("h1", null, instance.name || "Timetable"), h("p", { class: "verdict bad" }, "Personal: this file says what each student takes. Do not publish it.")),
  h("div", { class: "bar" }, searchBox, h("button", { onclick: () => print() }, "Print"), count),
  grids,
);
addEventListener("beforeprint", () => {
  draw(MOST_PRINTED);
  fitToPaper(grids.querySelectorAll(".grid"));
});
addEventListener("afterprint", () => draw());
draw();
