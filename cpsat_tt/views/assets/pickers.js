// The edition's lists to choose from. Each has an id, by which it gets the focus back once it is drawn again.

import { choose, chosen } from "./address.js";
import { today } from "./dates.js";
import { capitalised, choice, h } from "./dom.js";

/** @param {string} id @param {string} label @param {unknown[][]} options @param {unknown} selected @param {(value: string) => unknown} onchange */
export const picker = (id, label, options, selected, onchange) => h("label", null, label, Object.assign(choice(label, options, selected, onchange), { id }));

/** The semester and the week that the address names. Where it names none, they follow the reader's clock. No week stands for the usual one. */
export function chosenTime(term, semesters) {
  const [named, date] = [chosen().get("semester"), chosen().get("week")];
  const semester = semesters.find((each) => String(each) === named);
  const dated = date && [semester, ...semesters].find((each) => term.weekAt(each, date));
  if (dated) return { semester: dated, week: term.weekAt(dated, date) };
  const usual = semester ?? term.semesterNow(semesters);
  return { semester: usual, week: date === "usual" ? undefined : term.weekAt(usual, today()) };
}

export function timePickers(term, semesters, { semester, week }) {
  const say = (word) => capitalised(term.instance.words[word]);
  const numbers = semesters.map((each) => [each, each]);
  const semesterPicker = semesters.length > 1 && picker("semester", say("semester"), numbers, semester, (value) => choose({ semester: value, week: null }));
  const weeks = term.weeksOf(semester);
  if (weeks.length === 0) return [semesterPicker];
  const go = (value) => choose({ week: value, semester: semesters.length > 1 ? semester : null });
  const step = (id, mark, other) => h("button", { id, "aria-label": say(`${id} week`), title: say(`${id} week`), disabled: !other, onclick: () => go(other.start) }, mark);
  const options = [["usual", say("usual week")], ...weeks.map((each) => [each.start, capitalised(term.weekWords(semester, each))])];
  const now = semesters.map((each) => term.weekAt(each, today())).find(Boolean);
  const position = weeks.indexOf(week);
  return [
    semesterPicker,
    h(
      "span",
      { class: "stepper" },
      step("previous", "‹", weeks[position - 1]),
      picker("week", say("week"), options, week?.start ?? "usual", go),
      step("next", "›", weeks[position + 1]),
    ),
    now && h("button", { id: "now", disabled: now === week && !chosen().has("week"), onclick: () => choose({ week: null, semester: null }) }, say("this week")),
  ];
}
