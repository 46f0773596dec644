// Setting the solver to work, and what it did: the parts that several screens have.

import { today } from "../../views/assets/dates.js";
import { choice, h, list, plural } from "../../views/assets/dom.js";
import { change } from "./connection.js";
import { app, form, frame, set } from "./state.js";
import { action, cellLink, hint, isLocked, row } from "./widgets.js";

/** `key` is that of the state, and `field` that of the request. */
export function secondsField(key, field) {
  const label = "Time limit, in seconds";
  const onchange = ({ target }) => change("choose", { [field]: Number(target.value) });
  const attributes = { type: "number", min: 1, value: app.state[key], "aria-label": label, disabled: isLocked(), onchange };
  return h("label", null, label, h("input", attributes));
}

const hasDates = () => app.state.terms.length > 0 && Boolean(app.state.timetable);
const hasBegun = () => hasDates() && app.state.terms[0][0] <= today();
const isRunning = () => hasBegun() && app.state.terms.some(([, last]) => today() <= last);

/** What was chosen lasts for the day, so that a tab which is left open never rewrites what has happened since. */
const chosenScope = () => (form.scope?.day === today() ? form.scope : {});
const chooseScope = (changes, redraw) => set({ scope: { ...chosenScope(), ...changes, day: today() } }, redraw);

/** The date before which no meeting may change, or null for the whole term. While teaching goes on, it is today. */
function asOf() {
  const { isDated = isRunning(), date = isRunning() ? today() : app.state.terms[0]?.[0] } = chosenScope();
  return hasDates() && isDated ? date : null;
}

/** The choice between a date and the whole term, where the term has dates. */
function fromDate() {
  if (!hasDates()) return null;
  const date = asOf();
  const scopes = [["date", "from a date on"], ["term", "the whole term"]];
  const scope = choice("Change", scopes, date === null ? "term" : "date", (value) => chooseScope({ isDated: value === "date" }, true));
  const oninput = ({ target }) => chooseScope({ date: target.value }, false);
  const field = h("input", { type: "date", value: date, "aria-label": "From", oninput });
  return [h("label", null, "Change", scope), date !== null && h("label", null, "From", field)];
}

function scopeHint() {
  if (asOf() !== null) return hint("No meeting before that date changes.");
  return hasBegun() && hint("Meetings that are past may change too.");
}

function start(name) {
  if (asOf() !== "") return change(name, { as_of: asOf() });
  app.notice = { kind: "bad", title: "Give the date from which to change, or choose the whole term.", lines: [] };
  return frame.drawNotice();
}

/** The button that solves or repairs, after its fields. Solve asks from when only once there is a past to keep. */
export function starter(name, words, ...fields) {
  const dates = (name === "repair" || hasBegun() || asOf() !== null) && fromDate();
  return [row(fields, dates, action(words, () => start(name), "primary")), dates && scopeHint()];
}

function movedTitle({ by, lessons, meetings, students, taken_back: takenBack }) {
  const [who, count] = [by === "Repair" ? "The repair" : "Solving", lessons.length + meetings.length];
  if (count === 0 && takenBack.length > 0) return `${who} took back ${plural(takenBack.length, "change")}`;
  return count === 0 && students ? `${who} kept every time and room` : `${who} made ${plural(count, "change")}`;
}

/** What the last solve or repair did, for as long as the timetable is the one that it made. */
export function whatMoved() {
  const { moved } = app.state;
  if (!moved) return null;
  const part = (lead, lines) => lines.length > 0 && [lead && h("p", null, lead), list(lines, { class: "traced" })];
  const weekly = moved.meetings.length > 0 && "Weekly lessons:";
  const lines = h("div", { class: "moved" }, part("Single meetings:", moved.meetings), part(weekly, moved.lessons), part("No longer so:", moved.taken_back));
  return [h("h3", null, movedTitle(moved)), moved.students && h("p", null, `${moved.students}.`), lines];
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
