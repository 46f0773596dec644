// What is worked out from a table's rows, of which there may be 100,000. Each is its cells' texts by their keys.

import { range, searchable } from "../../views/assets/dom.js";

const digests = new WeakMap();

export function digest(rows) {
  if (!digests.has(rows)) {
    const longest = {};
    for (const row of rows) for (const key in row) longest[key] = Math.max(longest[key] ?? 0, row[key].length);
    digests.set(rows, { longest, texts: null });
  }
  return digests.get(rows);
}

/** The indices of the rows that have this text. */
export function matching(rows, query) {
  if (!query) return range(rows.length);
  const known = new Map();
  const plain = (text) => known.get(text) ?? known.set(text, searchable(text)).get(text);
  digest(rows).texts ??= rows.map((row) => Object.values(row).map(plain).join("\n"));
  const { texts } = digest(rows);
  return range(rows.length).filter((index) => texts[index].includes(query));
}

const isSame = (one, other) =>
  Object.keys(one).length === Object.keys(other).length && Object.keys(one).every((key) => one[key] === other[key]);
const contentOf = (row) => JSON.stringify(Object.entries(row).sort());
const isEditOf = (row, old) => Object.keys(old).length < 2 || Object.keys(old).some((key) => row[key] === old[key]);

/**
 * Gives, for the index that a row had before a change, the index that it has after, or undefined if it is gone.
 * A row is known by all that it says, else by its place if none was added or removed, else by its cell `nameKey`.
 */
export function follower(before, after, nameKey) {
  const [shorter, growth] = [Math.min(before.length, after.length), after.length - before.length];
  let [head, tail] = [0, 0];
  while (head < shorter && isSame(before[head], after[head])) head += 1;
  while (head + tail < shorter && isSame(before.at(-1 - tail), after.at(-1 - tail))) tail += 1;
  const between = (rows) => range(rows.length - head - tail).map((n) => head + n);

  const [moved, taken] = [new Map(), new Set()];
  const pairBy = (mark) => {
    const free = Map.groupBy(between(after).filter((index) => !taken.has(index)).reverse(), (index) => mark(after[index], index));
    for (const old of between(before).filter((index) => !moved.has(index))) {
      const index = free.get(mark(before[old], old))?.pop();
      if (index === undefined || !isEditOf(after[index], before[old])) continue;
      moved.set(old, index);
      taken.add(index);
    }
  };
  pairBy(contentOf);
  if (growth === 0) pairBy((_, index) => index);
  pairBy((row) => row[nameKey]);
  return (index) => (index < head ? index : index >= before.length - tail ? index + growth : moved.get(index));
}
