// Which week Timetable shows: the usual one, or one by its dates.

import { dateRange, daysAfter, today } from "../../views/assets/dates.js";
import { choice, h } from "../../views/assets/dom.js";
import { ask } from "./connection.js";
import { bookRoom } from "./finding.js";
import { DatedWeek } from "./meetings.js";
import { app, form, frame, set } from "./state.js";
import { UsualWeek } from "./usual.js";
import { action, button, sign } from "./widgets.js";

const weekAt = (date) => app.state.weeks.find(({ start }) => start <= date && date <= daysAfter(start, 6));
const chosenWeek = () => app.state.weeks.find(({ start }) => start === form.week);

/** The dated week that was last sent, and the key of the one that was last asked for. */
const fetched = { view: null, asked: null, arrival: Promise.resolve() };

/** The view to draw. Until the server has sent a week anew, it is the one before, or none. */
export function currentView() {
  const { state } = app;
  const week = chosenWeek();
  if (!week) return new UsualWeek(state);
  const key = `${state.revision} ${week.start}`;
  if (fetched.asked !== key) {
    const take = (shown) => {
      if (fetched.asked !== key) return;
      fetched.view = new DatedWeek(state, week, shown);
      frame.drawNow();
    };
    const forget = () => {
      if (fetched.asked === key) fetched.asked = null; // the state has moved on, and the next poll says so
    };
    Object.assign(fetched, { asked: key, arrival: ask("week", { semester: week.semester, start: week.start }).then(take, forget) });
  }
  return fetched.view;
}

/** Shows the week of a date, or with none the usual week, and waits until it is drawn. */
export async function showWeek(date = null) {
  set({ week: (date && weekAt(date)?.start) ?? null }, false);
  frame.drawNow();
  await fetched.arrival;
}

function weekWords({ semester, start, number }, { instance, weeks }) {
  const name = number === null ? "No teaching" : `Week ${number}`;
  const own = weeks.some((week) => week.semester !== semester) ? `Semester ${semester} · ` : "";
  return `${own}${name} · ${dateRange(instance, start, daysAfter(start, 6))}`;
}

/** Where the term has dates. */
export function weekBar(state) {
  const { weeks } = state;
  if (weeks.length === 0) return null;
  const week = chosenWeek();
  const now = weekAt(today());
  const at = weeks.indexOf(week);
  const step = (mark, words, to) => sign(mark, words, () => showWeek(to.start), { disabled: !to, "data-repeats": true });
  const options = [["", "The usual week"], ...weeks.map((each) => [each.start, weekWords(each, state)])];
  const shown = week ?? now ?? weeks[0];
  const day = shown === now ? today() : shown.start;
  return h(
    "div",
    { class: "bar weeks" },
    step("‹", "The week before", weeks[at - 1]),
    choice("Week", options, week?.start ?? "", (start) => showWeek(start)),
    step("›", "The week after", weeks[at + 1]),
    now && button("This week", () => showWeek(today()), null, week === now),
    action("Free rooms…", () => bookRoom(day)),
  );
}
