// Printing: each grid gets the largest type with which it fits on one page.

import { h } from "./dom.js";

/** Rows stay equal as long as the type is easy to read. After that, crowded rows take room from empty ones. */
const TYPE_SIZES = [
  ...[11, 10, 9, 8].map((points) => [points, "1fr"]),
  ...[9, 8, 7, 6, 5, 4, 3, 2, 1].map((points) => [points, "auto"]),
];
const PAPER_HEIGHT = (185 * 96) / 25.4; // what A4 and Letter both have, in pixels

/** A page cannot be measured while it prints, so the class `paper` lays a grid out on the screen at a page's width. */
export function fitToPaper(grids) {
  let tooTall = [...grids];
  for (const grid of grids) grid.classList.add("paper");
  for (const [points, rows] of TYPE_SIZES) {
    for (const { style } of tooTall) {
      style.setProperty("--print-size", `${points}pt`);
      style.setProperty("--print-rows", rows);
    }
    tooTall = tooTall.filter((grid) => grid.offsetHeight > PAPER_HEIGHT);
  }
  for (const grid of grids) grid.classList.remove("paper");
}

/** Of a date such as 2027-10-11, or of today. */
export function longDate({ language }, day) {
  return (day ? new Date(`${day}T12:00`) : new Date()).toLocaleDateString(language ?? "en-GB", { dateStyle: "long" });
}

/** The heading of a grid. On paper it also says whose timetable this is, and of when. */
export function gridHeading(instance, title, details) {
  const imprint = h("p", { class: "imprint" }, [instance.name, longDate(instance, instance.date)].filter(Boolean).join(" · "));
  return h("div", { class: "masthead" }, h("h3", null, title, h("small", null, ` ${details}`)), imprint);
}
