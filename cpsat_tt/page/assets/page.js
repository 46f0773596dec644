// The frame around the screens.

import { historyCharts } from "../../views/assets/charts.js";
import { fill, h, list, plural } from "../../views/assets/dom.js";
import { ask, attempt, change, poll } from "./connection.js";
import { dataScreen, resetForm, showCell } from "./data.js";
import { upload } from "./files.js";
import { publishScreen } from "./publish.js";
import { convergence, solveScreen } from "./solve.js";
import { app, frame } from "./state.js";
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
const OFFLINE = "The server does not answer. Your work is saved, and comes back when it is started again.";
const LONGEST_PRESS = 700; // milliseconds

const [heading, screen] = [h("div", { class: "heading" }), h("main")];
const statusWords = h("span", { role: "status" });
const stopButton = button("Stop, and keep the best", () => attempt("The solver could not be stopped", () => ask("stop")));
const statusLine = h("div", null, statusWords, stopButton);
const notice = h("div", { role: "alert", hidden: true });

/** The line is always there, so that nothing below it moves when there is news. */
function drawProgress() {
  const { job, online, state } = app;
  const errors = state ? errorsOf(state).length : 0;
  const resting = errors ? `Saved, with ${plural(errors, "error")} to mend.` : state && `Saved as you go, in ${state.folder}`;
  statusLine.className = `progress ${!online || job?.failed || errors ? "bad" : job ? "plain" : "muted"}`;
  statusWords.textContent = online ? (job?.message ?? resting) : OFFLINE;
  stopButton.hidden = !(online && job?.running);
  fill(convergence, historyCharts(job?.running ? job.history : (state?.history ?? [])));
}

function drawNotice() {
  const { kind, title, lines, body } = app.notice ?? {};
  const dismiss = () => {
    app.notice = null;
    drawNotice();
  };
  Object.assign(notice, { hidden: !app.notice, className: `notice verdict ${kind}` });
  fill(notice, button("Dismiss", dismiss), h("strong", null, title), body ?? list(lines ?? []));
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
  const wanted = location.hash.slice(1);
  const usual = state.timetable && !errorsOf(state).length ? "timetable" : "data";
  const current = state.instance && screensFor(state).includes(wanted) ? wanted : usual;
  if (current !== wanted) history.replaceState(null, "", `#${current}`);
  const focused = document.activeElement;
  const name = (element) => element.getAttribute("aria-label") ?? element.textContent;
  drawHeading(state, current);
  arrange(screen, current !== "data" && errorsOf(state).length ? unmended() : SCREENS[current][1](state));
  if (focused.isConnected) return;
  const again = [...document.querySelectorAll("button, select, input, .point")].find((x) => name(x) === name(focused));
  again?.focus({ preventScroll: true });
}

// A button that is replaced while it is pressed loses its click, and pressing one is what saves a typed cell.
let [press, isDue] = [null, false];

function draw() {
  isDue = press !== null;
  if (!isDue) drawNow();
}

function releaseAfter(delay) {
  clearTimeout(press);
  press = setTimeout(() => {
    press = null;
    if (isDue) draw();
  }, delay);
}

addEventListener("pointerdown", () => releaseAfter(LONGEST_PRESS));
addEventListener("pointerup", (event) => event.pointerType === "mouse" && releaseAfter(0));
addEventListener("click", () => releaseAfter(0));
addEventListener("hashchange", () => {
  drawNow();
  scrollTo(0, 0);
});

// Left to itself, the browser would leave the page to show a file that is dropped on it.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  const files = [...event.dataTransfer.files];
  if (location.hash === "#data" && files.length) upload("open", files, resetForm);
});
addEventListener("keydown", (event) => {
  const [key, { target }] = [event.key.toLowerCase(), event];
  const isTyping = target.matches("input, textarea") && target.value !== target.saved;
  if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || isTyping || target.closest("dialog")) return;
  event.preventDefault();
  change(key === "y" || event.shiftKey ? "redo" : "undo");
});
addEventListener("beforeunload", (event) => {
  const { saved, value, sending } = document.activeElement;
  if (saved !== undefined && (value !== saved || sending)) event.preventDefault();
});
Object.assign(frame, { draw, drawNow, drawNotice, drawProgress, showCell });
fill(document.body, h("header", null, h("div", { class: "column" }, heading, statusLine)), screen, notice);
poll();
