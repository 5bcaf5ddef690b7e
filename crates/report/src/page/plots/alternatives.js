// What alternatives reach: a bar for one quantity, a polygon for two, and a grid of pairs for more.

/** @typedef {{x: number, y: number, corners: Spot[]}} Outline A bar has 0 as its `y`. */

/** @param {Alternatives} alternatives @returns {Outline[]} */
function outlinesOf({ outlines }) {
  const spots = wholeParts.map(({ corners }) => corners[0]);
  if (objectives.length > 2)
    return outlines.map(({ x, y, pieces: own }) => ({ x, y, corners: own.map((index) => spots[index]) }));
  spots.sort((a, b) => a.z[1] - b.z[1]);
  return [{ x: 1, y: 0, corners: [spots[0], spots[spots.length - 1]] }];
}

/**
 * Whether some values of the quantities are in an outline. A null stands for any value.
 * @param {Outline} outline @param {(?number)[]} target
 */
function isInOutline({ x, y, corners }, target) {
  const isInRange = (/** @type {number} */ k) => {
    const [value, [low, high]] = [target[k], extentOf(corners.map(({ z }) => z[k]))];
    return value === null || isSameValue(k, value, clamp(value, low, high));
  };
  const [across, up] = [target[x], target[y]];
  if (!isInRange(x) || !isInRange(y)) return false;
  if (across === null || up === null) return true;
  const turns = corners.map(({ z: a }, at) => {
    const b = corners[(at + 1) % corners.length].z;
    return ((b[x] - a[x]) * (up - a[y]) - (b[y] - a[y]) * (across - a[x])) / (rangeOf(x) * rangeOf(y));
  });
  return turns.every((turn) => turn >= -FLAT) || turns.every((turn) => turn <= FLAT);
}

