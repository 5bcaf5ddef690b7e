// The pinned values along the front.

/** Values whose sizes differ by more than this factor cannot be read from one axis. */
const WIDEST_SHARED = 50;

/** @type {Map<string, Float64Array>} */
const knownSums = new Map();

/** A series' value at a spot, or NaN where it was not kept. @param {Series} series @returns {(spot: Spot) => number} */
function readerOf({ key, block, columns }) {
  const sums = knownSums.get(key) ?? sumsBySolution(block, columns);
  knownSums.set(key, sums);
  return ({ piece, shares }) => mixed(shares, (vertex) => sums[piece.vertices[vertex].solution]);
}

/** @param {Size} size @returns {View} */
function valuesView(size) {
  const paths = remembered(
    () => [shownCurve()],
    () => shownCurve().map(({ from, to }) => (from === to ? [from] : pathBetween(from, to))),
  );
  const graphs = remembered(
    () => [paths(), state.pins],
    () =>
      state.pins.map((series) => {
        const values = paths().map((path) => path.map(readerOf(series)));
        const [low, high] = extentOf(values.flat());
        return {
          series,
          values,
          low,
          high,
          largest: Math.max(0, -low, high),
          hasGaps: values.some((own) => own.some(Number.isNaN)),
        };
      }),
  );
  const isScaled = () => {
    const [least, most] = extentOf(graphs().map(({ largest }) => largest || NaN));
    return most > WIDEST_SHARED * least;
  };
  /** @param {{largest: number}} graph */
  const unitOf = ({ largest }) => (isScaled() && largest > 0 ? largest : 1);
  const frame = makeFrame(
    size,
    remembered(
      () => [graphs()],
      () => {
        const span = extentOf([
          0,
          ...graphs().flatMap((graph) =>
            graph.low > graph.high ? [] : [graph.low / unitOf(graph), graph.high / unitOf(graph)],
          ),
        ]);
        return [rulerAlong(), { title: isScaled() ? "share of its largest" : "value", span: padded(span) }];
      },
    ),
  );
  const colourOf = (/** @type {number} */ index) => theme().palette[index % theme().palette.length];

  /**
   * No line crosses a jump, or a value that was not kept.
   * @param {Pen} pen @param {number[][]} values @param {number} unit @param {number} index
   */
  function drawGraph(pen, values, unit, index) {
    // Earlier lines are wider, so that a later one with the same values does not hide them.
    const [colour, width] = [
      colourOf(index),
      1.5 + Math.min(1.5, 3 / state.pins.length) * (state.pins.length - 1 - index),
    ];
    const [lines, k, spots] = [tracer(pen), state.pair[1], paths()];
    const radius = Math.min(1 + width, radiusFor(allPoints ? values.length : 0));
    values.forEach((own, path) => {
      /** @type {?Pair} */
      let last = null;
      for (let at = 0; at < own.length; at++) {
        const place = Number.isNaN(own[at]) ? null : frame.place(spots[path][at].z[k], own[at] / unit);
        if (last && place) lines.add(last, place, colour, width, SOLID);
        else if (place && Number.isNaN(own[at + 1] ?? NaN)) dot(pen, place, radius, colour);
        last = place;
      }
    });
    lines.finish();
  }

  /** @returns {Key[]} */
  function keys() {
    if (state.pins.length === 0) return [{ text: "Pin a variable or a group with its ☆ to draw it here." }];
    const named = graphs().map(({ series, largest }, index) => ({
      text: `${series.columns.length > 1 ? "Σ " : ""}${series.name}${isScaled() ? ` (up to ${short(largest, 4)})` : ""}`,
      colour: colourOf(index),
    }));
    const gaps = graphs().some((graph) => graph.hasGaps)
      ? [{ text: "drawn only where the solution was kept: solve with --track for the rest" }]
      : [];
    return [...named, ...gaps, ...curveKeys()];
  }

  return {
    ...frame.moves,
    name: "Values",
    hint: "",
    keys,
    draw: (pen) =>
      frame.draw(pen, () => graphs().forEach((graph, index) => drawGraph(pen, graph.values, unitOf(graph), index))),
    mark: (pen, spot) => markAlong(pen, frame, spot),
    spotNear: (at) => spotOnCurve(shownCurve(), frame.valuesAt(at)[0], frame.pixel()),
    stops: curveStops,
    showing: () => "",
  };
}
