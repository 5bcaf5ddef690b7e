// Three objectives in a view that rotates. At first each gets better towards the viewer or upwards.

/** @param {Size} size @returns {View} */
function spaceView(size) {
  const start = { yaw: 0.7, pitch: 0.42, scale: 1, x: 0, y: 0 };
  let camera = { ...start };
  /** The directions to the right, upwards, and towards the viewer. */
  let directions = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  /** From the farthest to the nearest. @type {Part[]} */
  let shown = [];

  /** @param {number[]} merits @param {number[]} direction */
  const along = (merits, direction) =>
    (merits[0] - 0.5) * direction[0] + (merits[1] - 0.5) * direction[1] + (merits[2] - 0.5) * direction[2];

  /** @param {number[]} merits @returns {Pair} */
  function project(merits) {
    const side = 0.57 * Math.min(size.width * 0.85, size.height) * camera.scale;
    return [
      size.width / 2 + camera.x + side * along(merits, directions[0]),
      size.height / 2 - 12 + camera.y - side * along(merits, directions[1]),
    ];
  }

  /** @param {number[]} z */
  const meritsOf = (z) => z.map((value, k) => merit(k, value));
  /** @type {Placer} */
  const place = (z) => project(meritsOf(z));
  const centred = remembered(
    () => [shownParts()],
    () => shownParts().map((part) => ({ part, centre: meritsOf(middleOf(part.corners).z) })),
  );

  /** Its grid lines on two back walls, and its labels along an outer edge. @param {Pen} pen @param {number} k */
  function drawAxis(pen, k) {
    const outwards = k === 0 ? 1 : 0;
    const aside = 3 - k - outwards;
    /** `out` and `up` count from the back walls. @param {number} own @param {number} out @param {number} up */
    const at = (own, out, up) => {
      const merits = [own, own, own];
      for (const [axis, depth] of [
        [outwards, out],
        [aside, up],
      ])
        merits[axis] = directions[2][axis] > 0 ? depth : 1 - depth;
      return project(merits);
    };
    const align = at(0.5, 2, 0)[0] > at(0.5, 1, 0)[0] ? "left" : "right";
    const [from, to] = [at(0, 1, 0), at(1, 1, 0)];
    for (const { value, text } of ticks(
      objectives[k].low,
      objectives[k].high,
      Math.min(20, pixelsBetween(from, to) / 50),
    )) {
      const own = merit(k, value);
      line(pen, [at(own, 1.02, 0), at(own, 0, 0), at(own, 0, 1)], theme().grid);
      label(pen, text, at(own, 1.05, 0), align);
    }
    line(pen, [at(0, 0, 0), at(1, 0, 0)], theme().faint);
    line(pen, [from, to], theme().ink);
    const [x, y] = k === 2 ? at(1.08, 1, 0) : at(0.5, 1.3, 0);
    wholeLabel(pen, fitted(titleOf(k), size.width / 2.2), [x, k === 2 ? y : y + 14], align, true);
  }

  return {
    name: "Space",
    hint: "Drag to rotate, and scroll to zoom.",
    keys: surfaceKeys,
    draw(pen) {
      const [sin, cos, rise, level] = [camera.yaw, camera.pitch].flatMap((angle) => [Math.sin(angle), Math.cos(angle)]);
      directions = [
        [-sin, cos, 0],
        [-rise * cos, -rise * sin, level],
        [level * cos, level * sin, rise],
      ];
      objectives.forEach((_, k) => drawAxis(pen, k));
      const depths = centred().map(({ part, centre }) => ({ part, nearness: along(centre, directions[2]) }));
      shown = depths.sort((a, b) => a.nearness - b.nearness).map(({ part }) => part);
      drawSurface(pen, shown, place);
      drawLevelCurves(pen, place, allPoints);
    },
    mark: (pen, spot) => ringAt(pen, [place(spot.z)]),
    spotNear: (at) => spotOnSurface(at, shown, place),
    drag(_, last, now) {
      camera.yaw -= (now[0] - last[0]) / 150;
      camera.pitch = clamp(camera.pitch + (now[1] - last[1]) / 150, -1.55, 1.55);
    },
    zoom([x, y], factor) {
      if (camera.scale * factor < 0.4 || camera.scale * factor > 200) return;
      const centre = project([0.5, 0.5, 0.5]);
      camera.x += (centre[0] - x) * (factor - 1);
      camera.y += (centre[1] - y) * (factor - 1);
      camera.scale *= factor;
    },
    reset() {
      camera = { ...start };
    },
    showing: partsShown,
  };
}
