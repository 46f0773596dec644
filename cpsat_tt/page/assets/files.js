// Sending files to the server, and getting files from it.

import { h } from "../../views/assets/dom.js";
import { attempt, change, inTurn, request } from "./connection.js";
import { app, form, frame } from "./state.js";
import { button, isLocked } from "./widgets.js";

export async function upload(action, files, after) {
  const encode = (file) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve({ name: file.name, base64: reader.result.split(",")[1] ?? "" });
      reader.onerror = reject;
      reader.readAsDataURL(file);
    });
  const body = { files: await Promise.all(files.map(encode)), skip_unsupported: Boolean(form.skip) };
  await change(action, body, after, "The file could not be opened");
}

export function download(name, body) {
  const save = async () => {
    const response = await request("download", body);
    const [href, warnings] = [URL.createObjectURL(await response.blob()), JSON.parse(response.headers.get("Warnings"))];
    h("a", { href, download: name + body.form }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    app.notice = warnings.length ? { kind: "warn", title: "The file is downloaded, but check this", lines: warnings } : null;
    frame.drawNotice();
  };
  return inTurn(() => attempt("That could not be downloaded", save));
}

export function fileButton(words, name, { multiple = false, kind, after, disabled = isLocked() } = {}) {
  const onchange = ({ target }) => target.files.length && upload(name, [...target.files], after);
  const input = h("input", { type: "file", hidden: true, multiple, onchange });
  return [button(words, () => input.click(), kind, disabled), input];
}
