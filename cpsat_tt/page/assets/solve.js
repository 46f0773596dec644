// The screen Solve: the order of the objectives, and why there is no timetable.

import { choice, h, list } from "../../views/assets/dom.js";
import { objectiveCards, verdict } from "../../views/assets/summary.js";
import { change } from "./connection.js";
import { form, set } from "./state.js";
import { action, box, button, cellLink, goTo, hint, row, secondsField, sign, titleOf } from "./widgets.js";

export const goal = () => ({ objectives: form.order, time_limit: form.seconds });

function orderEditor(state) {
  if (state.weights && !form.order) {
    const sum = Object.entries(state.weights).map(([name, weight]) => `${weight} × ${name}`).join(" + ");
    return [h("p", null, `This data has its own weighted sum: ${sum}.`), button("Use an order instead", () => set({ order: state.order }))];
  }
  const order = form.order ?? state.order;
  const shift = (index, by) => set({ order: order.with(index, order[index + by]).with(index + by, order[index]) });
  const item = (name, index) =>
    h("li", null, h("div", null,
      h("span", null, h("strong", null, titleOf(name)), h("small", null, h("code", null, name), ` ${state.objectives[name]}`)),
      sign("↑", `Move ${name} up`, () => shift(index, -1), { disabled: index === 0 }),
      sign("↓", `Move ${name} down`, () => shift(index, 1), { disabled: index === order.length - 1 }),
      sign("✕", `Remove ${name}`, () => set({ order: order.toSpliced(index, 1) }), { disabled: order.length === 1 }),
    ));
  const more = Object.keys(state.objectives).filter((name) => !order.includes(name)).map((name) => [name, titleOf(name)]);
  const another = choice("Another objective", more, null, () => {});
  return [
    hint("The first matters most. Each later one is improved only as far as that costs the earlier ones nothing."),
    h("ol", { class: "order" }, order.map(item)),
    more.length > 0 && row(h("label", null, "Another objective", another), button("Add", () => set({ order: [...order, another.value] }))),
  ];
}

export function explanation({ explanation: { causes, lead, folded, requirements, wayOut, relaxations } }) {
  const traced = list(requirements.map(cellLink), { class: "traced" });
  return h(
    "section",
    { class: "box why" },
    h("h2", null, "No timetable exists"),
    list(causes),
    h("p", null, lead),
    folded ? h("details", null, h("summary", null, "What it rests on"), traced) : traced,
    wayOut && [h("h3", null, "What would allow one"), h("p", null, wayOut), list(relaxations)],
  );
}

export const convergence = h("div", { class: "charts" });

export function solveScreen(state) {
  const start = action("Solve", () => change("solve", goal()), "primary");
  return [
    state.explanation && explanation(state),
    box("What matters most?", orderEditor(state), row(secondsField("seconds"), start, state.timetable && button("See the week", goTo("timetable")))),
    convergence,
    state.timetable && box("The timetable", verdict(state.timetable), objectiveCards(state.timetable)),
  ];
}
