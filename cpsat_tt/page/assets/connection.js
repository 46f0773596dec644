// Talking to the server, which holds all the work. This side keeps only what it was last sent.

import { app, frame } from "./state.js";
import { accepted } from "./widgets.js";

class Refusal extends Error {
  /** The status is 0 if the server does not answer. */
  constructor(status, errors) {
    super("refused");
    this.status = status;
    this.errors = errors;
  }
}

const silence = () => new Refusal(0, [{ path: "", message: "The server does not answer." }]);

export async function request(action, fields = {}) {
  const headers = { "Content-Type": "application/json" };
  const body = JSON.stringify({ revision: app.state?.revision ?? 0, ...fields });
  const response = await fetch(`/api/${action}`, { method: "POST", headers, body }).catch(() => Promise.reject(silence()));
  if (response.ok) return response;
  const failure = { errors: [{ path: "", message: "The server failed; its window may say why." }] };
  throw new Refusal(response.status, (await response.json().catch(() => failure)).errors);
}

export const ask = async (action, fields = {}) => (await request(action, fields)).json().catch(() => Promise.reject(silence()));

/** Runs something that may be refused. If it is, this shows why, and gives the refusal. */
export async function attempt(title, work) {
  try {
    await work();
    return null;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const lines = error.errors.map(({ path, message }) => (path ? `${path}: ${message}` : message));
    app.notice = { kind: "bad", title, lines };
    if (error.status === 409) app.state = await ask("state").catch(() => app.state);
    frame.draw();
    return error;
  }
}

/** Requests that depend on the revision go one after another, so that a quick hand never overtakes itself. */
let queue = Promise.resolve(null);
export function inTurn(work) {
  queue = queue.then(work, work);
  return queue;
}

/** The last thing that was asked for, until it is answered. */
let awaited = null;

/** In turn, unless the same was just asked for and is still awaited: an impatient hand means it once. */
export function once(what, work) {
  const key = JSON.stringify(what);
  if (what && awaited?.key === key) return awaited.answer;
  const own = { key, answer: inTurn(work) };
  awaited = own;
  return own.answer.finally(() => {
    if (awaited === own) awaited = null;
  });
}

function noticeOf({ warnings = [], notes = [] }, { undo }) {
  if (warnings.length) return { kind: "warn", title: "The file is open, but check this", lines: warnings };
  return notes.length ? { kind: "plain", title: undo, lines: notes } : null;
}

/**
 * Makes a change, once its losses are accepted, and gives the refusal if there is one.
 * `given` may be a function, which makes the request's fields when its turn comes, or null to send nothing.
 * `after` sees the answer before the page is drawn.
 */
export function change(action, given = {}, after = (_answer) => {}, title = "That could not be done") {
  const make = async () => {
    const body = typeof given === "function" ? given() : given;
    if (body === null) return;
    let answer = await ask(action, body);
    const { losses, ofAll } = answer;
    if (losses && (await accepted(losses, ofAll ? "replace" : action))) answer = { ...(await ask(action, { ...body, confirmed: true })), notes: [] };
    if (answer.losses) return;
    Object.assign(app, { refused: false, state: answer.state, job: answer.status.job, notice: noticeOf(answer, answer.state) });
    after(answer);
    frame.draw();
  };
  const repeats = typeof given === "function" || ["undo", "redo"].includes(action);
  const noteRefusal = (error) => {
    app.refused = true;
    throw error;
  };
  return once(repeats ? null : [action, given], () => attempt(title, () => make().catch(noteRefusal)));
}

/**
 * Gives a function that has the latest answer to a question, and asks again whenever its `key` is another.
 * Until that answer comes, it has the one before.
 */
export function latestAnswer(question, title) {
  let [asked, answer] = [null, null];
  const load = async () => {
    answer = await ask(question);
    frame.draw();
  };
  return (key) => {
    if (key !== asked) inTurn(() => key === asked && attempt(title, load));
    asked = key;
    return answer;
  };
}

/** Follows the solver, other tabs, and a server that goes away and comes back. */
export async function poll() {
  await inTurn(async () => {
    const was = app.online;
    try {
      const status = await ask("status");
      const stale = status.revision !== app.state?.revision;
      if (stale) app.state = await ask("state");
      if (stale && app.state.notes?.length) app.notice = noticeOf(app.state, app.state);
      const news = JSON.stringify(status.job) !== JSON.stringify(app.job);
      const ended = app.job?.running && !status.job?.running;
      const warned = status.job?.warnings.length > (app.job?.warnings.length ?? 0);
      if (warned) app.notice = { kind: "warn", title: "Check this", lines: status.job.warnings };
      Object.assign(app, { job: status.job, online: true });
      if (stale || ended || warned || !was) frame.draw();
      else if (news) frame.drawProgress();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      app.online = false;
      if (was) frame.drawProgress();
    }
  });
  setTimeout(poll, app.job?.running ? 300 : 1000);
}
