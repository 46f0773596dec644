// Talking to the server, which holds all the work. This side keeps only what it was last sent.

import { app, frame } from "./state.js";
import { accepted } from "./widgets.js";

class Refusal extends Error {
  constructor(status, errors) {
    super("refused");
    Object.assign(this, { status, errors });
  }
}

export async function request(action, fields) {
  const headers = { "Content-Type": "application/json" };
  const body = JSON.stringify({ revision: app.state?.revision ?? 0, ...fields });
  const response = await fetch(`/api/${action}`, { method: "POST", headers, body });
  if (response.ok) return response;
  const failure = { errors: [{ path: "", message: "The server failed; its window may say why." }] };
  throw new Refusal(response.status, (await response.json().catch(() => failure)).errors);
}

export const ask = async (action, fields) => (await request(action, fields)).json();

/** Runs something that may be refused, and shows why if it is. */
export async function attempt(title, work) {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof TypeError)) throw error;
    const errors = error.errors ?? [{ path: "", message: "The server does not answer." }];
    const lines = errors.map(({ path, message }) => (path ? `${path}: ${message}` : message));
    app.notice = { kind: "bad", title, lines };
    if (error.status === 409) app.state = await ask("state");
    frame.draw();
  }
}

/** Requests that depend on the revision go one after another, so that a quick hand never overtakes itself. */
let queue = Promise.resolve();
export const inTurn = (work) => (queue = queue.then(work, work));

function noticeOf({ warnings = [], notes = [] }, { undo }) {
  if (warnings.length) return { kind: "warn", title: "The file is open, but check this", lines: warnings };
  return notes.length ? { kind: "plain", title: undo, lines: notes } : null;
}

/** Makes a change, once its losses are accepted. `after` sees the answer before the page is drawn. */
export function change(action, body = {}, after = () => {}, title = "That could not be done") {
  return inTurn(() =>
    attempt(title, async () => {
      let answer = await ask(action, body);
      const { losses } = answer;
      if (losses && !(await accepted(losses, action))) return;
      if (losses) answer = { ...(await ask(action, { ...body, confirmed: true })), notes: [] };
      Object.assign(app, { state: answer.state, job: answer.status.job, notice: noticeOf(answer, answer.state) });
      after(answer);
      frame.draw();
    }),
  );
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
      if (!(error instanceof Refusal || error instanceof TypeError)) throw error;
      app.online = false;
      if (was) frame.drawProgress();
    }
  });
  setTimeout(poll, app.job?.running ? 300 : 1000);
}
