// What is chosen in the edition stands in the address, so that it can be bookmarked and sent.

export const chosen = () => new URLSearchParams(location.hash.slice(1));

/** Gives these keys their values, one or a list of them. A key whose value is null is taken out. */
export function record(changes) {
  const choices = chosen();
  for (const [key, given] of Object.entries(changes)) {
    const values = [given ?? []].flat().map(String);
    if (JSON.stringify(values) === JSON.stringify(choices.getAll(key))) continue;
    choices.delete(key);
    for (const value of values) choices.append(key, value);
  }
  if (String(chosen()) !== String(choices)) history.replaceState(null, "", `#${choices}`);
}

/** The same, for what the reader does. The page is then drawn again, as after any change of the address. */
export function choose(changes) {
  record(changes);
  dispatchEvent(new Event("hashchange"));
}
