// Saying what a move would do, and asking which of several is meant.

import { choice, h, list, plural } from "../../views/assets/dom.js";
import { button, hint, row, signed } from "./widgets.js";

/** `cautions` break no rule, but should be known. */
export const verdictOn = ({ broken, cautions = [] }) => [
  broken.length ? list(broken, { class: "verdict bad" }) : h("p", { class: "verdict good" }, "✓ Breaks no rule."),
  cautions.length > 0 && h("p", { class: "verdict warn" }, cautions.join(" ")),
];

/** A move of one meeting changes no score, and has no `changes`. */
export function effects(move) {
  const changes = move.changes?.map(({ title, change, unit }) => [`${title} `, h("strong", null, signed(change)), ` ${unit}`]);
  return [verdictOn(move), changes && (list(changes, { class: "changes" }) || hint("No score changes."))];
}

export const roomNames = ({ rooms }, indices) => indices.map((room) => rooms[room]?.id ?? "no room").join(", ");

/** To be put after a move's time, if it does not keep the lesson's rooms. */
export const otherRooms = (instance, lesson, move) =>
  String(lesson.rooms) === String(move.rooms) ? "" : `, in ${roomNames(instance, move.rooms)} instead of ${roomNames(instance, lesson.rooms)}`;

/** A list of moves, each marked by whether it fits. */
export function moveList(label, moves, current, words, onchoice) {
  const options = moves.map((move, index) => [index, `${move.broken.length ? "✕" : "✓"} ${words(move)}`]);
  const select = choice(label, current < 0 ? [["", "—"], ...options] : options, current, (index) => index !== "" && onchoice(moves[index]));
  return h("label", null, label, select);
}

/** A list for each channel of a lesson. `onchoice` is given the move and its room in words. */
export function roomLists(instance, lesson, choices, onchoice) {
  const { channels } = instance.courses[lesson.course];
  return choices.map((moves, channel) => {
    const label = choices.length > 1 ? `Room of ${channels[channel].name ?? `class ${channel + 1}`}` : "Room";
    const words = ({ rooms }) => {
      const room = instance.rooms[rooms[channel]];
      return room ? `${room.id} (${plural(room.capacity, "seat")})` : "no room";
    };
    const current = moves.findIndex((move) => move.rooms[channel] === lesson.rooms[channel]);
    return moveList(label, moves, current, words, (move) => onchoice(move, words(move)));
  });
}

/**
 * A dialog with a button for each option, beside what that would do. Gives the value of the one that is pressed, or null.
 * @param {string} title @param {{value: string, words: string, body: any, disabled?: boolean}[]} options
 */
export function whichOf(title, options, before = null) {
  const element = h("dialog", { class: "options", "aria-label": title }, h("h2", null, title), before);
  const option = ({ value, words, body, disabled = false }) => h("li", null, button(words, () => element.close(value), "primary", disabled), h("div", null, body));
  element.append(h("ul", null, options.map(option)), row(button("Back", () => element.close())));
  document.body.append(element);
  element.showModal();
  element.querySelector("li button:enabled")?.focus();
  return new Promise((resolve) =>
    element.addEventListener("close", () => {
      element.remove();
      resolve(element.returnValue || null);
    }),
  );
}
