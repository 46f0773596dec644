// Small SVG charts.

import { h, number, range, svg } from "./dom.js";

const CHART = { width: 520, height: 280, left: 90, right: 16, top: 14, bottom: 44 };

/** Round values that cover a range, and the function from a value to a position between two edges. */
function scale(values, from, to, finest = 1) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const rough = (most - least || Math.abs(most) || 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(finest, [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= rough));
  const low = Math.floor(least / step);
  const count = Math.max(1, Math.ceil(most / step) - low);
  const at = (value) => from + ((value / step - low) / count) * (to - from);
  return Object.assign(at, { ticks: range(count + 1).map((index) => (low + index) * step) });
}

const scaleAcross = (values, finest) => scale(values, CHART.left + 8, CHART.width - CHART.right - 8, finest);
const scaleUp = (values, finest) => scale(values, CHART.height - CHART.bottom, CHART.top, finest);

/** The frame: `across` has [position, text] pairs. */
function chart({ label, across, acrossTitle = "", up, upTitle, upUnit = "", legend }, ...marks) {
  const { width, height, left, right, bottom } = CHART;
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": label },
    up.ticks.map((tick) => [
      svg("line", { class: "rule", x1: left, x2: width - right, y1: up(tick), y2: up(tick) }),
      svg("text", { x: left - 6, y: up(tick) + 4, "text-anchor": "end" }, number(tick)),
    ]),
    across.map(([x, text]) => svg("text", { x, y: height - bottom + 18, "text-anchor": "middle" }, text)),
    svg("text", { x: (left + width) / 2, y: height - 6, "text-anchor": "middle" }, acrossTitle),
    [upTitle, upUnit].map((text, line) =>
      svg("text", { transform: `translate(${11 + 14 * line} ${(height - bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, text),
    ),
    marks,
  );
  const keys = legend.filter(Boolean).map(([kind, text]) => h("span", null, h("i", { class: `key ${kind}` }), text));
  return h("figure", { class: "chart" }, picture, h("figcaption", null, keys));
}

const ticksOf = (across) => across.ticks.map((tick) => [across(tick), number(tick)]);

export function trafficChart(instance, timetable) {
  const stride = instance.slots.length + 1;
  const bySlot = (values) => range(stride).map((slot) => instance.days.reduce((sum, _, day) => sum + values[day * stride + slot], 0));
  const [arrivals, departures, congestion] = [timetable.arrivals, timetable.departures, instance.congestion].map(bySlot);
  const up = scaleUp([0, ...arrivals, ...departures]);
  const band = (CHART.width - CHART.left - CHART.right) / stride;
  const middle = (slot) => CHART.left + (slot + 0.5) * band;
  const names = [...instance.slots, instance.ends?.at(-1) ?? "end"];
  const upTitle = instance.weeksDiffer ? "students, over all days of a mean week" : "students, over all days";
  const bars = (values, kind, shift) =>
    values.map((value, slot) =>
      svg(
        "rect",
        { class: kind, x: middle(slot) + shift * band, width: 0.36 * band, y: up(value), height: up(0) - up(value) },
        svg("title", null, `${names[slot]}: ${number(value)} ${kind}`),
      ),
    );
  const heaviest = Math.max(...congestion) || 1;
  const curve = congestion.map((level, slot) => `${middle(slot)},${up((level / heaviest) * up.ticks.at(-1))}`);
  const edges = [...instance.bands.map(({ slot }) => slot), stride - 1];
  const marks = new Set(edges.filter((_, index) => index % Math.ceil(edges.length / 7) === 0));
  const across = names.map((name, slot) => [middle(slot), name]).filter((_, slot) => marks.has(slot));
  const legend = [["arrivals", "arrivals"], ["departures", "departures"], instance.hasTraffic && ["curve", "traffic, from none to its heaviest"]];
  return chart(
    { label: "Arrivals and departures", across, up, upTitle, legend },
    bars(arrivals, "arrivals", -0.38),
    bars(departures, "departures", 0.02),
    instance.hasTraffic && svg("polyline", { class: "curve", points: curve.join(" ") }),
  );
}

/** The first objective upwards against each other one. `others` are named timetables to show beside the points. */
export function frontCharts(front, selected, pick, others = []) {
  const [first, ...rest] = front.order;
  const everything = [front.ideal, ...front.points.map((point) => point.values), ...others.map((other) => other.values)];
  const axis = (along, name) => {
    const own = everything.map((values) => values[name]);
    return along(own, own.every(Number.isInteger) ? 1 : 0.01);
  };
  const title = (name) => `${front.titles[name]}, ${front.units[name]}`;
  return rest.map((second) => {
    const [across, up] = [axis(scaleAcross, second), axis(scaleUp, first)];
    const at = (values) => `translate(${across(values[second])} ${up(values[first])})`;
    const points = front.points.map((point, index) => {
      const words = `Point ${index + 1}: ${front.order.map((name) => `${front.titles[name]} ${number(point.values[name])} ${front.units[name]}`).join("; ")}`;
      const attributes = {
        class: `point ${point.proven ? "proved" : "unproved"}`,
        transform: at(point.values),
        r: index === selected ? 9 : 6,
        tabindex: 0,
        role: "button",
        "aria-label": words,
        "aria-pressed": String(index === selected),
        onclick: () => pick(index),
        onkeydown: (event) => {
          if (!["Enter", " "].includes(event.key)) return;
          event.preventDefault();
          pick(index);
        },
      };
      return svg("circle", attributes, svg("title", null, words));
    });
    const square = ({ kind }) => (kind ? "M-13 -13H13V13H-13Z" : "M-7 -7H7V7H-7Z"); // the current one frames a point that it equals
    const legend = [["proved", "proved: none is better in both"], ["unproved", "not proved"], ["ideal", "ideal: the best of each"], ...others.map((x) => [x.kind ?? "other", x.name])];
    return chart(
      { label: `${front.titles[first]} against ${front.titles[second]}`, across: ticksOf(across), acrossTitle: title(second), up, upTitle: front.titles[first], upUnit: front.units[first], legend },
      svg("path", { class: "ideal", transform: at(front.ideal), d: "M0 -7L7 0L0 7L-7 0Z" }),
      others.map((other) => svg("path", { class: other.kind ?? "other", transform: at(other.values), d: square(other) })),
      points,
    );
  });
}

export function historyCharts(history) {
  return [...new Set(history.map((step) => step.objective))].map((name) => {
    const steps = history.filter((step) => step.objective === name);
    const across = scaleAcross(steps.map((step) => step.seconds), 0.1);
    const [{ title, unit }] = steps;
    const figures = steps.flatMap((step) => [step.value, step.bound]);
    const up = scaleUp(figures, figures.every(Number.isInteger) ? 1 : 0.01);
    const line = (key, kind) => {
      const path = steps.map((step, index) => `${index ? "H" : "M"}${across(step.seconds)}${index ? "V" : " "}${up(step[key])}`);
      return svg("path", { class: kind, d: path.join("") });
    };
    const legend = [["value", "best found so far"], ["curve", "no timetable has less"]];
    const frame = { label: `${title} against time`, across: ticksOf(across), acrossTitle: "seconds", up, upTitle: title, upUnit: unit, legend };
    return chart(frame, line("value", "value"), line("bound", "curve"));
  });
}
