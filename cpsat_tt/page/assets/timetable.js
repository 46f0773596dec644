// The screen Timetable: the grids first, and beside them how the timetable stands.

import { h, list, plural } from "../../views/assets/dom.js";
import { figures, leftOut, objectiveCards, verdict } from "../../views/assets/summary.js";
import { change } from "./connection.js";
import { Editor } from "./editor.js";
import { explanation, goal } from "./solve.js";
import { action, arrange, box, button, goTo, hint, row } from "./widgets.js";

const editor = new Editor();
const timetableParts = { main: h("div"), aside: h("aside") };
const timetableLayout = h("div", { class: "split" }, timetableParts.main, timetableParts.aside);

/** Which lessons break a rule, the button that repairs them, and what the last repair moved. */
export function standing(state) {
  const { instance, timetable, changes, studentsMoved } = state;
  if (state.explanation) return explanation(state);
  const onward = button("Go on to solve", goTo("solve"), "primary");
  if (!timetable) return box("No timetable yet", leftOut(instance), row(onward));
  const [words, promise] = timetable.lessonsHold
    ? ["Place the students", "This keeps every time and room, and moves as few students as it can."]
    : ["Repair", "A repair keeps pinned lessons, and changes as few others as it can."];
  const repair = action(words, () => change("repair", goal()), "primary");
  const made = changes?.length === 0 && studentsMoved ? "The repair kept every time and room" : `The repair made ${plural(changes?.length ?? 0, "change")}`;
  return h(
    "section",
    { class: "box standing" },
    leftOut(instance),
    verdict(timetable),
    !timetable.valid && [row(repair), hint(promise)],
    changes && [h("h3", null, made), studentsMoved && h("p", null, `${studentsMoved}.`), list(changes, { class: "traced" })],
  );
}

export function timetableScreen(state) {
  const { instance, timetable } = state;
  if (!timetable) return standing(state);
  editor.browser.show(instance, timetable);
  const scores = h("section", { class: "scores" }, h("h2", null, "Scores"), objectiveCards(timetable));
  const tip = h("p", { class: "muted tip" }, "Click a lesson to move or pin it. In a week, you can drag it too.");
  arrange(timetableParts.main, editor.browser.element, scores, figures(instance, timetable));
  arrange(timetableParts.aside, editor.panel, standing(state), tip);
  return timetableLayout;
}
