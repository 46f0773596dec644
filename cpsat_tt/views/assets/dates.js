// Dates, which are kept as text such as 2027-10-11, so that they compare as they are and no time zone can shift them.

const noon = (date) => new Date(`${date}T12:00Z`);

/** @param {string} date @param {number} days */
export const daysAfter = (date, days) => new Date(noon(date).getTime() + days * 86_400_000).toISOString().slice(0, 10);

/** By the reader's clock. */
export function today() {
  const now = new Date(Date.now());
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

const FORMATS = new Map();

/** Making one takes far longer than using it. @returns {Intl.DateTimeFormat} */
function format({ language }, options) {
  const key = JSON.stringify([language, options]);
  if (!FORMATS.has(key)) FORMATS.set(key, new Intl.DateTimeFormat(language ?? "en-GB", { ...options, timeZone: "UTC" }));
  return FORMATS.get(key);
}

/** On a page that runs from right to left, a date's number would otherwise join the Latin words before it. */
const isolated = (text) => (document.dir === "rtl" ? `\u2068${text}\u2069` : text);

const DAY_AND_MONTH = { day: "numeric", month: "short" };

export const longDate = (instance, date = today()) => isolated(format(instance, { dateStyle: "long" }).format(noon(date)));
export const shortDate = (instance, date) => isolated(format(instance, DAY_AND_MONTH).format(noon(date)).replaceAll(" ", "\u00a0"));
export const dayAndDate = (instance, date) => isolated(format(instance, { weekday: "short", ...DAY_AND_MONTH }).format(noon(date)));
export const dateRange = (instance, first, last) => isolated(format(instance, { ...DAY_AND_MONTH, year: "numeric" }).formatRange(noon(first), noon(last)));
