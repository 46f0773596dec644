// The students' edition. What is chosen stands in the address, so that it can be bookmarked and sent.

import { capitalised, choice, fill, h, searchable } from "./dom.js";
import { courseTitle, weekGrid } from "./grids.js";
import { fitToPaper, gridHeading, longDate } from "./paper.js";
import { calendarOf, Picking } from "./picking.js";
import { lessonsOf, meetings, weeksOfSections } from "./sections.js";

const { instance, timetable, terms, offer, events } = JSON.parse(document.getElementById("data").textContent);
const say = (word) => capitalised(instance.words[word]);
const TABS = { cohort: "students", section: "subjects", teacher: "teachers", room: "rooms" };
const picking = offer && new Picking(instance, offer);
const [tabs, pickers, electives, result] = ["tabs", "pickers", "electives", "grids"].map((name) => h("div", { class: name }));
const searchBox = h("input", { type: "search", oninput: () => draw() });
const pickerBox = h("div", { class: "chooser" }, tabs, h("div", { class: "fields" }, pickers, h("label", null, say("search"), searchBox)), electives);
const chosen = () => new URLSearchParams(location.hash.slice(1));

function choose(changes) {
  const choices = chosen();
  for (const [key, values] of Object.entries(changes)) {
    choices.delete(key);
    for (const value of [values].flat()) choices.append(key, value);
  }
  history.replaceState(null, "", `#${choices}`);
  const focused = document.activeElement?.id;
  draw();
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/** Narrows the subjects to those of one value: the chosen one, or else the usual one or the first. Gives them and their picker. */
function narrowed(subjects, key, valueOf, labelOf = valueOf, usual = null) {
  const options = new Map(subjects.map((subject) => [String(valueOf(subject)), labelOf(subject)]));
  const value = [chosen().get(key), usual, ...options.keys()].find((each) => options.has(each));
  const list = Object.assign(choice(say(key), [...options], value, (picked) => choose({ [key]: picked })), { id: key });
  return [subjects.filter((subject) => String(valueOf(subject)) === value), h("label", null, say(key), list)];
}

/** The grid with only the electives that are ticked. */
function weekOf(subject) {
  const courseOf = ([lesson]) => timetable.lessons[lesson].course;
  const offered = [...new Set(subject.entries.filter(([, , elective]) => elective).map(courseOf))];
  const ticked = new Set(chosen().getAll("elective"));
  const isTaken = (course) => !offered.includes(course) || ticked.has(instance.courses[course].id);
  const tick = (index) => {
    const course = instance.courses[index];
    const onchange = () => choose({ elective: [...(ticked.delete(course.id) ? ticked : ticked.add(course.id))] });
    const input = h("input", { type: "checkbox", id: `elective-${index}`, checked: isTaken(index), onchange });
    return h("label", { style: { "--hue": course.hue } }, input, courseTitle(course));
  };
  fill(electives, offered.length > 0 && h("fieldset", null, h("legend", null, say("your electives")), offered.map(tick)));
  const entries = subject.entries.filter((entry) => isTaken(courseOf(entry))).map((entry) => [...entry.slice(0, 3), entry[3].filter(isTaken)]);
  const term = terms.find(({ semester }) => semester === subject.semester);
  const details = [
    subject.group && `${instance.words.group} ${subject.group}`,
    `${instance.words.semester} ${subject.semester}`,
    term && `${longDate(instance, term.first_day)} – ${longDate(instance, term.last_day)}`,
  ];
  return weekGrid(instance, timetable, { ...subject, entries }, gridHeading(instance, subject.cohortLabel ?? subject.name, details.filter(Boolean).join(" · ")));
}

/** A subscription needs an address on the web, which a file on a disk does not have. */
const addressOf = (calendar) => calendar && location.protocol.startsWith("http") && new URL(calendar, location.href).href;
const subscription = (address, kind) => h("a", { class: kind, href: address.replace(/^https?/, "webcal") }, say("subscribe"));

function takeAway({ calendar }) {
  const address = addressOf(calendar);
  return h(
    "div",
    { class: "bar" },
    address && subscription(address, "button primary"),
    calendar && h("a", { class: "button", href: calendar, download: true }, say("calendar file")),
    h("button", { onclick: () => print() }, say("print")),
    address && h("code", null, address),
  );
}

/** A subject that the student takes, with a list for each of its parts. */
function subjectPicker(subject, { subjects, sections }) {
  const words = (section) => {
    const { id, channels } = instance.courses[section];
    return [id, meetings(instance, lessonsOf(timetable, section)), ...channels.flatMap(({ teachers }) => teachers)].filter(Boolean).join(" · ");
  };
  const partPicker = (part) => {
    const [label, picked] = [capitalised(part.name) || say("section"), part.sections.find((section) => sections.includes(section))];
    const rest = sections.filter((section) => section !== picked);
    const pick = (value) => choose(picking.written(subjects, value === "" ? rest : [Number(value), ...rest]));
    const options = [["", "—"], ...picking.offered(part, sections).map((section) => [section, words(section)])];
    const list = Object.assign(choice(`${subject.name}: ${label}`, options, picked ?? "", pick), { id: `part-${part.sections[0]}` });
    const address = addressOf(offer.calendars?.[picked]);
    return h("div", null, h("label", null, label, list), address && subscription(address));
  };
  const remove = () => choose(picking.written(subjects.filter((other) => other !== subject), sections));
  return h(
    "fieldset",
    { class: "subject" },
    h("legend", null, picking.title(subject)),
    h("div", { class: "fields" }, subject.tracks.flat().map(partPicker)),
    h("button", { "aria-label": `${say("remove")} ${subject.name}`, title: say("remove"), onclick: remove }, "✕"),
  );
}

function drawSections(query) {
  const { subjects, sections } = picking.read(chosen());
  const matching = offer.subjects.filter((subject) => !subjects.includes(subject) && searchable(picking.title(subject)).includes(query));
  const options = matching.map((subject) => [subject.name, picking.title(subject)]).sort((a, b) => a[1].localeCompare(b[1]));
  const list = Object.assign(choice(say("subjects"), options, null, () => {}), { id: "subjects" });
  const add = () => ((searchBox.value = ""), choose(picking.written([...subjects, picking.byName.get(list.value)], sections)));
  const save = () => {
    const href = URL.createObjectURL(calendarOf(events, sections));
    h("a", { href, download: `${instance.words.timetable}.ics` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  const adding = h("button", { id: "add", class: "primary", disabled: options.length === 0, onclick: add }, say("add a subject"));
  fill(pickers, h("label", null, say("subjects"), list), adding);
  fill(electives, subjects.map((subject) => subjectPicker(subject, { subjects, sections })));
  const bar = h("div", { class: "bar" }, events && h("button", { onclick: save }, say("calendar file")), h("button", { onclick: () => print() }, say("print")));
  fill(result, sections.length > 0 && [weeksOfSections(instance, timetable, say("your sections"), sections), bar]);
}

/** The one that is being taught, or comes next. */
function semesterNow() {
  const left = terms.filter(({ last_day }) => new Date(`${last_day}T23:59`) > new Date());
  return left.sort((a, b) => a.first_day.localeCompare(b.first_day))[0]?.semester.toString();
}

function draw() {
  const kinds = Object.keys(TABS).filter((each) => (each === "section" ? offer : timetable.subjects.some((subject) => subject.kind === each)));
  const kind = [chosen().get("kind"), chosen().has("section") && "section", ...kinds].find((each) => kinds.includes(each));
  const tab = (each) => {
    const onclick = () => ((searchBox.value = ""), choose({ kind: each }));
    return h("button", { id: `tab-${each}`, "aria-pressed": String(each === kind), onclick }, say(TABS[each]));
  };
  fill(tabs, kinds.map(tab));
  const query = searchable(searchBox.value);
  if (kind === "section") return drawSections(query);
  const matching = timetable.subjects.filter((x) => x.kind === kind && searchable(`${x.name} ${x.cohortLabel ?? ""}`).includes(query));
  const [named, who] = narrowed(matching, kind ?? "cohort", (x) => x.cohort ?? x.name, (x) => x.cohortLabel ?? x.name);
  const [grouped, group] = narrowed(named, "group", (x) => x.group);
  const [[subject], semester] = narrowed(grouped, "semester", (x) => x.semester, undefined, semesterNow());
  fill(pickers, who, subject?.group && group, grouped.length > 1 && semester);
  fill(electives);
  fill(result, subject ? [weekOf(subject), takeAway(subject)] : h("p", { class: "muted" }, say("no lesson")));
}

const dateline = h("p", { class: "muted" }, `${say("timetable")} · ${longDate(instance, instance.date)}`);
fill(document.getElementById("report"), h("div", { class: "title" }, h("h1", null, instance.name || say("timetable")), dateline), pickerBox, result);
addEventListener("hashchange", draw);
addEventListener("beforeprint", () => fitToPaper(result.querySelectorAll(".grid")));
draw();
