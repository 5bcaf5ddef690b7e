// A front of two objectives.

/** @param {Size} size @returns {View} */
function planeView(size) {
  const rulers = [rulerOf(0), rulerOf(1)];
  const frame = makeFrame(size, () => rulers);
  const allChords = remembered(
    () => [],
    () => chordsOf(wholeParts),
  );
  /** @type {Chord[]} */
  let visible = [];

  /** @type {Placer} */
  const place = (z) => frame.place(z[0], z[1]);

  /** @param {Chord[]} chords */
  function inView(chords) {
    const [[left, right], [bottom, top]] = frame.spans();
    const isAcross = (/** @type {Chord} */ { from, to }) =>
      Math.max(from.z[0], to.z[0]) >= left && Math.min(from.z[0], to.z[0]) <= right;
    const isUp = (/** @type {Chord} */ { from, to }) =>
      Math.max(from.z[1], to.z[1]) >= bottom && Math.min(from.z[1], to.z[1]) <= top;
    return chords.filter((chord) => isAcross(chord) && isUp(chord));
  }

  const visibleParts = remembered(
    () => [visible],
    () => visible.filter(({ part }, at) => part !== visible[at - 1]?.part).map(({ part }) => part),
  );

  /** Whether a part starts where another ends. @param {Part | undefined} before @param {Part | undefined} after */
  const isJoint = (before, after) =>
    before?.corners.length === 2 &&
    after?.corners.length === 2 &&
    before.corners[1].z[0] === after.corners[0].z[0] &&
    before.corners[1].z[1] === after.corners[0].z[1];

  /** @param {Pen} pen @param {Chord[]} chords @param {(piece: Piece) => string} colourOf */
  function drawLines(pen, chords, colourOf) {
    const lines = tracer(pen);
    for (const { from, to, part } of chords) {
      const { proven } = part.piece;
      if (from !== to)
        lines.add(place(from.z), place(to.z), colourOf(part.piece), proven ? 2.5 : 1.5, proven ? SOLID : DASHED);
    }
    lines.finish();
  }

  /** What the bounds leave out. @param {Pen} pen */
  function drawGhost(pen) {
    const [chords, { faint }] = [inView(allChords()), theme()];
    drawLines(pen, chords, () => faint);
    for (const { from, to } of chords) if (from === to) dot(pen, place(from.z), radiusFor(chords.length) - 0.2, faint);
  }

  /** @param {Pen} pen */
  function drawEnds(pen) {
    const parts = visibleParts();
    const runs = parts.filter((part, at) => !isJoint(parts[at - 1], part)).length;
    const [colours, radius] = [theme(), radiusFor(allPoints ? runs : 8 * runs - 150)];
    parts.forEach((part, at) => {
      const isSegment = part.corners.length > 1;
      if (isSegment && 2 * runs > MOST_MARKED) return;
      part.corners.forEach((corner, end) => {
        const isInner = end === 0 ? isJoint(parts[at - 1], part) : isJoint(part, parts[at + 1]);
        if (isInner && 2 * parts.length > MOST_MARKED) return;
        dot(
          pen,
          place(corner.z),
          isInner ? 2.5 : radius,
          sliceColour(colours, part.piece),
          part.piece.proven,
          isLeftOut(corner),
        );
      });
    });
  }

  /** The outline shows a part that has no width. @param {Pen} pen */
  function drawBand(pen) {
    pen.fillStyle = theme().band;
    for (const polygon of front.band) {
      const places = cropped(polygon.map(place));
      line(pen, [...places, ...places.slice(0, 1)], theme().band, 2);
      pen.fill();
    }
  }

  /** The boundary of what the front dominates, across each jump. @param {Pen} pen */
  function drawJumps(pen) {
    const lines = tracer(pen);
    for (const { piece } of visibleParts()) {
      const before = pieces[piece.index - 1]?.vertices.at(-1);
      if (!before) continue;
      const [start, end] = [place(before.z), place(piece.vertices[0].z)];
      /** @type {Pair} */
      const corner = front.content === "extreme points" ? start : [end[0], start[1]];
      lines.add(start, corner, theme().faint, 1, SOLID);
      lines.add(corner, end, theme().faint, 1, SOLID);
    }
    lines.finish();
  }

  const scope = front.restricted || front.shard ? " of this part" : "";
  return {
    ...frame.moves,
    name: "Front",
    hint: "Scroll to zoom, and drag to pan.",
    keys: () => [
      ...(front.band.length > 0
        ? [{ text: `Any missing point${scope} is in the band, which may go on past the edge`, colour: theme().band }]
        : []),
      ...OPEN_KEYS,
      ...PROOF_KEYS,
      ...colourKeys(),
    ],
    draw: (pen) =>
      frame.draw(pen, () => {
        const colours = theme();
        visible = inView(shownChords());
        drawBand(pen);
        if (shownParts() !== wholeParts) drawGhost(pen);
        if (hasPlans && visibleParts().length <= 2 * MOST_MARKED) drawJumps(pen);
        drawBounds(pen, frame, [0, 1]);
        drawLines(pen, visible, (piece) => sliceColour(colours, piece));
        drawEnds(pen);
      }),
    mark: (pen, spot) => ringAt(pen, [place(spot.z)].filter(frame.holds)),
    spotNear: (at) => nearestSpot(at, visible, place),
    showing: () => `${grouped(visibleParts().length)} of ${counted(pieces.length, "piece")} in view`,
  };
}
