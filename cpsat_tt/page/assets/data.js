// The screen Data: the tables, what is wrong with them, and opening files.

import { fill, h, plural } from "../../views/assets/dom.js";
import { change } from "./connection.js";
import { download, fileButton } from "./files.js";
import { SheetView } from "./sheet.js";
import { app, form, frame, set } from "./state.js";
import { standing } from "./timetable.js";
import { arrange, box, button, cellLink, errorsOf, goTo, hint, row } from "./widgets.js";

const STEPS = [
  "Open your rooms, courses, and cohorts or students, or start from the example and change it here.",
  "Solve. You get a timetable that keeps every rule, or the reason why there is none.",
  "Look through the weeks, and move or pin lessons. When the data changes, repair.",
  "Publish pages and calendars for students, a report and a workbook.",
];
const dataParts = { tabs: h("nav", { class: "sheets", "aria-label": "Tables" }), main: h("div"), aside: h("aside") };
const dataLayout = h("div", { class: "split" }, dataParts.main, dataParts.aside);
const remarkList = h("ul", { class: "traced" }); // kept, so that a long list stays where it was scrolled to
const remarkBox = h("section", { class: "box remarks" });
let sheetView = null;

export const resetForm = () => set({ order: null, pair: null, whose: "" }, false);

export function showCell({ sheet, row, key }) {
  history.replaceState(null, "", "#data");
  set({ sheet }, false);
  frame.drawNow();
  sheetView.focus(row, key);
}

/** On a phone the tables' names are one line, which scrolls. */
function centreTab() {
  const { left, width } = dataParts.tabs.querySelector('[aria-pressed="true"]').getBoundingClientRect();
  dataParts.tabs.scrollLeft += left + width / 2 - innerWidth / 2;
}

function filesBox({ tables, instance }) {
  const disabled = Boolean(app.job?.running);
  const onchange = (event) => set({ skip: event.target.checked }, false);
  const skip = h("input", { type: "checkbox", checked: Boolean(form.skip), onchange });
  const opening = { multiple: true, kind: tables ? null : "primary", after: resetForm, disabled };
  const content = [
    hint("A workbook (.xlsx, .ods), all of its CSV files at once, or a .json, .fet, .ctt or .ectt file. You can drop it here."),
    row(
      fileButton("Open a file…", "open", opening),
      instance && fileButton("Open a timetable…", "open-timetable", { after: goTo("timetable") }),
      button("Start from the example", () => change("example", {}, resetForm), null, disabled),
      button("Download a starter workbook", () => download("starter", { what: "template", form: ".xlsx" })),
    ),
    h("label", { class: "tick" }, skip, "Skip the unsupported rules of a .fet file, and list them"),
  ];
  return h("section", { class: "box files" }, h("h2", null, tables ? "Files" : "Open your data"), content);
}

function remarks(state) {
  const { remarks, unlisted } = state.tables;
  const errors = errorsOf(state).length;
  const add = () => change("paste", { sheet: unlisted.sheet, text: unlisted.names.join("\n"), keys: ["id"] });
  const who = unlisted.names.length > 2 ? `the ${unlisted.names.length} unknown names` : unlisted.names.join(" and ");
  remarkBox.classList.toggle("why", errors > 0);
  const item = (remark) => h("li", null, !remark.error && errors > 0 && "Warning: ", cellLink(remark));
  const title = h("h2", null, errors ? `${plural(errors, "error")} to mend` : "Check this");
  const adding = who && row(button(`Add ${who} to ${unlisted.sheet}`, add));
  return remarks.length > 0 && arrange(remarkBox, title, adding, fill(remarkList, remarks.map(item)));
}

export function dataScreen(state) {
  if (!state.tables) return [filesBox(state), box("How it goes", h("ol", null, STEPS.map((step) => h("li", null, step))))];
  const { sheets } = state.tables;
  const shown = sheets.find(({ title }) => title === form.sheet) ?? sheets.find(({ kind }) => kind === "course");
  const tab = ({ title, rows, form: kind }) => {
    const faults = errorsOf(state).filter(({ at }) => at?.sheet === title).length;
    const count = faults ? h("b", null, `⚠ ${faults}`) : kind === "list" && rows.length > 0 && h("small", null, rows.length.toLocaleString("en"));
    const onclick = () => set({ sheet: title });
    return h("button", { "aria-label": title, "aria-pressed": String(title === shown.title), onclick }, title, count);
  };
  if (sheetView?.title !== shown.title) {
    sheetView = new SheetView(shown.title);
    requestAnimationFrame(centreTab);
  }
  sheetView.draw();
  arrange(dataParts.main, fill(dataParts.tabs, sheets.map(tab)), sheetView.element);
  arrange(dataParts.aside, remarks(state), errorsOf(state).length === 0 && standing(state), filesBox(state));
  return dataLayout;
}
