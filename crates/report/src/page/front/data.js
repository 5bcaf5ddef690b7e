// The result, as the page's data block holds it.

/**
 * @typedef {object} Objective
 * @property {string} name
 * @property {string} sense
 * @property {number} low Less than `high`, even where the front has one value.
 * @property {number} high
 * @property {Pair} view The same, with room for the band.
 */
/** @typedef {{z: number[], open: boolean, solution: number}} Vertex */
/** @typedef {{a: number[], b: number, strict: boolean}} HalfSpace */
/**
 * @typedef {object} Piece
 * @property {number} index
 * @property {Vertex[]} vertices
 * @property {boolean} proven
 * @property {number} group The number of its integer solution.
 * @property {number[][]} middles With quadratic objectives, their values at the even mix of each pair of vertices.
 * @property {HalfSpace[][]} minus The regions that are taken out of it.
 */
/**
 * Plans whose one objective, the first, is near its best. The other objectives are quantities, which have no sense.
 * @typedef {object} Alternatives
 * @property {?number} best
 * @property {?number} limit The worst value of the objective that the slack allows.
 * @property {boolean} reachable Whether every point inside the hull has a plan.
 * @property {boolean} isAll Whether there are no other distinct plans.
 * @property {[?number, ?number][]} ranges For each quantity, its least and greatest value where they are proven.
 * @property {{x: number, y: number, pieces: number[]}[]} outlines For each pair of quantities, a convex polygon.
 */
/**
 * @typedef {object} Result
 * @property {string} status
 * @property {string} content
 * @property {boolean} restricted
 * @property {?string} shard
 * @property {?number} gap
 * @property {?number[]} absoluteGap
 * @property {Pair[][]} band
 * @property {Objective[]} objectives
 * @property {[[number[], boolean, number][], boolean, number][]} pieces
 * @property {?number[][][]} middles
 * @property {?HalfSpace[][][]} minus
 * @property {string[]} variables
 * @property {number[]} integers
 * @property {string[]} tracked Those that the page has room for.
 * @property {number} trackedInAll
 * @property {?number[]} whole The solutions that have more than their integer values, unless all do.
 * @property {number} wholeEvery
 * @property {Record<"light" | "dark", {palette: string[], ramp: string[]}>} colours
 * @property {string} method
 * @property {?Alternatives} [space]
 */

const frontText = element("front").textContent ?? "";
/** @type {Result} */
const front = JSON.parse(frontText);
const objectives = front.objectives;
const space = front.space ?? null;

/** @type {Piece[]} */
const pieces = front.pieces.map(([vertices, proven, group], index) => ({
  index,
  vertices: vertices.map(([z, open, solution]) => ({ z, open, solution })),
  proven,
  group,
  middles: front.middles?.[index] ?? [],
  minus: front.minus?.[index] ?? [],
}));

const allPoints = pieces.every((piece) => piece.vertices.length === 1);
const hasSlices = !allPoints && front.integers.length > 0;
/** No solution reaches an ideal or a nadir point. */
const hasPlans = pieces.length > 0 && front.content !== "ideal and nadir points";
const hasTradeOffs = hasPlans && !space;
const isWholeFront = front.status === "complete" && front.content === "front";

/** 1 if an objective is minimised, and -1 if it is maximised. @param {number} k */
const signOf = (k) => (objectives[k].sense === "max" ? -1 : 1);

/** @param {number} k */
const rangeOf = (k) => objectives[k].high - objectives[k].low;

/** 0 at an objective's worst value, and 1 at its best. @param {number} k @param {number} value */
const merit = (k, value) => (signOf(k) < 0 ? value - objectives[k].low : objectives[k].high - value) / rangeOf(k);

/** The relative error that rounding leaves in a sum. This and the tolerances below are those of `nondom pick`. */
const ROUNDING = 1e-13;

/** A point this close to a plane, as a share of the ranges, is on it. */
const FLAT = Math.max(
  1e-11,
  ...objectives.map(({ low, high }) => (ROUNDING / 16) * (Math.max(-low, high) / (high - low))),
);

/** By how much a point may pass a bound, and still meet it. @param {number} k @param {number} end */
function noiseAt(k, end) {
  const size = Math.abs(end);
  const range = Math.min(rangeOf(k), 1e3 * Math.max(size, 1));
  return (1e-11 / 16) * range + Math.min(ROUNDING * size, 1e-9) + 2 * Number.EPSILON * size;
}

/** Whether two values of an objective differ only by rounding. @param {number} k @param {number} a @param {number} b */
const isSameValue = (k, a, b) => Math.abs(a - b) <= 16 * noiseAt(k, a) + ROUNDING * Math.abs(a);
