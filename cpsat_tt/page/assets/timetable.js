// The screen Timetable: the grids first, and beside them how the timetable stands.

import { h } from "../../views/assets/dom.js";
import { figures, leftOut, objectiveCards, verdict } from "../../views/assets/summary.js";
import { Editor } from "./editor.js";
import { explanation, starter, whatMoved } from "./solving.js";
import { frame } from "./state.js";
import { currentView, showWeek, weekBar } from "./weeks.js";
import { arrange, box, button, goTo, hint, row } from "./widgets.js";

const editor = new Editor();
const timetableParts = { main: h("div"), aside: h("aside") };
const timetableLayout = h("div", { class: "split" }, timetableParts.main, timetableParts.aside);

/** Marks lessons of the usual week in their grid or, given a date, the meetings of that date. */
async function reveal({ lessons: usual }, lessons, who, date) {
  if (location.hash !== "#timetable") history.pushState(null, "", "#timetable");
  await showWeek(date);
  const [shown, courses] = [editor.view.timetable.lessons, lessons.map((lesson) => usual[lesson].course)];
  const onThatDate = [...shown.keys()].filter((index) => shown[index].date === date && courses.includes(shown[index].course));
  const ofThatWeek = [...shown.keys()].filter((index) => courses.includes(shown[index].course));
  editor.browser.reveal(date ? (onThatDate.length ? onThatDate : ofThatWeek) : lessons, who);
}

/** What lets a score's items and the violations lead to their lessons and their cells. */
export const linksFor = ({ instance, timetable }) => ({
  instance,
  show: (lessons, who, date = null) => reveal(timetable, lessons, who, date),
  cell: (at) => frame.showCell(at),
});

/** Which lessons break a rule, the button that repairs them, and what the last repair moved. */
export function standing(state) {
  const { instance, timetable } = state;
  if (state.explanation) return explanation(state);
  const onward = button("Go on to solve", goTo("solve"), "primary");
  if (!timetable) return box("No timetable yet", leftOut(instance), row(onward));
  const [words, promise] = timetable.lessonsHold
    ? ["Place the students", "This keeps every time and room, and moves as few students as it can."]
    : ["Repair", "A repair keeps pinned lessons, and changes as few others as it can."];
  const repair = !timetable.valid && [starter("repair", words), hint(promise)];
  return h("section", { class: "box standing" }, leftOut(instance), verdict(timetable, linksFor(state)), repair, whatMoved());
}

export function timetableScreen(state) {
  const { instance, timetable } = state;
  if (!timetable) return standing(state);
  const view = currentView();
  if (view) editor.show(view);
  const scores = h("section", { class: "scores" }, h("h2", null, "Scores"), objectiveCards(timetable, linksFor(state)));
  const tip = h("p", { class: "muted tip" }, "Click a lesson to change it. In a week, you can drag it too, also onto another to swap them.");
  arrange(timetableParts.main, weekBar(state), view && editor.browser.element, scores, figures(instance, timetable));
  arrange(timetableParts.aside, editor.panel, standing(state), tip);
  return timetableLayout;
}
