// Numbers as people read and type them.

const LARGE_UNITS = [
  { size: 1e12, suffix: "T" },
  { size: 1e9, suffix: "B" },
  { size: 1e6, suffix: "M" },
];

/** Puts commas in the whole part. @param {number} value */
const grouped = (value) => String(value).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

/** With about so many significant digits. Units are never rounded away under a billion. @param {number} value */
function short(value, digits = 7) {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "not kept" : value > 0 ? "∞" : "-∞";
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return rounded.toExponential().replace("+", "");
  const unit = size >= 1e9 && size >= 10 ** digits && LARGE_UNITS.find((own) => size >= own.size);
  if (unit) return `${Number((value / unit.size).toPrecision(digits))}${unit.suffix}`;
  return grouped(size >= 10 ** digits ? Math.round(value) : rounded);
}

/** With the digits that tell the objective's values apart. @param {number} k @param {number} value */
function shortValue(k, value) {
  if (isSameValue(k, 0, value)) return "0";
  const shared = Math.ceil(Math.log10(Math.abs(value) / rangeOf(k)));
  return short(value, clamp(shared + 4, 7, 16));
}

/** Such as "cost 5,400, co2 9,100". @param {number[]} z @param {number[]} axes */
const described = (z, axes = [...objectives.keys()]) =>
  axes.map((k) => `${objectives[k].name} ${shortValue(k, z[k])}`).join(", ");

/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** About `count` round values, each with its text. @param {number} low @param {number} high @param {number} count */
function ticks(low, high, count) {
  const rough = (high - low) / Math.max(count, 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = ([1, 2, 5].find((factor) => 1.5 * factor * power >= rough) ?? 10) * power;
  const size = Math.max(-low, high);
  const unit = LARGE_UNITS.find((own) => size >= own.size && size < 1e15 && step >= own.size / 1e3);
  const values = Array.from({ length: 40 }, (_, index) =>
    Number(((Math.ceil(low / step) + index) * step).toPrecision(15)),
  );
  const text = (/** @type {number} */ value) =>
    unit && value ? short(value / unit.size, 15) + unit.suffix : short(value, 15);
  return values.filter((value) => value <= high).map((value) => ({ value, text: text(value) }));
}

/** A value with no more digits than a step tells apart. @param {number} value @param {number} step */
function roundedTo(value, step) {
  const power = 10 ** Math.floor(Math.log10(step));
  return Number((Math.round(value / power) * power).toPrecision(15));
}

/** Null for an empty field, and NaN for what is no number. A comma only separates thousands. @param {string} text */
function typedNumber(text) {
  const plain = text.trim().replace(/^−/, "-");
  if (plain === "") return null;
  const match = /^([-+]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?) ?([MBT]?)$/i.exec(plain);
  if (!match) return NaN;
  const unit = LARGE_UNITS.find(({ suffix }) => suffix === match[2].toUpperCase());
  const value = Number(match[1].replaceAll(",", ""));
  const scaled = unit ? Number((value * unit.size).toPrecision(15)) : value;
  return Number.isFinite(scaled) ? scaled : NaN;
}

/** A cell that shows every digit when it is pointed at. @param {number} value @param {string} text */
const numberCell = (value, text = short(value)) =>
  make("td", { title: Number.isNaN(value) ? "" : String(value) }, text);

/** @param {number} change */
const changeCell = (change) =>
  numberCell(change, Number.isNaN(change) ? "" : (change > 0 ? "+" : "") + short(change, 5));
