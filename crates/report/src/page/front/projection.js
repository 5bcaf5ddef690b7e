// The best trade-off between two objectives, among some parts of the front. With a cap on a third, it is a level curve.

/** @typedef {{from: Spot, to: Spot, opens: boolean[]}} Stretch A point has the same spot at both ends. */
/** @typedef {{at: Pair, spot: Spot}} Corner Its place has both objectives from 0 at their best to 1 at their worst. */
/** @typedef {{left: Corner, right: Corner}} Edge Right of its end, it goes on level. */
/** @typedef {{start: number, edge: Edge}} Cell An envelope is a list of them, and each reaches to the next. */

/**
 * From the best value of the first of the pair to its worst.
 * @param {Part[]} parts @param {Pair} pair @returns {Stretch[]}
 */
function projected(parts, pair) {
  if (objectives.length > 2) return stretchesOf(envelopeOf(parts.map((part) => cellsOf(part, pair))));
  const stretches = parts.map(({ corners }) => {
    const ends = [corners[0], corners[corners.length - 1]];
    return { from: ends[pair[0]], to: ends[pair[1]], opens: pair.map((end) => isLeftOut(ends[end])) };
  });
  return pair[0] === 0 ? stretches : stretches.reverse();
}

/** The lower left boundary of one part. @param {Part} part @param {Pair} pair @returns {Cell[]} */
function cellsOf(part, [x, y]) {
  const corners = part.corners.map(
    (spot) => /** @type {Corner} */ ({ at: [1 - merit(x, spot.z[x]), 1 - merit(y, spot.z[y])], spot }),
  );
  corners.sort((a, b) => a.at[0] - b.at[0] || a.at[1] - b.at[1]);
  /** @param {Corner} a @param {Corner} b @param {Corner} c */
  const turnsLeft = ({ at: a }, { at: b }, { at: c }) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  const chain = corners.slice(0, 1);
  for (const corner of corners) {
    if (corner.at[1] >= chain[chain.length - 1].at[1]) continue;
    while (chain.length > 1 && !turnsLeft(chain[chain.length - 2], chain[chain.length - 1], corner)) chain.pop();
    chain.push(corner);
  }
  return chain.map((left, at) => ({ start: left.at[0], edge: { left, right: chain[at + 1] ?? left } }));
}

/** @param {Edge} edge @param {number} x */
const shareAlong = ({ left, right }, x) => (x >= right.at[0] ? 1 : (x - left.at[0]) / (right.at[0] - left.at[0]));

/** @param {Edge} edge @param {number} x */
const heightOf = (edge, x) => edge.right.at[1] + (1 - shareAlong(edge, x)) * (edge.left.at[1] - edge.right.at[1]);

/** The least of several envelopes. @param {Cell[][]} envelopes @returns {Cell[]} */
function envelopeOf(envelopes) {
  if (envelopes.length < 2) return envelopes[0] ?? [];
  const half = envelopes.length >> 1;
  return lowerOf(envelopeOf(envelopes.slice(0, half)), envelopeOf(envelopes.slice(half)));
}

/** @param {Cell[]} first @param {Cell[]} second */
function lowerOf(first, second) {
  /** @type {Cell[]} */
  const cells = [];
  /** @param {number} start @param {Edge} edge */
  const add = (start, edge) => {
    if (cells.at(-1)?.edge !== edge) cells.push({ start, edge });
  };
  let [i, j] = [0, 0];
  let start = Math.min(first[0].start, second[0].start);
  while (start < Infinity) {
    while (first[i]?.start <= start) i++;
    while (second[j]?.start <= start) j++;
    const end = Math.min(first[i]?.start ?? Infinity, second[j]?.start ?? Infinity);
    const [a, b] = [first[i - 1]?.edge, second[j - 1]?.edge];
    const [lead, lastLead] = [start, end].map((x) => (b ? heightOf(b, x) : Infinity) - (a ? heightOf(a, x) : Infinity));
    if (Math.min(lead, lastLead) >= -FLAT) {
      add(start, a);
    } else if (Math.max(lead, lastLead) <= FLAT) {
      add(start, b);
    } else {
      add(start, lead > 0 ? a : b);
      add(start + (lead / (lead - lastLead)) * (end - start), lead > 0 ? b : a);
    }
    start = end;
  }
  return cells;
}

/** The parts of an envelope that fall. @param {Cell[]} cells @returns {Stretch[]} */
function stretchesOf(cells) {
  const noise = 4 * FLAT;
  /** @type {(Stretch & {end: Pair})[]} */
  const stretches = [];
  cells.forEach(({ start, edge }, at) => {
    const end = clamp(edge.right.at[0], start, cells[at + 1]?.start ?? Infinity);
    const [top, bottom] = [heightOf(edge, start), heightOf(edge, end)];
    const isPoint = end - start <= noise || top - bottom <= noise;
    const last = stretches.at(-1);
    if (last && last.end[1] - bottom <= noise) return;

    const isUpright = last !== undefined && start - last.end[0] <= noise;
    const isLevel = last !== undefined && !isPoint && last.end[1] - top <= noise;
    if (isUpright && last.from === last.to) stretches.pop();
    else if (isUpright && !isLevel) last.opens[1] = true;
    const [from, to] = [start, end].map((x) => between(edge.left.spot, edge.right.spot, shareAlong(edge, x)));
    const only = end - start <= noise ? to : from;
    if (isPoint) stretches.push({ from: only, to: only, opens: [false, false], end: [start, bottom] });
    else stretches.push({ from, to, opens: [isLevel && !isUpright, false], end: [end, bottom] });
  });
  return stretches;
}
