// Printing: each grid gets the largest type with which it fits on one page.

import { longDate } from "./dates.js";
import { h } from "./dom.js";

/** Paper shows every detail. Rows stay true to time while the type is easy to read; after that, crowded rows take room from empty ones. */
const TYPE_SIZES = [
  ...[11, 10, 9, 8, 7].map((points) => ({ points, isTrue: true })),
  ...[9, 8, 7, 6, 5, 4, 3, 2, 1].map((points) => ({ points, isTrue: false })),
];
const PAPER_HEIGHT = (185 * 96) / 25.4; // what A4 and Letter both have, in pixels

/** A page cannot be measured while it prints, so the class `paper` lays a grid out on the screen at a page's width. */
export function fitToPaper(grids) {
  let tooTall = [...grids];
  for (const grid of grids) grid.classList.add("paper");
  for (const { points, isTrue } of TYPE_SIZES) {
    for (const grid of tooTall) {
      grid.style.setProperty("--print-size", `${points}pt`);
      grid.classList.toggle("crowded", !isTrue);
    }
    tooTall = tooTall.filter((grid) => grid.offsetHeight > PAPER_HEIGHT);
  }
  for (const grid of grids) grid.classList.remove("paper");
}

/** The heading of a grid. On paper it also says whose timetable this is, and of when. */
export function gridHeading(instance, title, details) {
  const imprint = h("p", { class: "imprint" }, [instance.name, longDate(instance, instance.date)].filter(Boolean).join(" · "));
  return h("div", { class: "masthead" }, h("h3", null, title, h("small", null, ` ${details}`)), imprint);
}
