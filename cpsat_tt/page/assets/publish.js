// The screen Publish.

import { capitalised, choice, h, list } from "../../views/assets/dom.js";
import { verdict } from "../../views/assets/summary.js";
import { change, latestAnswer } from "./connection.js";
import { download, saveAs } from "./files.js";
import { app, form, frame, set } from "./state.js";
import { linksFor } from "./timetable.js";
import { box, button, hint, row } from "./widgets.js";

/** The dates of a semester that had none. They go into Terms as soon as both are there. */
class TermBox {
  constructor(source) {
    this.source = source;
    const field = (label) => h("input", { type: "date", min: "1900-01-01", max: "9999-12-31", "aria-label": label, onchange: () => this.save() });
    this.first = field("First day");
    this.last = field("Last day");
    this.state = hint("");
    const fields = row(h("label", null, "First day", this.first), h("label", null, "Last day", this.last));
    this.element = box("The term", hint("Calendars need the first and the last day of teaching."), fields, this.state);
  }

  save() {
    const [first_day, last_day] = [this.first.value, this.last.value];
    if (first_day && first_day <= last_day && this.first.validity.valid && this.last.validity.valid) change("term", { first_day, last_day });
    else this.show(app.state.terms);
  }

  /** The fields follow the data, as after an Undo, but never while it is as they last saw it. */
  show([[first, last] = ["", ""]]) {
    if (this.shown !== first + last && !this.element.contains(document.activeElement)) [this.first.value, this.last.value] = [first, last];
    this.shown = first + last;
    const isSaved = this.first.value === first && this.last.value === last;
    this.state.textContent = isSaved ? first && "Saved in the data, under Terms." : "Not saved yet: it takes both days, in order.";
    return this.element;
  }
}

/** It is kept, so that typing goes on while the page is drawn. */
let termBox = null;

function datesBox({ instance, source, terms, semesters }) {
  if (termBox?.source !== source || semesters.length > 1) termBox = null;
  if (instance.needsDates) termBox ??= new TermBox(source);
  return termBox?.show(terms);
}

const noticesAt = latestAnswer("notices", "The changes could not be listed");
let editions = 0;

function editionBox(name) {
  const publish = async () => {
    await download(`${name} for students`, { form: ".zip" });
    editions += 1;
    frame.draw();
  };
  const language = button("Choose their language", () => frame.showCell({ sheet: "Settings", row: 0, key: "language" }));
  return box(
    "For students",
    hint(
      "A small web site in a zip file, to unpack on any web server. Students pick their sections, or their cohort, group and electives. " +
        "It has no scores, and names no student. Its calendars keep their addresses, so subscriptions follow when you publish again, " +
        "even after you have renamed something here.",
    ),
    row(button("Publish for students", publish, "primary"), language),
  );
}

function copyButton(words, text, label = words) {
  const onclick = ({ target }) =>
    navigator.clipboard.writeText(text).then(
      () => target.replaceChildren("Copied"),
      () => target.replaceChildren("The browser allows no copying"),
    );
  return h("button", { onclick, "aria-label": label }, words);
}

function noticesBox(name, revision) {
  const { since, notices, text, earlierTerm, otherDates } = noticesAt(`${revision} ${editions}`) ?? {};
  if (!since) return box("What changed", hint("Once you have published, the changes that follow are listed here for each teacher and cohort."));
  if (earlierTerm) return box("What changed", hint(`This is a new term, so all dates have changed since ${since}. Changes are listed from this term's first edition on.`));
  const dates = otherDates && hint(`The term's dates, holidays or swapped days have changed since ${since}.`);
  if (notices.length === 0) return box("What changed", dates, hint(dates ? "The lessons are the same." : `Nothing has changed since ${since}.`));
  const entry = ({ kind, name: who, sentences, text: own }) =>
    h("div", null, h("h3", null, `${capitalised(kind)}: ${who} `, copyButton("Copy", own, `Copy for ${who}`)), list(sentences));
  const save = () => saveAs(`${name} changes.txt`, new Blob([text], { type: "text/plain;charset=utf-8" }));
  return box(
    "What changed",
    dates,
    hint(`Since ${since}, in sentences that can be sent as they are.`),
    h("div", { class: "notices", tabindex: 0 }, notices.map(entry)),
    row(copyButton("Copy all", text), button("Download the changes", save)),
  );
}

function personalBox(name) {
  const lists = () => download(name, { form: ".personal.xlsx" });
  const everything = () => download(name, { form: ".personal.zip" });
  return box(
    "Personal: for the office only",
    h("p", { class: "verdict warn" }, "These files say which student takes what. Do not publish them."),
    hint("The workbook has class lists, the size of each section and who has a clash. The zip file adds each student's own week and calendar."),
    row(button("Class lists", lists), button("Each student's timetable and calendar", everything)),
  );
}

function calendarBox(timetable, name) {
  const options = ({ kind, name, cohort }) => [
    ...(cohort ? [[`cohort:${cohort}`, `${cohort} (cohort, all groups)`]] : []),
    [`${kind}:${name}`, `${name} (${cohort ? "group" : kind})`],
  ];
  const subjects = new Map([["", "Everything"], ...timetable.subjects.filter(({ kind }) => kind !== "subject").flatMap(options)]);
  const whose = choice("Calendar for", [...subjects], form.whose, (whose) => set({ whose }, false));
  const calendar = () => {
    const [, kind, who] = whose.value.match(/^(\w+):(.*)$/s) ?? [];
    download(who ?? name, { form: ".ics", ...(kind && { [kind]: who }) });
  };
  return box("One calendar", row(h("label", null, "For", whose), button("Calendar", calendar)));
}

export function publishScreen(state) {
  const { instance, timetable, fet, itc2019 } = state;
  const name = instance.name || "timetable";
  const file = (words, form, suffix = "", what = "timetable") => button(words, () => download(name + suffix, { what, form }));
  const dataFile = (words, form) => button(words, () => download(`${name} data`, { what: "instance", form }, "download-data"));
  const data = box(
    "The data",
    hint(`As it stands here, with your changes and pins.${instance.hasStudents ? " It is personal, since it lists the students." : ""}`),
    row(dataFile("Data as a workbook", ".xlsx"), dataFile("Data as JSON", ".json")),
  );
  const forFet =
    (fet.locked || (fet.xml && timetable)) &&
    box(
      "For FET",
      fet.locked && hint("The .fet file is the one that you opened, with your changes."),
      row(
        fet.locked && timetable && file("The .fet file, with the timetable locked in", ".fet", " locked"),
        fet.locked && file("The .fet file, without the timetable", ".fet", "", "instance"),
        fet.xml && timetable && file("List of activities (XML)", ".xml", "_activities"),
      ),
    );
  if (!timetable) return [forFet, data];
  const office = box(
    "For the office",
    hint("The report has the scores too. It opens in any browser, and prints one week to a page."),
    instance.hasStudents && hint("The JSON is personal, since it has the enrolments. The others name no student."),
    row(file("Report", ".html"), file("Workbook", ".xlsx"), file("List of lessons (CSV)", ".csv"), file("JSON", ".json")),
  );
  return [
    !timetable.valid && verdict(timetable, linksFor(state)),
    datesBox(state),
    editionBox(name),
    noticesBox(name, state.revision),
    office,
    instance.hasStudents && personalBox(name),
    calendarBox(timetable, name),
    forFet,
    itc2019 && box("For ITC-2019", instance.hasStudents && hint("It is personal, since it has the enrolments."), row(file("Solution (XML)", ".xml", " solution"))),
    data,
  ];
}
