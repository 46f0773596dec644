// The screen Trade-offs: a front, with the current timetable and the one in use beside it.

import { frontCharts } from "../../views/assets/charts.js";
import { choice, h, list, number, plural, table } from "../../views/assets/dom.js";
import { ask, attempt, change } from "./connection.js";
import { download, fileButton } from "./files.js";
import { app, form, frame, set } from "./state.js";
import { action, box, button, hint, row, secondsField, signed, titleOf } from "./widgets.js";

let tradeOffs = null;

/** Asks for them if the work has changed. Until they come, the last are shown. */
function refreshTradeOffs(revision) {
  if (refreshTradeOffs.asked === revision) return;
  refreshTradeOffs.asked = revision;
  attempt("The trade-offs could not be shown", async () => {
    tradeOffs = await ask("trade-offs");
    frame.draw();
  });
}

const titleIn = (units, name) => [titleOf(name), h("small", null, ` ${units[name]}`)];

function comparisonBox({ timetable }, { inUse, current, notes, units }) {
  const line = (name, value) => {
    const difference = current && value(current) - value(inUse);
    return [name, number(value(inUse)), ...(current ? [number(value(current)), difference ? signed(difference) : ""] : [])];
  };
  const lines = Object.keys(inUse?.values ?? {}).map((name) => line(titleIn(units, name), (each) => each.values[name]));
  const headings = ["", "In use", ...(current ? ["Current", "Change"] : [])];
  return box(
    "Against the timetable in use",
    inUse && table(headings, [...lines, line("Broken rules", (each) => each.violations)]),
    inUse ? list(notes) : hint("Say which timetable is in use, to see what the current one gains and loses."),
    row(
      fileButton("Open the timetable in use…", "in-use"),
      timetable && action("The current one is in use", () => change("in-use")),
    ),
  );
}

/** Each point with what it gains and loses against the current timetable. */
function pointsBox({ order, points, complete, units }, current, selected, pick) {
  const cell = (name, { values }) => {
    const difference = current && values[name] - current.values[name];
    return [number(values[name]), difference ? h("small", null, ` (${signed(difference)})`) : ""];
  };
  const use = (index) => (index === selected ? "as the current" : action("Use", () => pick(index)));
  const lines = points.map((point, index) => [`Point ${index}`, ...order.map((name) => cell(name, point)), use(index)]);
  const own = current && selected < 0 ? [["Current", ...order.map((name) => cell(name, current)), ""]] : [];
  const whole = complete ? "It is proved that there are no others." : "Computing again refines them.";
  const report = button("Report of the trade-offs", () => download("trade-offs", { what: "front", form: ".html" }));
  const meanings = order.map((name) => h("p", null, h("small", null, `${titleOf(name)}: ${app.state.objectives[name]}.`)));
  const values = table(["", ...order.map((name) => titleIn(units, name)), ""], [...own, ...lines]);
  return box(plural(points.length, "trade-off"), hint(whole), values, meanings, row(report));
}

export function tradeoffScreen(state) {
  const names = Object.keys(state.objectives).map((name) => [name, titleOf(name)]);
  const pair = form.pair ?? [...(tradeOffs?.front?.order ?? state.pair), ""].slice(0, 3);
  const field = (label, index) => {
    const choose = (name) => set({ pair: pair.with(index, name) });
    return h("label", null, label, choice(label, index === 2 ? [["", "nothing"], ...names] : names, pair[index], choose));
  };
  const compute = () => change("pareto", { objectives: pair.filter(Boolean), time_limit: form.frontSeconds }, () => set({ pair }, false));
  const asking = box(
    "What does one objective cost in another?",
    state.timetable?.valid && hint("The search starts from the current timetable. Objectives that are not chosen here may get worse."),
    row(["Trade", "Against", "And"].map(field), secondsField("frontSeconds"), action("Compute trade-offs", compute, "primary")),
  );
  refreshTradeOffs(state.revision);
  if (!tradeOffs) return asking;
  const { front, current, inUse, revision } = tradeOffs;
  const isCurrent = (point) => current?.violations === 0 && front.order.every((x) => point.values[x] === current.values[x]);
  const selected = front?.points.findIndex(isCurrent);
  const pick = (point) => change("pick", { point, revision });
  const others = [inUse, current && { ...current, kind: "current" }].filter(Boolean);
  const found = front?.points.length > 0 && [
    frontCharts(front, selected, pick, others),
    pointsBox(front, current, selected, pick),
  ];
  return [asking, h("div", { class: "charts" }, found), comparisonBox(state, tradeOffs)];
}
