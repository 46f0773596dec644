// What the page knows, and how any part of it has the whole drawn again.

/** `refused` is of the last change. `unsaved` names the places that hold text which the server has not taken. */
export const app = { state: null, job: null, notice: null, online: true, refused: false, unsaved: [] };

/** page.js fills this in. It imports every screen, so no screen can import it. */
export const frame = { draw() {}, drawNow() {}, drawNotice() {}, drawProgress() {}, showCell(_at) {} };

/** What the forms hold that is no part of the work. It outlives redrawing, and a reload of the tab. */
export const form = JSON.parse(sessionStorage.form ?? "{}");

export function set(changes, redraw = true) {
  sessionStorage.form = JSON.stringify(Object.assign(form, changes));
  if (redraw) frame.draw();
}
