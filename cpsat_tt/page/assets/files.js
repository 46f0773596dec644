// Sending files to the server, and getting files from it.

import { h } from "../../views/assets/dom.js";
import { attempt, change, once, request } from "./connection.js";
import { app, form, frame } from "./state.js";
import { accepted, button, isLocked } from "./widgets.js";

export async function upload(action, files, after) {
  const encode = (file) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve({ name: file.name, base64: String(reader.result).split(",")[1] ?? "" });
      reader.onerror = reject;
      reader.readAsDataURL(file);
    });
  const body = { files: await Promise.all(files.map(encode)), skip_unsupported: Boolean(form.skip) };
  await change(action, body, after, "The file could not be opened");
}

/** A file that would lack something comes only once that is accepted. Gives the refusal, if there is one. */
export function download(name, body, action = "download") {
  const save = async () => {
    let response = await request(action, body);
    if (!response.headers.has("Warnings")) {
      if (!(await accepted((await response.json()).losses, "download"))) return;
      response = await request(action, { ...body, confirmed: true });
    }
    const warnings = JSON.parse(response.headers.get("Warnings"));
    saveAs(name + body.form, await response.blob());
    app.notice = warnings.length ? { kind: "warn", title: "The file is downloaded, but check this", lines: warnings } : null;
    frame.drawNotice();
  };
  return once([action, body], () => attempt("That could not be downloaded", save));
}

export function saveAs(name, blob) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function fileButton(words, name, { multiple = false, kind = null, after = undefined, disabled = isLocked() } = {}) {
  const onchange = ({ target }) => {
    const files = [...target.files];
    target.value = ""; // or choosing the same file again would be no change
    if (files.length) upload(name, files, after);
  };
  const input = h("input", { type: "file", hidden: true, multiple, onchange });
  return [button(words, () => input.click(), kind, disabled), input];
}