/** @param {Size} size @param {Outline[]} outlines @returns {View} */
function alternativesView(size, outlines) {
  const BAR = 18;
  const isBar = objectives.length === 2;
  const [columns, rows] = [outlines.map(({ x }) => x), outlines.map(({ y }) => y)].map((all) =>
    [...new Set(all)].sort((a, b) => a - b),
  );
  const spans = objectives.map(({ low, high }) => padded([low, high], 0.08));
  const spots = wholeParts.map(({ corners }) => corners[0]);

  /** Where an outline's plot is, and how it places values. @param {Outline} outline */
  function cellOf({ x, y }) {
    const [margin, gap] = [isBar ? 24 : 78, 10];
    const [width, height] = [
      (size.width - margin - 6) / columns.length,
      isBar ? 110 : (size.height - 42) / rows.length,
    ];
    const [left, top] = [
      margin + columns.indexOf(x) * width,
      gap + (isBar ? size.height / 2 - 80 : rows.indexOf(y) * height),
    ];
    const [right, bottom] = [left + width - gap, top + height - gap];
    const share = (/** @type {number} */ k, /** @type {number} */ value) =>
      k === 0 ? 0.5 : (value - spans[k][0]) / (spans[k][1] - spans[k][0]);
    /** @param {number} k @param {number} own */
    const value = (k, own) =>
      roundedTo(spans[k][0] + own * (spans[k][1] - spans[k][0]), (2 * rangeOf(k)) / Math.max(width, height));
    return {
      left,
      right,
      top,
      bottom,
      /** @type {Placer} */
      place: (z) => [left + share(x, z[x]) * (right - left), bottom - share(y, z[y]) * (bottom - top)],
      /** @param {Pair} at */
      holds: (at) => at[0] >= left && at[0] <= right && at[1] >= top && at[1] <= bottom,
      /** @param {Pair} at */
      targetAt: (at) =>
        objectives.map((_, k) => {
          if (k === x) return value(x, (at[0] - left) / (right - left));
          return k === y && !isBar ? value(y, (bottom - at[1]) / (bottom - top)) : null;
        }),
    };
  }

  /** Only the plots at the grid's edges have labels. @param {Pen} pen @param {Outline} outline */
  function drawAxes(pen, outline) {
    const [{ x, y }, { left, right, top, bottom, place }, { ink, grid }] = [outline, cellOf(outline), theme()];
    const isLowest = !outlines.some((other) => other.x === x && other.y > y);
    const isLeftmost = !isBar && !outlines.some((other) => other.y === y && other.x < x);
    let free = left - 2;
    for (const { value, text } of ticks(...spans[x], (right - left) / 90)) {
      const [across] = place(objectives.map(() => value));
      line(
        pen,
        [
          [across, top],
          [across, bottom],
        ],
        grid,
      );
      const half = (LETTER * text.length) / 2;
      if (!isLowest || across - half < free || across + half > right + 2) continue;
      label(pen, text, [across, bottom + 12], "center");
      free = across + half + 4;
    }
    for (const { value, text } of isBar ? [] : ticks(...spans[y], (bottom - top) / 60)) {
      const [, up] = place(objectives.map(() => value));
      line(
        pen,
        [
          [left, up],
          [right, up],
        ],
        grid,
      );
      if (isLeftmost) wholeLabel(pen, text, [left - 5, up], "right");
    }
    line(
      pen,
      [
        [left, isBar ? bottom : top],
        [left, bottom],
        [right, bottom],
      ],
      ink,
    );
    if (isLowest) label(pen, fitted(titleOf(x), right - left), [(left + right) / 2, bottom + 30], "center", true);
    pen.save();
    pen.rotate(-Math.PI / 2);
    if (isLeftmost) label(pen, fitted(titleOf(y), bottom - top), [-(top + bottom) / 2, left - 66], "center", true);
    pen.restore();
  }

  /** @param {Pen} pen @param {Outline} outline */
  function drawOutline(pen, outline) {
    const [{ place }, { band, palette }] = [cellOf(outline), theme()];
    const places = outline.corners.map(({ z }) => place(z));
    if (isBar) {
      line(pen, places, band, 2 * BAR);
    } else {
      trace(pen, places);
      pen.fillStyle = band;
      pen.fill();
      line(pen, [...places, places[0]], palette[0], 1.5);
    }
    for (const { z } of spots) dot(pen, place(z), radiusFor(spots.length * outlines.length * 4), palette[0]);
  }

  /** @param {Pen} pen @param {Outline} outline */
  function drawTarget(pen, outline) {
    const { left, right, top, bottom, place } = cellOf(outline);
    const [x, y] = place(state.target.map((value) => value ?? NaN));
    if (x >= left && x <= right)
      line(
        pen,
        [
          [x, top],
          [x, bottom],
        ],
        theme().ink,
        1,
        DOTTED,
      );
    if (!isBar && y >= top && y <= bottom)
      line(
        pen,
        [
          [left, y],
          [right, y],
        ],
        theme().ink,
        1,
        DOTTED,
      );
  }

  const outlineAt = (/** @type {Pair} */ at) => outlines.find((outline) => cellOf(outline).holds(at));

  return {
    name: "Alternatives",
    hint: "Click a dot to keep its plan, or inside for the command that finds one.",
    keys: () => [
      {
        text: space?.reachable ? "within the slack" : "the hull of the plans: a point inside may have none",
        colour: theme().band,
      },
    ],
    draw(pen) {
      for (const draw of [drawAxes, drawOutline, drawTarget]) for (const outline of outlines) draw(pen, outline);
    },
    mark: (pen, spot) =>
      ringAt(
        pen,
        outlines.map((outline) => cellOf(outline).place(spot.z)),
      ),
    spotNear(at) {
      const outline = outlineAt(at);
      if (!outline) return null;
      const { place } = cellOf(outline);
      const distances = spots.map(({ z }) => pixelsBetween(place(z), at));
      const [least] = extentOf(distances);
      return least <= 1.5 * PULL ? spots[distances.indexOf(least)] : null;
    },
    clickBeside(at) {
      const outline = outlineAt(at);
      const target = outline && cellOf(outline).targetAt(at);
      if (target && isInOutline(outline, target)) change({ target });
    },
    showing: () => counted(pieces.length, "plan"),
  };
}
