// What the plots along the front share. Their foot is the objective that is gained.

/** Along the foot of a plot of the curve. @returns {Ruler} */
function rulerAlong() {
  const k = state.pair[1];
  const ends = [shownCurve().at(0)?.from, shownCurve().at(-1)?.to].map((spot) => spot?.z[k] ?? NaN);
  return { title: titleOf(k), span: padded(extentOf(ends)) };
}

/** @returns {Key[]} */
const curveKeys = () =>
  objectives.length > 2 ? [{ text: "on the best trade-off between these two objectives within the bounds" }] : [];

const curveStops = remembered(
  () => [shownCurve()],
  () => distinctStops(shownCurve().flatMap(({ from, to }) => [from, to])),
);

/**
 * The spot of a curve at which the objective that is gained has about this value.
 * @param {Stretch[]} curve @param {number} value @param {number} pixel
 */
function spotOnCurve(curve, value, pixel) {
  const k = state.pair[1];
  /** In pixels: positive if a spot is further along. @param {Spot} spot */
  const lead = (spot) => (signOf(k) * (value - spot.z[k])) / pixel;
  const next = partitionPoint(curve, ({ to }) => lead(to) < 0);
  const ends = curve
    .slice(Math.max(0, next - 1), next + 2)
    .flatMap(({ from, to, opens }) => [from, to].filter((_, end) => !opens[end]));
  const [end] = ends.sort((a, b) => Math.abs(lead(a)) - Math.abs(lead(b)));
  const distance = end ? Math.abs(lead(end)) : Infinity;
  if (distance < PULL || !curve[next] || lead(curve[next].from) >= 0) return distance < REACH ? end : null;
  const { from, to } = curve[next];
  const pixels = lead(to) - lead(from);
  return roundSpot(from, to, -lead(from) / pixels, k, pixels);
}

/**
 * Marks a plan in a plot along the front, and returns the place of its label.
 * @param {Pen} pen @param {Frame} frame @param {Spot} spot @returns {?Pair}
 */
function markAlong(pen, { place, box, holds }, spot) {
  const k = state.pair[1];
  if (objectives.length > 2 && !isOnShownCurve(spot)) return null;
  const [x] = place(spot.z[k], 0);
  if (!holds([x, box.top + 1])) return null;
  line(
    pen,
    [
      [x, box.top],
      [x, box.bottom],
    ],
    theme().ink,
    1,
    DOTTED,
  );
  return [x, box.top + 14];
}

/** With further objectives, most plans are not on the best trade-off between two. @param {Spot} spot */
function isOnShownCurve(spot) {
  const k = state.pair[1];
  return shownCurve().some(({ from, to }) => {
    if (from.piece !== spot.piece) return false;
    const own = between(from, to, (spot.z[k] - from.z[k]) / (to.z[k] - from.z[k]) || 0);
    return own.z.every((value, axis) => Math.abs(value - spot.z[axis]) <= 1e-7 * rangeOf(axis));
  });
}
