// The students' edition. It shows only whom the address names, and keeps the whole choice there.

import { choose, chosen, record } from "./address.js";
import { longDate } from "./dates.js";
import { Directory } from "./directory.js";
import { capitalised, fill, grouped, h, hasWords, searchable } from "./dom.js";
import { courseTitle } from "./grids.js";
import { fitToPaper } from "./paper.js";
import { chosenTime, picker, timePickers } from "./pickers.js";
import { Picking } from "./picking.js";
import { lessonsOf, meetings, semestersOf } from "./sections.js";
import { takeAway } from "./takeaway.js";
import { Term } from "./term.js";

const data = JSON.parse(document.getElementById("data").textContent);
const { instance, offer, events, calendars } = data;
const [term, directory] = [new Term(instance, data.term), new Directory(instance, data)];
const picking = offer && new Picking(instance, offer, directory);
const say = (word) => capitalised(instance.words[word]);

const TABS = { cohort: "students", section: "subjects", teacher: "teachers", room: "rooms" };
const KINDS = Object.keys(TABS).filter((kind) => (kind === "section" ? offer : directory.people.some((person) => person.kind === kind)));
const NOBODY = { cohort: null, group: null, teacher: null, room: null };

const [tabs, pickers, electives, result] = ["tabs", "pickers", "electives", "grids"].map((name) => h("div", { class: name }));
const searchBox = h("input", { type: "search", oninput: search });
const query = () => searchable(searchBox.value);

function chosenKind() {
  const named = chosen().has("subject") || chosen().has("section") ? "section" : Object.keys(TABS).find((kind) => chosen().has(kind));
  return [chosen().get("kind"), named].find((kind) => Object.hasOwn(TABS, kind)) ?? KINDS[0];
}

const addressOf = ({ kind, addresses: [[name, group]] }) => ({ ...NOBODY, kind, [kind]: name, group });
const notFound = (names) => h("p", { class: "verdict bad", role: "alert" }, `${say("not found")}: ${names.join(", ")}`);

/** Whom the address names, who may be gone. One that names nobody gets the first. */
function chosenPerson(kind) {
  const [name, group] = [chosen().get(kind), kind === "cohort" ? chosen().get("group") : null];
  const named = [name, group].filter((each) => each !== null);
  const person = named.length > 0 ? directory.at(kind, name, group) : directory.people.find((each) => each.kind === kind);
  return { person, named };
}

const matchingSubjects = () => offer.subjects.filter((subject) => hasWords(picking.text(subject), query()));
const hasMatch = (kind) => (kind === "section" ? offer && matchingSubjects() : directory.search(kind, query()))?.length > 0;

/** Goes to the best match, unless who is shown matches as well. If this tab has none, it goes to the first that has. */
function search() {
  const kind = [chosenKind(), ...KINDS].find(hasMatch);
  if (!kind || !query()) return choose({});
  if (kind === "section") return choose({ kind });
  const [best] = directory.search(kind, query());
  return choose(kind === chosenKind() && best.includes(chosenPerson(kind).person) ? {} : addressOf(best[0]));
}

/** A list of those who match, and of a cohort's groups. `near` is who is shown, or another group of their cohort. */
function personPickers(kind, person, near, matching) {
  const listed = grouped(near && !matching.includes(near) ? [near, ...matching] : matching, (each) => each.cohort ?? each.name);
  const groups = near?.group ? directory.people.filter((each) => each.cohort === near.cohort) : [];
  const among = (key, people, labelOf, selected) => {
    const options = people.map((each) => [each.addresses[0][key === "group" ? 1 : 0], labelOf(each)]);
    const position = people.findIndex(selected);
    const go = (value) => choose(addressOf(people[options.findIndex(([own]) => own === value)]));
    return picker(key, say(key), position < 0 ? [["", "—"], ...options] : options, options[position]?.[0] ?? "", (value) => value && go(value));
  };
  return [
    among(kind, [...listed.values()].map(([first]) => first), (each) => each.name, (each) => near && (each.cohort ?? each.name) === (near.cohort ?? near.name)),
    groups.length > 0 && among("group", groups, (each) => each.group, (each) => each === person),
  ];
}

function electiveBoxes(offered, ticked) {
  const box = (course) => {
    const others = ticked.filter((other) => other !== course);
    const onchange = ({ target }) => choose({ elective: (target.checked ? [...others, course] : others).map((each) => directory.nameOf(each)) });
    const input = h("input", { type: "checkbox", id: `elective-${course}`, checked: ticked.includes(course), onchange });
    return h("label", { style: { "--hue": instance.courses[course].hue } }, input, courseTitle(instance.courses[course]));
  };
  return offered.length > 0 && h("fieldset", null, h("legend", null, say("your electives")), offered.map(box));
}

/** The week that is chosen, under the controls that choose another. */
function weekOf(viewer) {
  if (viewer.semesters.length === 0) {
    return h("section", { class: "grid" }, h("h3", null, viewer.name, viewer.group && ` ${viewer.group}`), h("p", { class: "empty" }, say("no lessons")));
  }
  const time = chosenTime(term, viewer.semesters);
  return [h("div", { class: "chooser fields times" }, timePickers(term, viewer.semesters, time)), term.grid(viewer, time.semester, time.week)];
}

