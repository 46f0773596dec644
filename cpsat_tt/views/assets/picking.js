// How a student picks sections in the edition: by subject, one of each part, each with its parents.

import { searchable } from "./dom.js";

/** `offer` has the subjects, whose tracks have parts, and for each section its lineage: itself, its parent and so on. */
export class Picking {
  constructor(instance, offer, directory) {
    this.instance = instance;
    this.offer = offer;
    this.byName = new Map(offer.subjects.map((subject) => [subject.name, subject]));
    this.directory = directory;
    this.places = []; // of each section
    for (const subject of offer.subjects) {
      for (const track of subject.tracks) for (const part of track) for (const section of part.sections) this.places[section] = { subject, track, part };
    }
  }

  /** Whether one student can attend both, and so all their parents. */
  goTogether(one, other) {
    const { places, offer } = this;
    if (places[one].subject !== places[other].subject) return true;
    const agree = (a, b) => a === b || places[a].part !== places[b].part;
    return places[one].track === places[other].track && offer.lineages[one].every((a) => offer.lineages[other].every((b) => agree(a, b)));
  }

  /** Of the wanted sections, each that goes with those before it, with its parents; and any that leaves no choice. */
  settled(subjects, wanted) {
    const picks = new Set();
    const fits = (section) => [...picks].every((other) => this.goTogether(section, other));
    const take = (section) => {
      for (const each of this.offer.lineages[section]) picks.add(each);
    };
    for (const section of wanted) if (subjects.includes(this.places[section].subject) && fits(section)) take(section);
    for (const { tracks } of subjects) {
      const open = tracks.filter((track) => track.some((part) => part.sections.some(fits)));
      for (const part of open.length === 1 ? open[0] : []) {
        const left = part.sections.filter(fits);
        if (left.length === 1) take(left[0]);
      }
    }
    return [...picks].sort((a, b) => a - b);
  }

  /** What an address names. It may be of an older edition, so some names may be `gone`. */
  read(choices) {
    const sectionOf = (name) => this.directory.course(name);
    const subjectOf = (name) => this.byName.get(name) ?? this.places[sectionOf(name)]?.subject;
    const wanted = choices.getAll("section").map(sectionOf).filter((section) => section !== undefined);
    const named = choices.getAll("subject").map(subjectOf).filter(Boolean);
    const subjects = [...new Set([...named, ...wanted.map((section) => this.places[section].subject)])];
    const gone = [...choices.getAll("subject").filter((name) => !subjectOf(name)), ...choices.getAll("section").filter((name) => sectionOf(name) === undefined)];
    return { subjects, sections: this.settled(subjects, wanted), gone: [...new Set(gone)] };
  }

  /** The inverse of `read`. */
  written(subjects, wanted) {
    return { subject: subjects.map(({ name }) => name), section: this.settled(subjects, wanted).map((x) => this.directory.nameOf(x)) };
  }

  /** The sections of a part whose parents go with those that are picked in their parts. */
  offered(part, sections) {
    const others = sections.filter((other) => this.places[other].part !== part);
    const isOpen = (parent) => others.every((other) => other === parent || this.places[other].part !== this.places[parent].part);
    return part.sections.filter((section) => this.offer.lineages[section].slice(1).every(isOpen));
  }

  /** What a search looks through: its name, and those of all its sections. */
  text({ name, tracks }) {
    return [searchable(name), ...tracks.flat().flatMap((part) => part.sections.map((section) => this.directory.courseTexts[section]))].join(" ");
  }

  /** With the name of its first section, since a subject has none of its own. */
  title({ name, tracks }) {
    return [name, this.instance.courses[tracks[0][0].sections[0]].name].filter(Boolean).join(" ");
  }
}
