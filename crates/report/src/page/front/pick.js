// The best point within bounds, by the rules of `nondom pick`.

/** @typedef {{bounds: Bounds, best: ?number}} PickRequest With no best objective, it asks for the knee. */

/** The weights of the sum that a request makes greatest. @param {?number} best @param {Spot[]} corners */
function weightsFor(best, corners) {
  return objectives.map((_, k) => {
    if (best !== null) return k === best ? -signOf(k) : 0;
    const [low, high] = extentOf(corners.map(({ z }) => z[k]));
    return high - low > 100 * ROUNDING * Math.abs(high) ? -signOf(k) / (high - low) : 0;
  });
}

/**
 * The best spot of a part, where that may be none of its corners.
 * @param {Part} part @param {Side[]} sides @param {number[]} weights
 */
function peakOf(part, sides, weights) {
  const whole = wholeParts[part.piece.index];
  if (isPolytope(part.piece) && part !== whole) return peakOfPolytope(whole, sides, weights);
  if (!isArc(part.piece) || part.corners.length < 2) return null;
  const [from, to] = part.corners;
  const [first, middle, last] = [from, between(from, to, 0.5), to].map(({ z }) => dotProduct(weights, z));
  const bend = 2 * (first + last) - 4 * middle;
  const along = (bend + first - last) / (2 * bend);
  return bend < 0 && along > 0 && along < 1 ? between(from, to, along) : null;
}

/** @param {PickRequest} request @returns {?{spot: Spot, isTied: boolean}} */
function pick({ bounds, best }) {
  const parts = partsWithin(bounds);
  if (parts.length === 0) return null;
  const weights = weightsFor(
    best,
    parts.flatMap((part) => part.corners),
  );
  const sides = sidesOf(bounds);
  const peaks = parts.flatMap((part) => peakOf(part, sides, weights) ?? []);
  const faces = [...parts.map((part) => part.corners), ...peaks.map((peak) => [peak])];

  const sum = (/** @type {Spot} */ spot) => dotProduct(weights, spot.z);
  const top = faces.flat().reduce((a, b) => (sum(b) >= sum(a) ? b : a));
  const least = sum(top) - 100 * ROUNDING * dotProduct(weights.map(Math.abs), top.z.map(Math.abs));
  const levels = faces.map((face) => face.filter((spot) => sum(spot) >= least));
  const corners = levels.flat().sort((a, b) => sum(b) - sum(a));
  // A face that is level in the sum attains it between its open ends.
  const middles = levels.filter((level) => level.length > 1).map(middleOf);
  const candidates = best === null ? [...middles, ...corners] : [...corners, ...middles];
  const spot = candidates.find((candidate) => !isLeftOut(candidate)) ?? top;
  const isTied = corners.some((corner) => !isSamePoint(corner, spot));
  return { spot: within(bounds, spot), isTied };
}

/**
 * Takes away what a spot passes the bounds by, which is rounding.
 * @param {Bounds} bounds @param {Spot} spot @returns {Spot}
 */
function within(bounds, spot) {
  const z = spot.z.map((value, k) => clamp(value, ...bounds[k]));
  return z.every((value, k) => value === spot.z[k]) ? spot : { ...spot, z };
}
