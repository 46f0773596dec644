// The screen Solve: the order of the objectives, and what came of it.

import { choice, h } from "../../views/assets/dom.js";
import { objectiveCards, verdict } from "../../views/assets/summary.js";
import { change } from "./connection.js";
import { explanation, secondsField, starter, whatMoved } from "./solving.js";
import { app } from "./state.js";
import { linksFor } from "./timetable.js";
import { action, box, button, goTo, hint, isLocked, row, sign, titleOf } from "./widgets.js";

/** `reordered` is given the order as it is when its turn comes, so that quick clicks add up. */
const reorder = (reordered) => change("choose", () => ({ order: reordered(app.state.order) }));

function orderEditor({ order, weights, objectives }) {
  if (weights) {
    const sum = Object.entries(weights).map(([name, weight]) => `${weight} × ${titleOf(name)}`).join(" + ");
    return [h("p", null, `This data has its own weighted sum: ${sum}.`), action("Use an order instead", () => reorder((now) => now))];
  }
  const without = (now, name) => now.filter((other) => other !== name);
  const shift = (name, by) => reorder((now) => without(now, name).toSpliced(Math.max(0, now.indexOf(name) + by), 0, name));
  const item = (name, index) =>
    h("li", null, h("div", null,
      h("span", null, h("strong", null, titleOf(name)), h("small", null, objectives[name])),
      sign("↑", `Move up: ${titleOf(name)}`, () => shift(name, -1), { disabled: isLocked() || index === 0 }),
      sign("↓", `Move down: ${titleOf(name)}`, () => shift(name, 1), { disabled: isLocked() || index === order.length - 1 }),
      sign("✕", `Remove: ${titleOf(name)}`, () => reorder((now) => without(now, name)), { disabled: isLocked() || order.length === 1 }),
    ));
  const more = Object.keys(objectives).filter((name) => !order.includes(name)).map((name) => [name, titleOf(name)]);
  const another = choice("Another objective", more, null, () => {});
  const add = (name) => reorder((now) => [...without(now, name), name]);
  return [
    hint("The first matters most. Each later one is improved only as far as that costs the earlier ones nothing."),
    h("ol", { class: "order" }, order.map(item)),
    more.length > 0 && row(h("label", null, "Another objective", another), action("Add", () => add(another.value))),
  ];
}

export const convergence = h("div", { class: "charts" });
const searchBox = box(
  "How the search went",
  hint("Each chart has the best timetable so far, and under it the value that no timetable can beat. Where they meet, the timetable is proved best."),
  convergence,
);
searchBox.classList.add("search");

/** With its scores in this order, and the others after them. */
function ranked(timetable, order) {
  const rank = ({ name }) => (order.includes(name) ? order.indexOf(name) : order.length);
  return { ...timetable, objectives: timetable.objectives.toSorted((one, other) => rank(one) - rank(other)) };
}

export function solveScreen(state) {
  const [{ timetable }, links] = [state, linksFor(state)];
  const see = row(button("See the week", goTo("timetable")));
  return [
    state.explanation && explanation(state),
    box("What matters most?", orderEditor(state), starter("solve", "Solve", secondsField("seconds", "seconds"))),
    timetable && box("The timetable", verdict(timetable, links), objectiveCards(ranked(timetable, state.order), links), see, whatMoved()),
    searchBox,
  ];
}
