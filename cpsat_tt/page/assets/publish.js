// The screen Publish.

import { choice, h } from "../../views/assets/dom.js";
import { verdict } from "../../views/assets/summary.js";
import { showCell } from "./data.js";
import { download } from "./files.js";
import { form, set } from "./state.js";
import { box, button, hint, row } from "./widgets.js";

function dateFields() {
  const field = (label, key) => {
    const oninput = (event) => set({ [key]: event.target.value }, false);
    return h("label", null, label, h("input", { type: "date", value: form[key], oninput }));
  };
  return [field("First day", "firstDay"), field("Last day", "lastDay")];
}

/** The data may lack the dates of its one semester. */
const datesFor = ({ needsDates }) => (needsDates ? { first_day: form.firstDay || null, last_day: form.lastDay || null } : {});

function editionBox(instance, name) {
  const publish = () => download(`${name} for students`, { form: ".zip", ...datesFor(instance) });
  const language = button("Choose their language", () => showCell({ sheet: "Settings", row: 0, key: "language" }));
  return box(
    "For students",
    hint(
      "A small web site in a zip file, to unpack on any web server. Students pick their sections, or their cohort, group and electives. " +
        "It has no scores, and names no student. Its calendars keep their addresses, so subscriptions follow when you publish again.",
    ),
    row(instance.needsDates && dateFields(), button("Publish for students", publish, "primary"), language),
  );
}

function personalBox(instance, name) {
  const lists = () => download(name, { form: ".personal.xlsx" });
  const everything = () => download(name, { form: ".personal.zip", ...datesFor(instance) });
  return box(
    "Personal: for the office only",
    h("p", { class: "verdict warn" }, "These files say which student takes what. Do not publish them."),
    hint("The workbook has class lists, the size of each section and who has a clash. The zip file adds each student's own week and calendar."),
    row(button("Class lists", lists), button("Each student's timetable and calendar", everything)),
  );
}

function calendarBox(instance, timetable, name) {
  const options = ({ kind, name, cohort }) => [
    ...(cohort ? [[`cohort:${cohort}`, `${cohort} (cohort, all groups)`]] : []),
    [`${kind}:${name}`, `${name} (${cohort ? "group" : kind})`],
  ];
  const subjects = new Map([["", "Everything"], ...timetable.subjects.filter(({ kind }) => kind !== "subject").flatMap(options)]);
  const whose = choice("Calendar for", [...subjects], form.whose, (whose) => set({ whose }, false));
  const calendar = () => {
    const [, kind, who] = whose.value.match(/^(\w+):(.*)$/s) ?? [];
    download(who ?? name, { form: ".ics", ...(kind && { [kind]: who }), ...datesFor(instance) });
  };
  return box("One calendar", row(h("label", null, "For", whose), button("Calendar", calendar)));
}

export function publishScreen({ instance, timetable, fet, itc2019 }) {
  const name = instance.name || "timetable";
  const file = (words, form, suffix = "", what = "timetable") => button(words, () => download(name + suffix, { what, form }));
  const data = box(
    "The data",
    hint(`As it stands here, with your changes and pins.${instance.hasStudents ? " It is personal, since it lists the students." : ""}`),
    row(file("Data as a workbook", ".xlsx", " data", "instance"), file("Data as JSON", ".json", " data", "instance")),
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
    !timetable.valid && verdict(timetable),
    editionBox(instance, name),
    office,
    instance.hasStudents && personalBox(instance, name),
    calendarBox(instance, timetable, name),
    forFet,
    itc2019 && box("For ITC-2019", instance.hasStudents && hint("It is personal, since it has the enrolments."), row(file("Solution (XML)", ".xml", " solution"))),
    data,
  ];
}
