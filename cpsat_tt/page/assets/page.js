// The frame around the screens.

import { historyCharts } from "../../views/assets/charts.js";
import { fill, h, list, plural } from "../../views/assets/dom.js";
import { ask, attempt, change, poll } from "./connection.js";
import { dataScreen, showCell } from "./data.js";
import { upload } from "./files.js";
import { betweenPresses, ignoreDoubleClicks } from "./presses.js";
import { publishScreen } from "./publish.js";
import { convergence, solveScreen } from "./solve.js";
import { app, form, frame, set } from "./state.js";
import { studentsScreen } from "./students.js";
import { timetableScreen } from "./timetable.js";
import { tradeoffScreen } from "./tradeoffs.js";
import { arrange, box, button, errorsOf, goTo, hint, row } from "./widgets.js";

const SCREENS = {
  data: ["Data", dataScreen],
  solve: ["Solve", solveScreen],
  timetable: ["Timetable", timetableScreen],
  students: ["Students", studentsScreen],
  tradeoffs: ["Trade-offs", tradeoffScreen],
  publish: ["Publish", publishScreen],
};
const screensFor = ({ instance }) => Object.keys(SCREENS).filter((name) => name !== "students" || instance?.hasStudents);
const OFFLINE = "The server does not answer, so nothing can be saved. Start it again to go on from the last saved step.";
const NARROW = matchMedia("(max-width: 1000px)");

const [heading, screen] = [h("div", { class: "heading" }), h("main")];
const statusWords = h("span", { role: "status" });
const stopButton = button("Stop, and keep the best", () => attempt("The solver could not be stopped", () => ask("stop")));
const statusLine = h("div", null, statusWords, stopButton);
const notice = h("div", { role: "alert", hidden: true });
const header = h("header", null, h("div", { class: "column" }, heading, statusLine));

/** Its kind and its words. It says that the work is saved only if all of it is. */
function status({ job, online, state, refused, unsaved }) {
  const errors = state ? errorsOf(state).length : 0;
  if (unsaved.length) return ["bad", `Not saved: ${unsaved.join("; ")}.${online ? "" : " The server does not answer."}`];
  if (!online) return ["bad", OFFLINE];
  if (refused && !job?.running) return ["bad", "Your last change was not made."];
  if (job) return [job.failed ? "bad" : "plain", job.message];
  if (errors) return ["bad", `Saved, with ${plural(errors, "error")} to mend.`];
  return ["muted", state ? `Saved as you go, in ${state.folder}` : ""];
}

/** The line is always there, so that nothing below it moves when there is news. */
function drawProgress() {
  const { job, online, state } = app;
  const [kind, words] = status(app);
  statusLine.className = `progress ${kind}`;
  statusWords.textContent = words;
  stopButton.hidden = !(online && job?.running);
  fill(convergence, historyCharts(job?.running ? job.history : (state?.history ?? [])));
}

function drawNotice() {
  const { kind, title, lines, body } = app.notice ?? {};
  const dismiss = () => {
    Object.assign(app, { notice: null, refused: false });
    drawNotice();
    drawProgress();
  };
  Object.assign(notice, { hidden: !app.notice, className: `notice verdict ${kind}` });
  fill(notice, button("Dismiss", dismiss), h("strong", null, title), body ?? list(lines ?? []));
  placeNotice();
}

/** It covers nothing: it stands beside the work where a screen has room for that, and else above the screen. */
function placeNotice() {
  const aside = !NARROW.matches && screen.querySelector(".split > aside");
  if (!aside) header.append(notice);
  else if (aside.firstChild !== notice) aside.prepend(notice);
}

function drawHeading(state, current) {
  const tab = (name) => {
    const [title] = SCREENS[name];
    const disabled = !state.instance && name !== "data";
    return h("button", { "aria-pressed": String(name === current), disabled, onclick: goTo(name) }, title);
  };
  const step = (words, name) => {
    const disabled = !state[name] || Boolean(app.job?.running);
    return h("button", { title: state[name] && `${words}: ${state[name]}`, disabled, onclick: () => change(name) }, words);
  };
  document.title = state.instance?.name || "Timetable";
  const tabs = h("nav", { class: "tabs" }, screensFor(state).map(tab));
  fill(heading, h("h1", null, document.title), tabs, h("span", { class: "tabs" }, step("Undo", "undo"), step("Redo", "redo")));
}

const unmended = () =>
  box("The data has errors", hint("All else waits until they are mended, or undone."), row(button("Mend them", goTo("data"), "primary")));

function drawNow() {
  const { state } = app;
  drawProgress();
  drawNotice();
  if (!state) return;
  if (form.source !== state.source) set({ source: state.source, pair: null, hold: {}, scope: null, whose: "" }, false);
  const wanted = location.hash.slice(1);
  const usual = state.timetable && !errorsOf(state).length ? "timetable" : "data";
  const current = state.instance && screensFor(state).includes(wanted) ? wanted : usual;
  if (current !== wanted) history.replaceState(null, "", `#${current}`);
  const focused = document.activeElement;
  const name = (element) => element.getAttribute("aria-label") ?? element.textContent;
  drawHeading(state, current);
  arrange(screen, current !== "data" && errorsOf(state).length ? unmended() : SCREENS[current][1](state));
  placeNotice();
  if (focused.isConnected) return;
  const again = [...document.querySelectorAll("button, select, input, .point")].find((x) => name(x) === name(focused));
  /** @type {HTMLElement} */ (again)?.focus({ preventScroll: true });
}

ignoreDoubleClicks();
addEventListener("hashchange", () => {
  drawNow();
  scrollTo(0, 0);
});

// Left to itself, the browser would leave the page to show a file that is dropped on it.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  const files = [...event.dataTransfer.files];
  if (location.hash === "#data" && files.length) upload("open", files);
});
addEventListener("keydown", (event) => {
  const [key, target] = [event.key.toLowerCase(), /** @type {any} */ (event.target)];
  const isTyping = target.matches("input, textarea") && target.value !== target.saved;
  if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || isTyping || target.closest("dialog")) return;
  event.preventDefault();
  change(key === "y" || event.shiftKey ? "redo" : "undo");
});
addEventListener("beforeunload", (event) => {
  const { saved, value, sending } = /** @type {any} */ (document.activeElement);
  if (app.unsaved.length || (saved !== undefined && (value !== saved || sending))) event.preventDefault();
});
Object.assign(frame, { draw: betweenPresses(drawNow), drawNow, drawNotice, drawProgress, showCell });
NARROW.addEventListener("change", placeNotice);
fill(document.body, header, screen);
poll();
