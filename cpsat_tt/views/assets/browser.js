// Browsing a timetable: the weeks of cohorts, subjects, teachers and rooms, or one day of all rooms or teachers.

import { dayTable, everyoneOf } from "./days.js";
import { withDetails } from "./details.js";
import { choice, fill, h, searchable } from "./dom.js";
import { bandsAround, describe, weekGrid } from "./grids.js";
import { fitToPaper } from "./paper.js";

/** @type {[words: string, kind: string, byDay: boolean][]} */
const BROWSER_TABS = [
  ["By cohort", "cohort", false],
  ["By subject", "subject", false],
  ["By teacher", "teacher", false],
  ["By room", "room", false],
  ["All rooms", "room", true],
  ["All teachers", "teacher", true],
];

/** What matches a kind, a semester and a search. Only a few grids are drawn at first, and all for printing. */
export class Browser {
  static PAGE = 6;

  kind = "cohort";
  byDay = false;
  day = 0;
  freeAt = null;
  /** @type {number | ""} */
  semester = "";
  query = "";
  shown = Browser.PAGE;

  /** @param {(grids: any[]) => unknown} decorate Sees the week grids each time they are drawn, and says what a click on a lesson does. */
  constructor(decorate = () => withDetails(this.instance, this.grids)) {
    this.decorate = decorate;
    this.tabs = BROWSER_TABS.map(([words, kind, byDay]) => h("button", { onclick: () => this.filter({ kind, byDay }) }, words));
    const oninput = (event) => this.filter({ query: searchable(event.target.value) });
    this.search = h("input", { type: "search", placeholder: "Search a name or a course", "aria-label": "Search", oninput });
    this.choices = h("span", { class: "choices" });
    this.grids = h("div", { class: "grids" });
    this.bar = h("div", { class: "bar" }, h("span", { class: "tabs" }, this.tabs), this.search, this.choices);
    this.element = h("div", { class: "browser" }, this.bar, this.grids);
    addEventListener("beforeprint", () => this.timetable && this.element.isConnected && fitToPaper(this.draw(Infinity)));
    addEventListener("afterprint", () => this.timetable && this.draw());
  }

  show(instance, timetable) {
    this.instance = instance;
    this.timetable = timetable;
    const has = (kind) => timetable.subjects.some((subject) => subject.kind === kind);
    const offered = BROWSER_TABS.filter(([, kind]) => has(kind) || !["cohort", "subject"].includes(kind));
    if (!offered.some(([, kind]) => kind === this.kind)) this.kind = offered.map(([, kind]) => kind).find(has) ?? "room";
    for (const [index, tab] of BROWSER_TABS.entries()) this.tabs[index].hidden = !offered.includes(tab);
    this.drawChoices();
    this.draw();
  }

  filter(changes) {
    // Were the page to get shorter than what is scrolled past, it would jump.
    this.grids.style.setProperty("--held", `${scrollY > 0 ? Math.max(0, innerHeight - this.bar.getBoundingClientRect().bottom) : 0}px`);
    Object.assign(this, changes, { shown: Browser.PAGE });
    if ("byDay" in changes) this.drawChoices();
    this.draw();
  }

  /** Shows and marks some lessons, given by their indices: in the week of `who` if that has the first, or else in any that has. */
  reveal(lessons, who = null) {
    const having = this.timetable.subjects.filter(({ entries }) => entries.some(([lesson]) => lesson === lessons[0]));
    const isNamed = ({ name, cohort }) => who !== null && [name, cohort].includes(who);
    const subject = having.find(isNamed) ?? this.timetable.subjects.find(isNamed) ?? having[0];
    if (!subject) return;
    this.search.value = subject.name;
    Object.assign(this, { kind: subject.kind, byDay: false, semester: subject.semester, query: searchable(subject.name) });
    this.drawChoices();
    const position = this.matches().indexOf(subject);
    this.shown = Math.max(Browser.PAGE, position + 1);
    const grid = this.draw()[position];
    const blocks = lessons.flatMap((lesson) => [...grid.querySelectorAll(`[data-lesson="${lesson}"]`)]);
    for (const block of blocks) block.classList.add("marked");
    grid.scrollIntoView({ block: "center" });
    blocks[0]?.focus();
  }

  drawChoices() {
    const { days, bands } = this.instance;
    const times = bandsAround(this.instance, this.timetable.lessons).map((band) => [bands.indexOf(band), `Free ${band.label}`]);
    const semesters = [...new Set(this.timetable.subjects.map((subject) => subject.semester))].sort((a, b) => a - b);
    if (!semesters.includes(this.semester)) this.semester = this.byDay ? (semesters[0] ?? 1) : "";
    if (this.day >= days.length) this.day = 0;
    if (this.freeAt >= bands.length) this.freeAt = null;
    const among = (label, key, options, none) =>
      choice(label, options, this[key] ?? "", (value) => this.filter({ [key]: value === "" ? none : Number(value) }));
    const everySemester = this.byDay ? [] : [["", "All semesters"]];
    fill(
      this.choices,
      semesters.length > 1 && among("Semester", "semester", [...everySemester, ...semesters.map((n) => [n, `Semester ${n}`])], ""),
      this.byDay && among("Day", "day", [...days.entries()]),
      this.byDay && among("Free at", "freeAt", [["", "Free or not"], ...times], null),
    );
  }

  /** Those with the query in their name; failing that, those with it in one of their lessons. */
  matches() {
    const { instance, timetable, kind, semester, query } = this;
    const has = (text) => Boolean(text) && searchable(text).includes(query);
    const subjects = this.byDay
      ? everyoneOf(instance, timetable, kind, semester)
      : timetable.subjects.filter((subject) => subject.kind === kind && ["", subject.semester].includes(semester));
    const named = query ? subjects.filter((subject) => [subject.name, subject.cohort].some(has)) : subjects;
    const inside = (entry) => {
      const { course, own } = describe(instance, timetable, entry);
      return [course.id, course.name, ...own.flatMap((channel) => [channel.name, channel.room, ...channel.teachers])].some(has);
    };
    return named.length ? named : subjects.filter((subject) => subject.entries.some(inside));
  }

  /** Returns the week grids that it drew. */
  draw(most = this.shown) {
    for (const [index, [, kind, byDay]] of BROWSER_TABS.entries()) {
      this.tabs[index].setAttribute("aria-pressed", kind === this.kind && byDay === this.byDay);
    }
    const subjects = this.matches();
    const grids = this.byDay ? [] : subjects.slice(0, most).map((subject) => weekGrid(this.instance, this.timetable, subject));
    const onclick = () => {
      this.shown *= 3;
      this.draw();
    };
    const weeks = [
      grids,
      subjects.length === 0 && h("p", { class: "muted" }, `No ${this.kind} matches.`),
      subjects.length > most && h("button", { class: "more", onclick }, `Show more (${subjects.length - most} left)`),
    ];
    fill(this.grids, this.byDay ? dayTable(this.instance, this.timetable, subjects, this) : weeks);
    this.decorate(grids);
    return grids;
  }
}
