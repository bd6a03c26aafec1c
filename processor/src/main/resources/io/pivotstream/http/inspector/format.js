// Numbers, times and ids in words.

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const hundredths = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const thousandths = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 3 });
const small = new Intl.NumberFormat("en", { maximumSignificantDigits: 2 });

export const count = (value) => whole.format(value);

export const compact = (value) => short.format(value);

export function plural(value, one, many = `${one}s`) {
  return `${count(value)} ${value === 1 ? one : many}`;
}

export const vertices = (value) => plural(value, "vertex", "vertices");

export function duration(millis) {
  if (millis < 1000) return `${millis} ms`;
  return millis < 120_000 ? `${(millis / 1000).toFixed(1)} s` : `${count(millis / 60_000)} min`;
}

export function moment(instant) {
  const time = new Date(instant);
  const today = time.toDateString() === new Date().toDateString();
  return time.toLocaleString([], today
    ? { timeStyle: "medium" }
    : { dateStyle: "medium", timeStyle: "short" });
}

/** Scores are kept in thousandths. The third digit shows only where it is not 0. */
export const score = (value) => thousandths.format(value);

/** A count of disagreements, or a sum of prices. A price that is not 0 never shows as 0. */
export const price = (value) => (value >= 1000 ? whole : value >= 0.1 ? hundredths : small).format(value);

export const cost = ({ value, exact }) => (exact ? "" : "≈") + price(value);

/** What a run minimised, and its name. */
export const minimised = (run) =>
  (run.objective ? { ...run.objective, name: "Objective" } : { ...run.cost, name: "Cost" });

/** How far above the optimum a cost can be. Rounded up, since it is a promise. */
export function ratio({ value, margin, lowerBound }) {
  if (value + margin <= lowerBound) return "1.00×";
  if (lowerBound === 0) return undefined;
  return `${(Math.ceil((100 * (value + margin)) / lowerBound) / 100).toFixed(2)}×`;
}

/** An id as it is, or quoted as in JSON if a part of it would not be seen. */
export function legible(id, length = Infinity) {
  const letters = [...(/^\s|\s$|\p{Cc}/u.test(id) ? JSON.stringify(id) : id)];
  if (letters.length <= length) return letters.join("");
  // Ids often share their start and differ at their end.
  const tail = Math.floor(length / 3);
  return `${letters.slice(0, length - tail - 1).join("")}…${letters.slice(-tail).join("")}`;
}
