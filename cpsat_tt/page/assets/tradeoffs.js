// The screen Trade-offs: a front, with the current timetable and the one in use beside it.

import { frontCharts } from "../../views/assets/charts.js";
import { choice, h, list, number, plural, table } from "../../views/assets/dom.js";
import { change, latestAnswer } from "./connection.js";
import { download, fileButton } from "./files.js";
import { explanation, secondsField } from "./solving.js";
import { form, set } from "./state.js";
import { action, box, button, hint, row, signed, titleOf } from "./widgets.js";

const tradeOffsAt = latestAnswer("trade-offs", "The trade-offs could not be shown");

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

/** Every score of each point, with what it gains and loses against the current timetable. */
function pointsBox({ front, points, names, units, held, current }, selected, use) {
  const cell = (name, { values }) => {
    const difference = current && values[name] - current.values[name];
    return [number(values[name]), difference ? h("small", { class: difference > 0 ? "worse" : "better" }, ` (${signed(difference)})`) : ""];
  };
  const last = (point, index) => [
    index === selected ? "as the current" : action("Use", () => use(index)),
    point.violations > 0 && h("small", { class: "worse" }, ` breaks ${plural(point.violations, "rule")}`),
  ];
  const lines = points.map((point, index) => [`Point ${index + 1}`, ...names.map((name) => cell(name, point)), last(point, index)]);
  const own = current && selected < 0 ? [["Current", ...names.map((name) => cell(name, current)), ""]] : [];
  const limits = Object.entries(held).map(([name, value]) => `${titleOf(name)}, ${number(value)} ${units[name]}`);
  const proof = `It is proved that there are no others${limits.length ? " within those limits" : ""}.`;
  return box(
    plural(points.length, "trade-off"),
    limits.length > 0 && hint(`None is worse than this: ${limits.join("; ")}.`),
    hint(front.complete ? proof : "Computing again may find more, or better ones."),
    table(["", ...names.map((name) => titleIn(units, name)), ""], [...own, ...lines]),
    row(button("Report of the trade-offs", () => download("trade-offs", { what: "front", form: ".html" }))),
  );
}

/** Unless the user says otherwise, an objective is held if it ranks above one of those that are traded. */
function holding({ order, weights }, traded) {
  const lowest = Math.max(...traded.map((name) => (order.includes(name) ? order.indexOf(name) : order.length)));
  const isHeld = (name) => form.hold?.[name] ?? (!weights && order.indexOf(name) < lowest);
  return order.filter((name) => !traded.includes(name)).map((name) => ({ name, held: isHeld(name) }));
}

function askingBox(state, { front, pair: usual }) {
  const pair = form.pair ?? [...(front?.order ?? usual), ""].slice(0, 3);
  const names = [...new Set([...Object.keys(state.objectives), ...pair.filter(Boolean)])].map((name) => [name, titleOf(name)]);
  const field = (label, index) => {
    const choose = (name) => set({ pair: pair.with(index, name) });
    return h("label", null, label, choice(label, index === 2 ? [["", "nothing"], ...names] : names, pair[index], choose));
  };
  const objectives = pair.filter(Boolean);
  const others = holding(state, objectives);
  const tick = ({ name, held }) => {
    const onchange = ({ target }) => set({ hold: { ...form.hold, [name]: target.checked } });
    return h("label", { class: "tick" }, h("input", { type: "checkbox", checked: held, "aria-label": `Hold ${titleOf(name)}`, onchange }), titleOf(name));
  };
  const hold = others.filter(({ held }) => held).map(({ name }) => name);
  const compute = () => change("pareto", { objectives, hold }, () => set({ pair }, false));
  const level = state.timetable?.valid ? "in the current timetable" : "the best that is found for them";
  return box(
    "What does one objective cost in another?",
    row(["Trade", "Against", "And"].map(field)),
    others.length > 0 && [hint(`Hold these no worse than ${level}. The others may get worse.`), row(others.map(tick))],
    row(secondsField("frontSeconds", "front_seconds"), action("Compute trade-offs", compute, "primary")),
  );
}

export function tradeoffScreen(state) {
  const tradeOffs = tradeOffsAt(state.revision);
  if (!tradeOffs) return hint("Looking at the timetable…");
  const { front, points, names, current, inUse, revision } = tradeOffs;
  const isCurrent = ({ values, violations }) => current?.violations === violations && names.every((x) => values[x] === current.values[x]);
  const selected = points.findIndex(isCurrent);
  const use = (point) => change("pick", { point, revision });
  /** A point of the chart leads to its row, so that nothing is used before all its scores are seen. */
  const show = (point) => {
    const line = found.querySelectorAll("tbody tr")[point + (current && selected < 0 ? 1 : 0)];
    for (const other of found.querySelectorAll("tr")) other.classList.toggle("chosen", other === line);
    line.scrollIntoView({ block: "nearest" });
    line.querySelector("button")?.focus();
  };
  const found = points.length > 0 && pointsBox(tradeOffs, selected, use);
  const others = [inUse, current && { ...current, kind: "current" }].filter(Boolean);
  return [
    state.explanation && explanation(state),
    askingBox(state, tradeOffs),
    found && [found, h("div", { class: "charts" }, frontCharts(front, selected, show, others))],
    comparisonBox(state, tradeOffs),
  ];
}
