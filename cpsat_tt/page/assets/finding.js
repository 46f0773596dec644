// Finding a time for a meeting, and a free room for a date.

import { today } from "../../views/assets/dates.js";
import { choice, fill, h, plural, range, table } from "../../views/assets/dom.js";
import { courseTitle, timeSpan } from "../../views/assets/grids.js";
import { ask, change } from "./connection.js";
import { roomNames } from "./moves.js";
import { app } from "./state.js";
import { dialog, hint, row } from "./widgets.js";

/** A part of a dialog that shows the answer to its latest question, or why there is none. */
function answering(question, fields, draw) {
  const element = h("div", { class: "lines", "aria-live": "polite" });
  let latest = null;
  const refresh = async () => {
    fill(element, hint("Looking…"));
    const own = ask(question, fields()).then(draw, ({ errors }) => h("p", { class: "verdict bad" }, errors[0].message));
    latest = own;
    const shown = await own;
    if (latest === own) fill(element, shown);
  };
  refresh();
  return { element, refresh };
}

const labelled = (field) => h("label", null, field.getAttribute("aria-label"), field);

function minutesNow() {
  const now = new Date(Date.now());
  return 60 * now.getHours() + now.getMinutes();
}

function lengthChoice({ slots, durations, unit }, { length }, onchange) {
  const words = (count) => (durations && unit !== "hour" ? `${count * durations[0]} minutes` : plural(count, unit));
  return choice("Length", range(slots.length).map((index) => [index + 1, words(index + 1)]), length, onchange);
}

/** Gives the time that is chosen, with its rooms, or null. */
export async function findTime(instance, meeting, asking, reason) {
  let chosen = null;
  const draw = ({ openings, enrolled }) => {
    if (openings.length === 0) return h("p", { class: "verdict warn" }, "In what is left of the term, there is no time at which its teachers, its students and a room are all free.");
    const line = (opening) => {
      const take = () => {
        chosen = opening;
        found.element.closest("dialog").close();
      };
      const when = `${opening.when}, ${timeSpan(instance, opening)}`;
      const overlaps = opening.overlaps.map((course) => courseTitle(instance.courses[course])).join(", ");
      const students = [opening.missing > 0 && `${opening.missing} of ${enrolled} enrolled cannot come`, overlaps && `meets beside ${overlaps}`];
      return [when, roomNames(instance, opening.rooms), students.filter(Boolean).join("; ") || "all are free", h("button", { "aria-label": `Take ${when}`, onclick: take }, "Take")];
    };
    return table(["When", "Room", "Students", ""], openings.map(line));
  };
  const again = () => earliest.value && found.refresh();
  const length = lengthChoice(instance, meeting, again);
  const isRunning = app.state.terms.some(([first, last]) => first <= today() && today() <= last);
  const usual = isRunning && today() > asking.start ? today() : asking.start;
  const earliest = h("input", { type: "date", value: usual, "aria-label": "Not before", onchange: again });
  const wanted = () => ({ length: Number(length.value), earliest: earliest.value, minutes: earliest.value === today() ? minutesNow() : 0 });
  const found = answering("find-time", () => ({ ...asking, ...wanted() }), draw);
  const title = `${asking.as_extra ? "An extra meeting of" : "Another time for"} ${courseTitle(instance.courses[meeting.course])}`;
  await dialog(title, h("div", { class: "finding" }, row([earliest, length].map(labelled), reason), found.element), "Back", null);
  return chosen;
}

/** Lists the rooms that are free at some time of a date, and books one. */
export async function bookRoom(date) {
  const { instance } = app.state;
  let chosen = null;
  const draw = ({ rooms }) => {
    const large = rooms.filter(({ room }) => instance.rooms[room].capacity >= Number(seats.value));
    const line = ({ room, about }) => {
      const { id, capacity } = instance.rooms[room];
      const book = () => {
        chosen = room;
        found.element.closest("dialog").close();
      };
      return [id, String(capacity), about.join(", "), h("button", { "aria-label": `Book ${id}`, onclick: book }, "Book")];
    };
    return large.length ? table(["Room", "Seats", "Has", ""], large.map(line)) : h("p", { class: "verdict warn" }, "No such room is free then.");
  };
  const again = () => day.value && found.refresh();
  const begin = (slot) => {
    last.value = String(Math.max(slot, last.value));
    again();
  };
  const day = h("input", { type: "date", value: date, "aria-label": "Date", onchange: again });
  const first = choice("From", [...instance.slots.entries()], 0, begin);
  const last = choice("Until", [...(instance.ends ?? instance.slots.map((slot) => `the end of ${slot}`)).entries()], 0, again);
  const seats = h("input", { type: "number", min: 0, value: 0, "aria-label": "Seats, at least", oninput: again });
  const reason = h("input", { type: "text", maxlength: 1000, "aria-label": "What for" });
  const time = () => ({ date: day.value, first: Number(first.value), last: Number(last.value) });
  const found = answering("free-rooms", time, draw);
  const fields = [day, first, last, seats, reason].map(labelled);
  await dialog("Free rooms", h("div", { class: "finding" }, row(fields), found.element), "Back", null);
  if (chosen === null) return;
  await change("book", { ...time(), room: chosen, reason: reason.value }, () => {
    app.notice = { kind: "plain", title: app.state.undo, lines: ["The booking is a row of Absences, under Data."] };
  });
}
