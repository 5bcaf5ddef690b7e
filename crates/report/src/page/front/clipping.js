// The parts of the pieces that lie within bounds on the objectives.

/** @typedef {Pair[]} Bounds The least and the greatest value that is let through, for each objective. */
/** @typedef {{k: number, sign: number, end: number, noise: number}} Side One finite end of the bounds. */
/**
 * @typedef {object} Part
 * @property {Piece} piece
 * @property {Spot[]} corners Those of a polygon go around it. A polytope that is cut has only some: see `cutPolytope`.
 */

/** @type {Bounds} */
const NO_BOUNDS = objectives.map(() => [-Infinity, Infinity]);

/** @type {Part[]} */
const wholeParts = pieces.map((piece) => ({
  piece,
  corners: piece.vertices.map((_, vertex) => spotAt(piece, vertex)),
}));

/** @param {Bounds} bounds @returns {Side[]} */
function sidesOf(bounds) {
  const ends = bounds.flatMap(([low, high], k) => [
    { k, sign: 1, end: low },
    { k, sign: -1, end: high },
  ]);
  return ends.filter(({ end }) => Number.isFinite(end)).map((side) => ({ ...side, noise: noiseAt(side.k, side.end) }));
}

/** @param {Spot} spot @param {Side} side */
const slackOf = ({ z }, { k, sign, end }) => sign * (z[k] - end);

/** @param {Spot} spot @param {Side} side */
const meets = (spot, side) => slackOf(spot, side) >= -side.noise;

/** @param {Piece} piece */
const isPolytope = (piece) => objectives.length > 3 && piece.vertices.length > 2;

/**
 * The same bounds, with one objective also no worse than a value.
 * @param {Bounds} bounds @param {number} k @param {number} value @returns {Bounds}
 */
function capped(bounds, k, value) {
  const [low, high] = bounds[k];
  return bounds.map((own, axis) =>
    axis !== k ? own : signOf(k) > 0 ? [low, Math.min(high, value)] : [Math.max(low, value), high],
  );
}

/** What one side leaves of a point, a segment, an arc or a polygon. @param {Spot[]} corners @param {Side} side */
function cutBy(corners, side) {
  /** @type {Spot[]} */
  const left = [];
  corners.forEach((corner, at) => {
    if (meets(corner, side)) left.push(corner);
    const next = corners[at + 1] ?? (corners.length > 2 ? corners[0] : corner);
    const slacks = [slackOf(corner, side), slackOf(next, side)];
    if (Math.min(...slacks) < -side.noise && Math.max(...slacks) > side.noise)
      left.push(crossing(corner, next, side.k, side.end));
  });
  return left;
}

/** Bounds that meet a piece only where it is open do not meet it. @param {Bounds} bounds @returns {Part[]} */
function partsWithin(bounds) {
  const sides = sidesOf(bounds);
  if (sides.length === 0) return wholeParts;
  /** @type {Part[]} */
  const parts = [];
  if (bounds.some(([low, high]) => low > high)) return parts;
  for (const whole of wholeParts) {
    if (sides.some((side) => !whole.corners.some((corner) => meets(corner, side)))) continue;
    const cuts = sides.filter((side) => !whole.corners.every((corner) => meets(corner, side)));
    if (cuts.length === 0) {
      parts.push(whole);
      continue;
    }
    const corners = isPolytope(whole.piece) ? cutPolytope(whole, cuts) : cuts.reduce(cutBy, whole.corners);
    if (corners.length > 0 && !isLeftOut(middleOf(corners))) parts.push({ piece: whole.piece, corners });
  }
  return parts;
}
