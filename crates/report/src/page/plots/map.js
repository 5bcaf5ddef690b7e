// Three objectives from above: two on the axes, and the third as shading and level curves.

/** @param {Size} size @returns {View} */
function mapView(size) {
  const frame = makeFrame(
    size,
    remembered(
      () => [thirdObjective()],
      () => mapAxes().map(rulerOf),
    ),
  );
  let axes = mapAxes();

  /** @type {Placer} */
  const place = (z) => frame.place(z[axes[0]], z[axes[1]]);

  // Polygons would hide the segments and the points.
  const layers = remembered(
    () => [shownParts()],
    () => [...shownParts()].sort((a, b) => b.corners.length - a.corners.length),
  );

  return {
    ...frame.moves,
    name: "Map",
    hint: "Scroll to zoom, and drag to pan.",
    keys: surfaceKeys,
    draw(pen) {
      axes = mapAxes();
      frame.draw(pen, () => {
        drawSurface(pen, layers(), place);
        drawBounds(pen, frame, axes);
        drawLevelCurves(pen, place, true);
        labelLevelCurves(pen, place);
      });
    },
    mark: (pen, spot) => ringAt(pen, [place(spot.z)].filter(frame.holds)),
    spotNear: (at) => spotOnSurface(at, layers(), place),
    showing: partsShown,
  };
}
