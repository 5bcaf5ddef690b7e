// Bounds on a piece with four or more objectives. Its edges are not known, so small linear programs stand in for
// clipping.

const LEAST_PIVOT = 1e-11;
const MOST_PIVOTS = 10000;

/**
 * The vertices that are left, and the spots where each objective is least and greatest.
 * @param {Part} whole @param {Side[]} sides
 */
function cutPolytope(whole, sides) {
  const corners = whole.corners.filter((corner) => sides.every((side) => meets(corner, side)));
  for (const k of objectives.keys()) {
    for (const sign of [1, -1]) {
      const spot = peakOfPolytope(
        whole,
        sides,
        objectives.map((_, axis) => (axis === k ? sign : 0)),
      );
      if (!spot) return corners;
      if (!corners.some((corner) => isSamePoint(corner, spot))) corners.push(spot);
    }
  }
  return corners;
}

/**
 * The mix of the vertices that meets the sides and has the greatest weighted sum, if any meets them.
 * It is the dual simplex method with Bland's rule, from the best vertex. The columns are the shares, then the sides'
 * slacks.
 * @param {Part} whole @param {Side[]} sides @param {number[]} weights @returns {?Spot}
 */
function peakOfPolytope({ piece, corners }, sides, weights) {
  const sums = corners.map(({ z }) => dotProduct(weights, z));
  const best = sums.indexOf(extentOf(sums)[1]);
  const costs = [...sums.map((sum) => sums[best] - sum), ...sides.map(() => 0)];
  const rows = [{ basic: best, value: 1, factors: costs.map((_, column) => Number(column < corners.length)) }];
  const noises = corners.map(() => 1e-12);
  sides.forEach((side, own) => {
    const slacks = corners.map((corner) => slackOf(corner, side));
    const unit = Math.max(side.noise, extentOf(slacks.map(Math.abs))[1]);
    const factors = [
      ...slacks.map((slack) => (slacks[best] - slack) / unit),
      ...sides.map((_, at) => Number(at === own)),
    ];
    rows.push({ basic: corners.length + own, value: slacks[best] / unit, factors });
    noises.push(side.noise / unit);
  });

  for (let pivots = 0; pivots < MOST_PIVOTS; pivots++) {
    const [leaving] = rows.filter((row) => row.value < -noises[row.basic]).sort((a, b) => a.basic - b.basic);
    if (!leaving) {
      return spotOf(
        piece,
        corners.map((_, vertex) => Math.max(0, rows.find((row) => row.basic === vertex)?.value ?? 0)),
      );
    }
    const ratios = leaving.factors.map((factor, column) =>
      factor < -LEAST_PIVOT ? costs[column] / -factor : Infinity,
    );
    const entering = ratios.indexOf(extentOf(ratios)[0]);
    if (ratios[entering] === Infinity) return null;

    const pivot = leaving.factors[entering];
    leaving.factors = leaving.factors.map((factor) => factor / pivot);
    leaving.value /= pivot;
    leaving.basic = entering;
    const cost = costs[entering];
    leaving.factors.forEach((factor, column) => (costs[column] -= cost * factor));
    for (const row of rows.filter((other) => other !== leaving)) {
      const multiple = row.factors[entering];
      row.factors = row.factors.map((factor, column) => factor - multiple * leaving.factors[column]);
      row.value -= multiple * leaving.value;
    }
  }
  return null;
}
