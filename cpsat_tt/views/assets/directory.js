// Finding a cohort, group, teacher, room or course of the edition: by its address, or by a search.

import { hasWords, searchable } from "./dom.js";
import { courseTitle } from "./grids.js";

const keyOf = (kind, address) => JSON.stringify([kind, ...address]);

/** Each of the `people` has `addresses`, and each course has names. The first is the present one, and goes before another's former one. */
export class Directory {
  constructor(instance, { people, courseNames }) {
    this.instance = instance;
    this.people = people;
    this.courseNames = courseNames;
    const addressed = (some) => people.flatMap((person) => some(person.addresses).map((address) => [keyOf(person.kind, address), person]));
    this.byAddress = new Map([...addressed((all) => all.slice(0, 1)), ...addressed((all) => all.slice(1))].reverse());
    const named = (some) => courseNames.flatMap((names, course) => some(names).map((name) => [name, course]));
    this.byCourseName = new Map([...named((all) => all.slice(0, 1)), ...named((all) => all.slice(1))].reverse());
    this.courseTexts = instance.courses.map((course) => searchable(courseTitle(course)));
  }

  /** Who is found there, if anyone. A cohort with no groups is found whatever group is named. */
  at(kind, name, group) {
    const whole = this.byAddress.get(keyOf(kind, [name]));
    return group === null || (whole && !whole.group) ? whole : this.byAddress.get(keyOf(kind, [name, group]));
  }

  /** The index of a course, if there is one of that name. */
  course(name) {
    return this.byCourseName.get(name);
  }

  nameOf(course) {
    return this.courseNames[course][0];
  }

  /** Those of a kind who match, in tiers. The best have the query as their name, then its words, then parts of them, and last a course with them. */
  search(kind, query) {
    const everyone = this.people.filter((person) => person.kind === kind);
    if (!query) return [everyone];
    const tierOf = ({ name, group, cohort, courses }) => {
      const text = searchable([name, group && `${this.instance.words.group} ${group}`, cohort].filter(Boolean).join(" "));
      if (searchable(name) === query) return 0;
      if (query.split(" ").every((word) => text.split(/[^\p{L}\p{N}]+/u).includes(word))) return 1;
      if (hasWords(text, query)) return 2;
      return courses.some((course) => hasWords(`${text} ${this.courseTexts[course]}`, query)) ? 3 : null;
    };
    const tiers = everyone.map(tierOf);
    return [0, 1, 2, 3].map((tier) => everyone.filter((_, index) => tiers[index] === tier)).filter((some) => some.length > 0);
  }
}
