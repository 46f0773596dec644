// What a reader of the edition takes away: subscriptions, a calendar file, and paper.

import { capitalised, h } from "./dom.js";

/** One calendar of some `pieces`. Its SEQUENCE is of this moment, so that it replaces that of an earlier choice. */
function calendarOf({ head, lines, pieces, epoch }, paths) {
  const now = Math.floor(Date.now() / 1000 - epoch);
  const renewed = (line) => line.replace(/^SEQUENCE:(\d+)$/, (_, own) => `SEQUENCE:${Math.max(now, Number(own))}`);
  const text = [...head, ...paths.flatMap((path) => pieces[path])].map((line) => renewed(lines[line]));
  return new Blob([[...text, "END:VCALENDAR", ""].join("\r\n")], { type: "text/calendar" });
}

/** `calendars` together hold just what is shown. Each has a `path`, and a `title` that says what it holds, unless that is everything. */
export function takeAway({ words }, events, calendars) {
  const say = (word) => capitalised(words[word]);
  const paths = calendars.map(({ path }) => path).filter(Boolean);
  const save = () => {
    const href = URL.createObjectURL(calendarOf(events, paths));
    h("a", { href, download: `${words.timetable}.ics` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  const file = events?.pieces[paths[0]]
    ? h("button", { onclick: save }, say("calendar file"))
    : h("a", { class: "button", href: paths[0], download: true }, say("calendar file"));
  const subscription = ({ path, title }) => {
    const address = new URL(path, location.href).href;
    const link = h("a", { class: "button primary", href: address.replace(/^https?/, "webcal") }, say("subscribe"), title && `: ${title}`);
    return h("div", { class: "bar" }, link, h("code", { dir: "ltr" }, address));
  };
  const canSubscribe = paths.length > 0 && location.protocol.startsWith("http"); // a file on a disk has no address on the web
  const sentences = [canSubscribe && "a subscription follows changes", paths.length > 0 && "the file is a copy of what is chosen here"];
  return h(
    "div",
    { class: "takeaway" },
    canSubscribe && calendars.map(subscription),
    h("div", { class: "bar" }, paths.length > 0 && file, h("button", { onclick: () => print() }, say("print"))),
    h("p", { class: "muted" }, h("bdi", null, sentences.filter(Boolean).map((sentence) => `${say(sentence)}.`).join(" "))),
  );
}
