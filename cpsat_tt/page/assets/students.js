// The screen Students: how full each section is, whose sections clash, and each student's week.

import { fill, h, list, number, plural, searchable } from "../../views/assets/dom.js";
import { courseTitle } from "../../views/assets/grids.js";
import { fitToPaper } from "../../views/assets/paper.js";
import { clashWords, weeksOfSections } from "../../views/assets/sections.js";
import { clashTable, sizeTable } from "../../views/assets/summary.js";
import { ask, inTurn } from "./connection.js";
import { app } from "./state.js";
import { standing } from "./timetable.js";
import { box, button, hint } from "./widgets.js";

/** A box with a search, whose table is drawn a part at a time. */
class Listing {
  static PART = 100;

  constructor(title, label) {
    const oninput = () => this.draw(Listing.PART);
    this.search = h("input", { type: "search", placeholder: label, "aria-label": label, oninput });
    this.body = h("div");
    this.lead = hint("");
    this.most = Listing.PART;
    this.element = box(title, this.lead, h("div", { class: "bar" }, this.search), this.body);
  }

  /** `textOf` gives what an item is searched by, and `tableOf` draws some. */
  show(lead, items, textOf, tableOf) {
    this.items = items;
    this.textOf = textOf;
    this.tableOf = tableOf;
    this.lead.textContent = lead;
    this.draw(this.most);
    return this.element;
  }

  draw(most) {
    const query = searchable(this.search.value);
    const found = query ? this.items.filter((item) => searchable(this.textOf(item)).includes(query)) : this.items;
    const more = found.length > most && button(`Show more (${number(found.length - most)} left)`, () => this.draw(3 * most), "more");
    const scrolled = most >= this.most ? (this.body.firstChild?.scrollTop ?? 0) : 0;
    this.most = most;
    fill(this.body, this.tableOf(found.slice(0, most)), more).firstChild.scrollTop = scrolled;
  }
}

/** Students by name. Only the server has them all, and sends the first that match. */
class Roll {
  constructor() {
    const oninput = () => this.filter({ most: Listing.PART });
    this.search = h("input", { type: "search", placeholder: "Search a student", "aria-label": "Search a student", oninput });
    this.sections = [];
    this.most = Listing.PART;
    this.chosen = null;
    this.names = h("div");
    this.week = h("div");
    this.element = box("Who attends", h("div", { class: "bar" }, this.search), this.names);
    this.element.classList.add("roll");
    addEventListener("beforeprint", () => fitToPaper(this.week.querySelectorAll(".grid")));
  }

  /** Those who attend all these sections. They go by id, since positions change with the data. */
  showAttending(sections) {
    this.search.value = "";
    this.filter({ sections: sections.map((section) => app.state.instance.courses[section].id), most: Listing.PART, chosen: null });
    this.element.scrollIntoView();
  }

  filter(changes) {
    Object.assign(this, changes);
    const { instance, revision } = app.state;
    const sections = this.sections.map((id) => instance.courses.findIndex((course) => course.id === id)).filter((index) => index >= 0);
    const asked = { query: this.search.value, sections, most: this.most, revision };
    this.asked = asked;
    const isWanted = () => this.asked === asked && app.state.revision === revision;
    const load = async () => {
      const answer = isWanted() && (await ask("students", asked).catch(() => null)); // if refused, the next poll says why
      if (answer && isWanted()) this.draw(sections, answer);
    };
    inTurn(load);
  }

  draw(sections, answer) {
    const { instance, timetable } = app.state;
    const { students, left, total } = answer;
    const chosen = students.find(({ name }) => name === this.chosen) ?? students[0];
    const nameButton = (who) => {
      const onclick = () => {
        this.chosen = who.name;
        this.draw(sections, answer);
        this.names.querySelector('[aria-pressed="true"]').focus();
      };
      const words = [who.name, who.students > 1 && ` × ${who.students}`, who.clashes.length > 0 && " ⚠"];
      return h("button", { "aria-pressed": String(who === chosen), onclick }, words);
    };
    const everyone = sections.length > 0 && button("All students", () => this.filter({ sections: [] }));
    const more = left > 0 && button(`Show more (${number(left)} left)`, () => this.filter({ most: 3 * this.most }));
    const lead = h("span", null, plural(total, "student"), sections.length > 0 && ` in ${clashWords(instance, sections)}`);
    fill(this.names, h("div", { class: "bar" }, lead, everyone), h("div", { class: "names" }, students.map(nameButton), more));
    const clashes = chosen?.clashes.map((pair) => `${clashWords(instance, pair)} clash.`) ?? [];
    fill(this.week, list(clashes, { class: "verdict bad clashes" }), chosen && weeksOfSections(instance, timetable, chosen.name, chosen.sections));
  }
}

const [sizeListing, clashListing] = [new Listing("Sections", "Search a section"), new Listing("Clashes", "Search a section that clashes")];
const [roll, studentsLayout] = [new Roll(), h("div", { class: "students" }, sizeListing.element, clashListing.element)];

export function studentsScreen(state) {
  const { instance, timetable, revision } = state;
  if (!timetable) return standing(state);
  const title = (section) => courseTitle(instance.courses[section]);
  const link = (words, sections) => button(words, () => roll.showAttending(sections), "link");
  const load = (section) => timetable.sizes[section] / (instance.courses[section].seats || 0.5);
  sizeListing.show(
    "The fullest come first. Click one for its class list.",
    instance.sectioned.toSorted((a, b) => load(b) - load(a)),
    (section) => `${title(section)} ${instance.courses[section].subject}`,
    (some) => sizeTable(instance, timetable, some, (section) => link(title(section), [section])),
  );
  clashListing.show(
    "Two sections clash if they overlap in some week, or leave too little time to travel.",
    timetable.clashes,
    ([one, other]) => clashWords(instance, [one, other]),
    (some) => clashTable(instance, timetable, some, ([one, other, students]) => link(plural(students, "student"), [one, other])),
  );
  if (roll.asked?.revision !== revision) roll.filter({});
  return [(!timetable.valid || state.moved) && standing(state), studentsLayout, roll.element, roll.week];
}
