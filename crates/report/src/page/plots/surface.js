// A front of three objectives, from any side: its shaded pieces, and its level curves.

const LEVEL_COUNT = 5;

/** A polygon that spans fewer shades than this gets one colour, which is much faster. */
const FEWEST_BLENDED = 3;

/**
 * For round values of the third objective, the best trade-off between the others among plans that are no worse in it.
 */
const levelCurves = remembered(
  () => [state.bounds, thirdObjective()],
  () => {
    const k = thirdObjective();
    const [low, high] = extentOf(shownParts().flatMap((part) => part.corners.map(({ z }) => z[k])));
    const levels = hasPlans && low < high && !isSameValue(k, low, high) ? ticks(low, high, LEVEL_COUNT) : [];
    return levels.map(({ value, text }) => ({
      text: `${fitted(objectives[k].name, 100)} ${signOf(k) > 0 ? "≤" : "≥"} ${text}`,
      curve: projected(partsWithin(capped(state.bounds, k, value)), mapAxes()),
    }));
  },
);

/** The pair, in the model's order. @returns {Pair} */
const mapAxes = () => [Math.min(...state.pair), Math.max(...state.pair)];

/**
 * The third objective is linear over a polygon, so a gradient shows it exactly.
 * @param {Pen} pen @param {Pair[]} places @param {number[]} depths
 */
function gradientOver(pen, places, depths) {
  const offsets = places.map(([x, y], at) => [x - places[0][0], y - places[0][1], depths[at] - depths[0]]);
  // The plane's normal is the sum over the triangles around the first corner.
  const [across, down, area] = [
    [1, 2],
    [2, 0],
    [0, 1],
  ].map(([a, b]) =>
    offsets.slice(1).reduce((sum, next, at) => sum + offsets[at][a] * next[b] - offsets[at][b] * next[a], 0),
  );
  const scale = -area / (across * across + down * down);
  if (Math.abs(area) < 1 || !Number.isFinite(scale)) return null;
  const [from, to] = [0, 1].map((depth) => [
    places[0][0] + (depth - depths[0]) * scale * across,
    places[0][1] + (depth - depths[0]) * scale * down,
  ]);
  const gradient = pen.createLinearGradient(from[0], from[1], to[0], to[1]);
  theme().ramp.forEach((colour, at, all) => gradient.addColorStop(at / (all.length - 1), colour));
  return gradient;
}

/** @param {Pen} pen @param {Part[]} parts From the farthest to the nearest. @param {Placer} place */
function drawSurface(pen, parts, place) {
  const { isShaded, depth, colourAt } = colouring();
  const radius = radiusFor(parts.length);
  const hasFew = parts.length <= MOST_MARKED;
  for (const { piece, corners } of parts) {
    const places = corners.map(({ z }) => place(z));
    if (corners.length > 2) {
      const depths = corners.map(depth);
      const isBlended = isShaded && SHADES * (Math.max(...depths) - Math.min(...depths)) >= FEWEST_BLENDED;
      const paint = (isBlended && gradientOver(pen, places, depths)) || colourAt(corners[0]);
      trace(pen, cropped(places));
      pen.closePath();
      pen.fillStyle = paint;
      pen.globalAlpha = piece.proven ? 1 : 0.4;
      pen.fill();
      pen.globalAlpha = 1;
      // The outline shows a polygon that is seen from its side.
      if (hasFew) line(pen, cropped([...places, places[0]]), paint, 1.2, piece.proven ? SOLID : DASHED);
      continue;
    }
    if (corners.length === 2) {
      const paint = pen.createLinearGradient(...places[0], ...places[1]);
      for (const along of [0, 0.25, 0.5, 0.75, 1])
        paint.addColorStop(along, colourAt(between(corners[0], corners[1], along)));
      line(pen, cropped(places), paint, piece.proven ? 3 : 1.5, piece.proven ? SOLID : DASHED);
    }
    if (corners.length === 1 || hasFew) {
      corners.forEach((corner, end) =>
        dot(pen, places[end], radius, colourAt(corner), piece.proven, isLeftOut(corner)),
      );
    }
  }
}

/**
 * Where a curve has no plan, it is dotted, if `hasJumps`.
 * @param {Pen} pen @param {Placer} place @param {boolean} hasJumps
 */
function drawLevelCurves(pen, place, hasJumps) {
  const { ink } = theme();
  const lines = tracer(pen);
  for (const { curve } of levelCurves()) {
    curve.forEach(({ from, to }, at) => {
      if (hasJumps && at > 0) lines.add(place(curve[at - 1].to.z), place(from.z), ink, 0.8, DOTTED);
      if (from !== to) lines.add(place(from.z), place(to.z), ink, 1.2, SOLID);
    });
  }
  lines.finish();
}

/**
 * Curves share their ends where the cap does not bind, so a label goes where the third objective is worst.
 * @param {Pen} pen @param {Placer} place
 */
function labelLevelCurves(pen, place) {
  const k = thirdObjective();
  /** @type {Pair[]} */
  const taken = [];
  for (const { text, curve } of levelCurves()) {
    const spots = curve.map(({ from, to }) => between(from, to, 0.5));
    spots.sort((a, b) => signOf(k) * (b.z[k] - a.z[k]));
    /** @param {Pair} at */
    const isFree = (at) =>
      taken.every(([x, y]) => Math.abs(at[1] - y) > 14 || Math.abs(at[0] - x) > LETTER * text.length);
    const at = spots.map(({ z }) => place(z)).find(isFree);
    if (!at) continue;
    taken.push(at);
    label(pen, text, at, "center");
  }
}

const LEVEL_KEYS = hasPlans ? [{ text: "lines: the best trade-off under a cap" }] : [];
const surfaceKeys = () => [...colourKeys(), ...LEVEL_KEYS, ...OPEN_KEYS, ...PROOF_KEYS];

const partsShown = () => `${grouped(shownParts().length)} of ${counted(pieces.length, "piece")} in bounds`;
