// Printing: each grid gets the largest type with which it fits on one page.

import { longDate } from "./dates.js";
import { h } from "./dom.js";

const tried = (layout, sizes) => sizes.map((points) => ({ layout, points }));

/**
 * Paper shows every detail, and rows stay true to time while the type is easy to read. To keep them so, a grid that is
 * `footnoted` has the rooms of parallel classes below it. As a last resort, `crowded` rows take room from empty ones.
 */
const ATTEMPTS = [...tried(null, [11, 10, 9]), ...tried("footnoted", [10, 9, 8, 7]), ...tried("crowded", [9, 8, 7, 6, 5, 4, 3, 2, 1])];
const PAPER_HEIGHT = (185 * 96) / 25.4; // what A4 and Letter both have, in pixels

function addFootnotes(grid) {
  grid.querySelector(".of-channels")?.remove();
  const blocks = [...grid.querySelectorAll(".lesson")].filter((block) => block.querySelectorAll(".channel").length > 1);
  const lines = blocks.map((block, index) => {
    block.dataset.footnote = `(${index + 1})`;
    const channels = [...block.querySelectorAll(".channel")].map((channel) => [...channel.children].map((part) => part.textContent).join(", "));
    return h("li", null, h("b", null, `${block.dataset.footnote} ${block.querySelector("strong").textContent}`), " · ", channels.join("; "));
  });
  if (lines.length > 0) grid.append(h("div", { class: "footnotes of-channels" }, h("ul", null, lines)));
}

/** A page cannot be measured while it prints, so the class `paper` lays a grid out on the screen at a page's width. */
export function fitToPaper(grids) {
  let tooTall = [...grids];
  for (const grid of grids) {
    grid.classList.add("paper");
    addFootnotes(grid);
  }
  for (const { layout, points } of ATTEMPTS) {
    for (const grid of tooTall) {
      grid.style.setProperty("--print-size", `${points}pt`);
      for (const name of ["footnoted", "crowded"]) grid.classList.toggle(name, name === layout);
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
