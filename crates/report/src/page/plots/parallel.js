// Any number of objectives: a line for each corner, across an upright axis for each objective. Better is higher.

/** More would make a frame slow, so the rest follow in later ones. */
const LINES_IN_A_FRAME = 1000;

/**
 * In this order the first frame already shows the whole front, and no colour lies on top of the others.
 * @param {Part[]} parts
 */
function scatteredCorners(parts) {
  const turns = parts.flatMap((part) => part.corners).map((spot, index) => ({ spot, turn: (index * 0.618034) % 1 }));
  return turns.sort((a, b) => a.turn - b.turn).map(({ spot }) => spot);
}

/** @param {Size} size @returns {View} */
function parallelView(size) {
  const [top, below, left, right] = [50, 16, 70, 40];
  const ghosts = remembered(
    () => [],
    () => scatteredCorners(wholeParts).slice(0, LINES_IN_A_FRAME / 2),
  );
  const shown = remembered(
    () => [shownParts()],
    () => scatteredCorners(shownParts()),
  );

  const spacing = () => (size.width - left - right) / (objectives.length - 1);
  /** @param {number} value @param {number} k @returns {Pair} */
  const place = (value, k) => [left + k * spacing(), top + (1 - merit(k, value)) * (size.height - top - below)];

  /** @param {number} k @param {number} y */
  function valueAt(k, y) {
    const { low, high } = objectives[k];
    const [from, to] = [place(low, k)[1], place(high, k)[1]];
    return low + ((y - from) / (to - from)) * (high - low);
  }

  /** @param {Pen} pen */
  function drawAxes(pen) {
    const { ink } = theme();
    const isStaggered = objectives.some((_, k) => LETTER * titleOf(k).length > spacing());
    objectives.forEach(({ low, high }, k) => {
      const [x] = place(low, k);
      if (state.bounds[k].some(Number.isFinite)) {
        pen.globalAlpha = 0.25;
        line(
          pen,
          state.bounds[k].map((end) => place(clamp(end, low, high), k)),
          ink,
          14,
        );
        pen.globalAlpha = 1;
      }
      line(pen, [place(low, k), place(high, k)], ink);
      const title = fitted(titleOf(k), (isStaggered ? 1.4 : 1) * spacing());
      wholeLabel(pen, title, [x, top - (isStaggered && k % 2 ? 36 : 20)], "center", true);
      for (const { value, text } of ticks(low, high, size.height / 100)) {
        const [, y] = place(value, k);
        line(
          pen,
          [
            [x - 4, y],
            [x, y],
          ],
          ink,
        );
        wholeLabel(pen, text, [x - 8, y], "right");
      }
    });
  }

  return {
    name: "Parallel",
    hint: "Drag along an axis to bound it. Better is higher.",
    keys: () => [...colourKeys(), ...PROOF_KEYS],
    draw(pen, from) {
      const [spots, { colourAt }, next] = [shown(), colouring(), from + LINES_IN_A_FRAME];
      if (from === 0 && shownParts() !== wholeParts)
        for (const { z } of ghosts()) line(pen, z.map(place), theme().grid);
      pen.globalAlpha = clamp(9 / Math.sqrt(spots.length), 0.06, 0.9);
      for (const spot of spots.slice(from, next))
        line(pen, spot.z.map(place), colourAt(spot), 1, spot.piece.proven ? SOLID : DASHED);
      pen.globalAlpha = 1;
      if (from === 0 || next >= spots.length) drawAxes(pen);
      return next < spots.length ? next : undefined;
    },
    mark(pen, spot) {
      const places = spot.z.map(place);
      line(pen, places, theme().paper, 5);
      line(pen, places, theme().ink, 2);
      return ringAt(pen, places.slice(-1));
    },
    spotNear(at) {
      const k = clamp(Math.floor((at[0] - left) / spacing()), 0, objectives.length - 2);
      /** @type {?Spot} */
      let best = null;
      let least = REACH;
      for (const spot of shown()) {
        const { distance } = nearestOn(at, place(spot.z[k], k), place(spot.z[k + 1], k + 1));
        if (distance < least) [best, least] = [spot, distance];
      }
      return best;
    },
    brush(start, now) {
      const k = Math.round((start[0] - left) / spacing());
      if (!objectives[k] || Math.abs(start[0] - left - k * spacing()) > 2 * REACH) return;
      const ends = extentOf([start[1], now[1]].map((y) => roundedTo(valueAt(k, y), rangeOf(k) / 200)));
      change({ bounds: state.bounds.map((own, axis) => (axis === k ? ends : own)) });
    },
    showing: partsShown,
  };
}
