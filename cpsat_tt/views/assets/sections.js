// Sections: when they meet, and the weeks of someone who attends some.

import { withDetails } from "./details.js";
import { grouped } from "./dom.js";
import { courseTitle, meet, timeSpan, weekGrid } from "./grids.js";
import { gridHeading } from "./paper.js";

const LESSONS_BY_COURSE = new WeakMap();

/** A course's lessons, each with its `index` in the timetable. */
export function lessonsOf(timetable, course) {
  if (!LESSONS_BY_COURSE.has(timetable)) {
    const lessons = timetable.lessons.map((lesson, index) => ({ ...lesson, index }));
    LESSONS_BY_COURSE.set(timetable, grouped(lessons, (lesson) => lesson.course));
  }
  return LESSONS_BY_COURSE.get(timetable).get(course) ?? [];
}

/** Such as "Mon, Wed 09:00–09:50, odd weeks". */
export function meetings(instance, lessons) {
  const days = new Map();
  for (const lesson of lessons) {
    const time = [timeSpan(instance, lesson), lesson.weeks].filter(Boolean).join(", ");
    days.set(time, [...(days.get(time) ?? []), instance.days[lesson.day]]);
  }
  return [...days].map(([time, some]) => `${some.join(", ")} ${time}`).join("; ");
}

export const overlapInSomeWeek = (a, b) => a.day === b.day && meet(a, b) && (BigInt(a.weekBits ?? -1) & BigInt(b.weekBits ?? -1)) !== 0n;

export const semestersOf = (instance, sections) => [...new Set(sections.flatMap((section) => instance.courses[section].semesters))].sort((a, b) => a - b);

/** A grid for each semester in which any of these sections is taught. */
export function weeksOfSections(instance, timetable, name, sections) {
  return semestersOf(instance, sections).map((semester) => {
    const lessons = sections.filter((x) => instance.courses[x].semesters.includes(semester)).flatMap((x) => lessonsOf(timetable, x));
    const overlaps = (lesson) => lessons.filter((other) => other !== lesson && overlapInSomeWeek(lesson, other)).map((other) => other.course);
    const subject = { kind: "student", name, semester, entries: lessons.map((lesson) => [lesson.index, null, 0, overlaps(lesson)]) };
    return withDetails(instance, weekGrid(instance, timetable, subject, gridHeading(instance, name, `${instance.words.semester} ${semester}`)));
  });
}

export const clashWords = (instance, pair) => pair.map((section) => courseTitle(instance.courses[section])).join(" and ");
