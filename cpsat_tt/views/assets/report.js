// The report: one timetable, or a front whose points each have one.

import { Browser } from "./browser.js";
import { frontCharts } from "./charts.js";
import { longDate } from "./dates.js";
import { fill, h, plural } from "./dom.js";
import { figures, leftOut, objectiveCards, verdict } from "./summary.js";

const { instance, timetables, front } = JSON.parse(document.getElementById("data").textContent);
const browser = new Browser();
const links = { instance, show: (lessons, who) => browser.reveal(lessons, who) };
const [overview, scores] = [h("div", { class: "overview" }), h("section", { class: "scores", id: "scores" })];

function frontSection(selected) {
  const whole = front.complete ? "It is proved that there are no others." : "There may be others, and better ones.";
  const choose = (index) => {
    show(index);
    overview.querySelector('.point[aria-pressed="true"]').focus({ preventScroll: true });
  };
  return [
    h("p", null, `${plural(front.points.length, "trade-off")}. ${whole} Click a point to see its timetable.`),
    front.among.length > 0 && h("p", null, `Only timetables that are no worse than this are considered. ${front.among.join(". ")}.`),
    h("div", { class: "charts" }, frontCharts(front, selected, choose)),
    h("h2", null, `Point ${selected + 1}`, selected === front.closest && h("small", null, " closest to the ideal")),
  ];
}

function show(index) {
  const timetable = timetables[index];
  fill(overview, front && frontSection(index), verdict(timetable, links));
  fill(scores, h("h2", null, "Scores"), objectiveCards(timetable, links), figures(instance, timetable));
  browser.show(instance, timetable);
}

const dateline = h("p", { class: "muted" }, `Report · ${longDate(instance, instance.date)} `, timetables.length > 0 && h("a", { href: "#scores" }, "Go to the scores"));
const title = h("div", { class: "title" }, h("h1", null, instance.name || "Timetable"), dateline);
fill(document.getElementById("report"), title, leftOut(instance), overview, timetables.length > 0 && [browser.element, scores]);
if (timetables.length) show(front?.closest ?? 0);
else fill(overview, h("p", null, "No timetable was found."));
