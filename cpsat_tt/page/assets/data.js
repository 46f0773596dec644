// The screen Data: the tables, what is wrong with them, and opening files.

import { fill, h, plural } from "../../views/assets/dom.js";
import { unsaved } from "./cell.js";
import { change } from "./connection.js";
import { download, fileButton } from "./files.js";
import { SheetView } from "./sheet.js";
import { app, form, frame, set } from "./state.js";
import { standing } from "./timetable.js";
import { arrange, box, button, cellLink, errorsOf, goTo, hint, row } from "./widgets.js";

const STEPS = [
  "Enter your rooms, your courses and who attends them, or open a file that has them.",
  "Solve. You get a timetable that keeps every rule, or the reason why there is none.",
  "Look through the weeks, and move or pin lessons. When the data changes, repair.",
  "Publish pages and calendars for students, a report and a workbook.",
];
const dataParts = { tabs: h("nav", { class: "sheets", "aria-label": "Tables" }), main: h("div"), aside: h("aside") };
const dataLayout = h("div", { class: "split" }, dataParts.main, dataParts.aside);
const remarkList = h("ul", { class: "traced" }); // kept, so that a long list stays where it was scrolled to
const remarkBox = h("section", { class: "box remarks" });
/** By title. One that is out of sight is kept only for text that is not yet saved. */
const views = new Map();
let sheetView = null;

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
  const begin = ({ state }) => set({ sheet: state.tables.firstSteps[0].sheet, everyTable: false }, false);
  const workbook = (name, what) => () => download(name, { what, form: ".xlsx" }, "download-data");
  const starts = [
    button("Start empty", () => change("start", {}, begin), tables ? null : "primary", disabled),
    button("Start from the example", () => change("example"), null, disabled),
  ];
  const files = [
    tables && button("Download the data", workbook(`${instance?.name || "timetable"} data`, "instance")),
    fileButton("Open a file…", "open", { multiple: true, disabled }),
    instance && fileButton("Open a timetable…", "open-timetable", { after: goTo("timetable") }),
    !tables && button("Download a starter workbook", workbook("starter", "template")),
  ];
  const content = [
    row(tables ? [files, starts] : [starts, files]),
    hint("You can open a workbook (.xlsx, .ods), all of its CSV files at once, or a .json, .fet, .ctt or .ectt file, or drop it here."),
    h("label", { class: "tick" }, skip, "Skip the unsupported rules of a .fet file, and list them"),
  ];
  return h("section", { class: "box files" }, h("h2", null, tables ? "Files" : "Begin with your data"), content);
}

function firstSteps({ firstSteps }) {
  const step = ({ sheet, words, done }) =>
    h("li", { class: done && "done" }, button(`${done ? "✓" : "Fill in"} ${sheet}`, () => set({ sheet }), "link"), words);
  return firstSteps.length > 0 && h("section", { class: "box first-steps" }, h("h2", null, "First steps"), h("ol", null, firstSteps.map(step)));
}

/** Text that was refused, wherever it stands. */
function unsavedBox() {
  const item = (cell) => {
    const { place, words, input, failure } = cell;
    const discard = () => {
      cell.discard();
      frame.draw();
    };
    const link = cellLink({ at: place && { ...place, words }, message: `${place ? "" : `${words}: `}“${input.value}”: ${failure.reason}` });
    return h("li", null, link, row(place && button("Try again", () => cell.save()), button("Discard", discard)));
  };
  return unsaved.size > 0 && h("section", { class: "box why" }, h("h2", null, "Not saved"), h("ul", { class: "traced" }, [...unsaved].map(item)));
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

function otherTermsBox({ otherTerms }) {
  const words = hint(`Some dates are outside the term, as last year's would be. They are in: ${otherTerms.join(", ")}.`);
  return otherTerms.length > 0 && box("Dates of another term", words, row(button("Remove those dates", () => change("remove-other-terms"))));
}

/** The tables in their groups. Those that are not in use wait behind a button. */
function tabs(state, shown) {
  const faults = Map.groupBy(errorsOf(state), ({ at }) => at?.sheet);
  const isInSight = ({ title, usual }) => usual || title === shown.title || faults.has(title);
  const tab = ({ title, rows, form: kind }) => {
    const size = kind === "list" && rows.length > 0 && h("small", null, rows.length.toLocaleString("en"));
    const count = faults.has(title) ? h("b", null, `⚠ ${faults.get(title).length}`) : size;
    const onclick = () => set({ sheet: title });
    return h("button", { "aria-label": title, "aria-pressed": String(title === shown.title), onclick }, title, count);
  };
  const { sheets } = state.tables;
  const groups = Map.groupBy(sheets.filter((sheet) => form.everyTable || isInSight(sheet)), ({ group }) => group);
  const toggle = button(form.everyTable ? "Fewer tables" : "More tables…", () => set({ everyTable: !form.everyTable }));
  const group = ([name, own]) => h("div", { role: "group", "aria-label": name }, own.map(tab));
  return fill(dataParts.tabs, [...groups].map(group), !sheets.every(isInSight) && toggle);
}

function viewOf(title) {
  if (sheetView?.title === title) return sheetView;
  for (const [other, view] of views) if (!view.isPending) views.delete(other);
  if (!views.has(title)) views.set(title, new SheetView(title));
  requestAnimationFrame(centreTab);
  return views.get(title);
}

export function dataScreen(state) {
  if (!state.tables) return [filesBox(state), box("How it goes", h("ol", null, STEPS.map((step) => h("li", null, step))))];
  const { sheets } = state.tables;
  const shown = sheets.find(({ title }) => title === form.sheet) ?? sheets.find(({ kind }) => kind === "course");
  sheetView = viewOf(shown.title);
  sheetView.draw();
  for (const cell of unsaved) cell.saveIfItMayPass();
  const isReady = errorsOf(state).length === 0 && state.instance.courses.length > 0;
  arrange(dataParts.main, tabs(state, shown), sheetView.element);
  arrange(dataParts.aside, unsavedBox(), otherTermsBox(state), remarks(state), !state.timetable && firstSteps(state.tables), isReady && standing(state), filesBox(state));
  return dataLayout;
}