const calendarOfCourse = (kind, course) => ({ path: calendars?.[kind][course], title: courseTitle(instance.courses[course]) });

/** Gives the title of what it drew. */
function drawPerson(kind) {
  const { person, named } = chosenPerson(kind);
  const matching = directory.search(kind, query()).flat();
  const missing = query() && matching.length === 0 ? [searchBox.value] : !person && named;
  const near = person ?? directory.at(kind, named[0], null);
  fill(pickers, personPickers(kind, person, near, matching));
  if (missing) {
    fill(electives);
    fill(result, notFound(missing));
    return say("not found");
  }
  record(addressOf(person));
  const offered = person.electives ?? [];
  const wanted = offered.length > 0 ? chosen().getAll("elective") : [];
  const ticked = offered.filter((course) => wanted.some((name) => directory.course(name) === course));
  const gone = wanted.filter((name) => directory.course(name) === undefined);
  const courses = person.courses.filter((course) => !offered.includes(course) || ticked.includes(course));
  const own = { path: person.calendar, title: offered.length > 0 && instance.words["compulsory lessons"] };
  fill(electives, electiveBoxes(offered, ticked));
  fill(result, gone.length > 0 && notFound(gone), weekOf({ ...person, courses }), takeAway(instance, events, [own, ...ticked.map((course) => calendarOfCourse("elective", course))]));
  return [person.name, person.group && `${instance.words.group} ${person.group}`].filter(Boolean).join(" ");
}

/** A subject that the student takes, with a list for each of its parts. */
function subjectPicker(subject, { subjects, sections }) {
  const words = (section) => {
    const { id, channels } = instance.courses[section];
    return [id, meetings(instance, lessonsOf(term.usual, section)), ...channels.flatMap(({ teachers }) => teachers)].filter(Boolean).join(" · ");
  };
  const partPicker = (part) => {
    const [label, picked] = [capitalised(part.name) || say("section"), part.sections.find((section) => sections.includes(section))];
    const rest = sections.filter((section) => section !== picked);
    const pick = (value) => choose(picking.written(subjects, value === "" ? rest : [Number(value), ...rest]));
    const options = [["", "—"], ...picking.offered(part, sections).map((section) => [section, words(section)])];
    const field = picker(`part-${part.sections[0]}`, label, options, picked ?? "", pick);
    field.control.setAttribute("aria-label", `${subject.name}: ${label}`);
    return field;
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

/** Gives the title of what it drew. */
function drawSections() {
  const { subjects, sections, gone } = picking.read(chosen());
  const matching = matchingSubjects().filter((subject) => !subjects.includes(subject));
  const options = matching.map((subject) => [subject.name, picking.title(subject)]).sort((a, b) => a[1].localeCompare(b[1]));
  const list = picker("subjects", say("subjects"), options, null, () => {});
  const add = () => {
    searchBox.value = "";
    choose(picking.written([...subjects, picking.byName.get(list.control.value)], sections));
  };
  fill(pickers, list, h("button", { id: "add", class: "primary", disabled: options.length === 0, onclick: add }, say("add a subject")));
  fill(electives, subjects.map((subject) => subjectPicker(subject, { subjects, sections })));
  const viewer = { kind: "student", name: say("your sections"), courses: sections, semesters: semestersOf(instance, sections) };
  const own = sections.map((section) => calendarOfCourse("section", section));
  const missing = query() && !hasMatch("section") ? [searchBox.value] : gone;
  const hint = h("p", { class: "muted" }, h("bdi", null, `${say("add your subjects and pick your sections")}.`));
  fill(result, missing.length > 0 && notFound(missing), sections.length > 0 ? [weekOf(viewer), takeAway(instance, events, own)] : hint);
  return subjects.map(({ name }) => name).join(", ") || say("subjects");
}

function draw() {
  const [kind, focused] = [chosenKind(), document.activeElement?.id];
  const tab = (each) => {
    const onclick = () => {
      searchBox.value = "";
      choose({ kind: each });
    };
    return h("button", { id: `tab-${each}`, "aria-pressed": String(each === kind), onclick }, say(TABS[each]));
  };
  fill(tabs, KINDS.map(tab));
  const title = kind === "section" && offer ? drawSections() : drawPerson(kind);
  document.title = `${title} · ${instance.name || say("timetable")}`;
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

const dateline = h("p", { class: "muted" }, `${say("timetable")} · ${longDate(instance, instance.date)}`);
const chooser = h("div", { class: "chooser" }, tabs, h("div", { class: "fields" }, pickers, h("label", { class: "search" }, say("search"), searchBox)), electives);
document.body.classList.add("edition");
fill(document.getElementById("report"), h("div", { class: "title" }, h("h1", null, instance.name || say("timetable")), dateline), chooser, result);
addEventListener("hashchange", draw);
document.addEventListener("visibilitychange", () => document.hidden || draw()); // a phone keeps a tab for weeks
addEventListener("beforeprint", () => fitToPaper(result.querySelectorAll(".grid")));
draw();
