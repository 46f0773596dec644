// The parts that the screens are made of.

import { h, list, number } from "../../views/assets/dom.js";
import { app, frame } from "./state.js";

export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export const errorsOf = (state) => state.tables?.remarks.filter((remark) => remark.error) ?? [];
/** The timetable cannot be worked on while the solver has it, or the data has errors. */
export const isLocked = () => Boolean(app.job?.running) || errorsOf(app.state).length > 0;

export const signed = (value) => (value > 0 ? "+" : "−") + number(Math.abs(value));
export const titleOf = (objective) => app.state.instance.titles[objective];

export const box = (title, ...children) => h("section", { class: "box" }, h("h2", null, title), children);
export const row = (...children) => h("div", { class: "row" }, children);
export const hint = (words) => h("p", { class: "muted" }, words);
export const button = (words, onclick, kind, disabled = false) => h("button", { onclick, class: kind, disabled }, words);
export const action = (words, onclick, kind) => button(words, onclick, kind, isLocked());
export const sign = (mark, words, onclick, more) => h("button", { "aria-label": words, title: words, onclick, ...more }, mark);
export const goTo = (name) => () => (location.hash = name);

/** Like `fill`, but a child that stays is never taken out, and so keeps its focus and how far it is scrolled. */
export function arrange(parent, ...given) {
  const children = given.flat(Infinity).filter(Boolean);
  const staying = new Set(children);
  for (const child of [...parent.childNodes]) if (!staying.has(child)) child.remove();
  let next = parent.firstChild;
  for (const child of children) {
    if (child === next) next = next.nextSibling;
    else parent.insertBefore(child, next);
  }
  return parent;
}

/** Shows a dialog. Gives, once it is closed, whether that was by the button that says `yes`. Where there is a choice, Enter in a field presses it. */
export function dialog(title, body, yes, no = "Cancel") {
  const element = h("dialog", { "aria-label": title }, h("h2", null, title), body);
  element.append(row(button(yes, () => element.close("yes"), "primary"), no && button(no, () => element.close())));
  element.addEventListener("keydown", (event) => {
    if (!no || event.key !== "Enter" || event.isComposing || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault(); // or it would also press the button that gets the focus back
    element.close("yes");
  });
  document.body.append(element);
  element.showModal();
  return new Promise((resolve) =>
    element.addEventListener("close", () => {
      element.remove();
      resolve(element.returnValue === "yes");
    }),
  );
}

const KEPT = "All other lessons and pins are kept, and Undo brings everything back.";
const UNDONE = "Undo brings everything back.";
/** For each action that can lose something: the dialog's title, what it adds, and its button. */
const QUESTIONS = {
  paste: ["These rows replace earlier ones", KEPT, "Go on"],
  replace: ["Open other data?", null, "Go on"],
  start: ["Start empty?", UNDONE, "Go on"],
  solve: ["Solve for the whole term?", UNDONE, "Go on"],
  repair: ["Repair for the whole term?", UNDONE, "Go on"],
  pick: ["Use this timetable for the whole term?", UNDONE, "Go on"],
  download: ["The file for FET will differ from your data", "Your data here stays as it is.", "Download"],
};

export function accepted(losses, action) {
  const [title, rest, yes] = QUESTIONS[action] ?? ["Going on with this file loses some work", KEPT, "Go on"];
  return dialog(title, [h("div", { class: "lines", tabindex: 0 }, list(losses)), rest && hint(rest)], yes);
}

/** A sentence that leads to a cell of the tables. */
export function cellLink({ at, message }) {
  const link = at && h("button", { class: "link", onclick: () => frame.showCell(at) }, at.words);
  return [h("span", null, message), link];
}
