// Pasting several cells. What is refused comes back in a dialog, to be mended and sent again.

import { h } from "../../views/assets/dom.js";
import { app, frame } from "./state.js";
import { dialog, hint } from "./widgets.js";

const MOST_SHOWN = 20_000; // characters, beyond which a text area is slow

/** Without its place, which is where it is shown. */
export const reasonOf = (refusal) => refusal.errors.map(({ message }) => message).join("; ");

/** Gives the text, or null if it is given up. */
async function askForText(title, words, given, reason) {
  let whole = null;
  const hold = (text) => {
    const lines = text.trimEnd().split("\n");
    whole = text;
    area.value = [...lines.slice(0, 6), `… ${lines.length.toLocaleString("en")} lines in all`].join("\n");
    area.readOnly = true;
  };
  const onpaste = (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (text.length <= MOST_SHOWN && !whole) return;
    event.preventDefault();
    hold(text);
  };
  const area = h("textarea", { rows: 8, wrap: "off", "aria-label": "Rows", onpaste });
  if (given.length > MOST_SHOWN) hold(given);
  else area.value = given;
  const why = reason && h("p", { class: "verdict bad" }, `Not pasted: ${reason}`);
  const isWanted = await dialog(title, [why, hint(words), area], reason ? "Try again" : "Add the rows");
  return isWanted ? (whole ?? area.value) : null;
}

/** `send` gives the refusal of a text, if there is one. With no text yet, it is asked for. */
export async function pasteUntilTaken(title, words, send, given = "") {
  let text = given || (await askForText(title, words, "", null));
  while (text !== null) {
    const refusal = await send(text);
    if (!refusal) return;
    app.notice = null;
    frame.drawNotice();
    text = await askForText(title, words, text, reasonOf(refusal));
  }
}
