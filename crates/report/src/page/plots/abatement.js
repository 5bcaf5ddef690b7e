// The abatement curve: a step for each segment of the front, a slope for each arc, and a dotted step for each jump.

/** Rates that differ by more than this factor get a logarithmic axis. */
const WIDEST_LINEAR = 1e3;

/** Each step as places of the objective that is gained and of the rate's size. A jump that gains nothing has none. */
const rateLines = remembered(
  () => [shownSteps()],
  () => {
    const k = state.pair[1];
    return shownSteps()
      .filter((step) => Number.isFinite(step.rate))
      .map((step) => {
        const isCurved = !step.isJump && isArc(step.from.piece);
        const spots = isCurved ? pathBetween(step.from, step.to) : [step.from, step.to];
        const places = spots.map((spot) => [spot.z[k], Math.abs(isCurved ? rateOnArc(spot, state.pair) : step.rate)]);
        return { step, places: places.filter(([, rate]) => Number.isFinite(rate)) };
      });
  },
);

/** @param {Size} size @returns {View} */
function abatementView(size) {
  const rulers = remembered(
    () => [rateLines()],
    () => {
      // An arc's rate falls to 0 or grows without limit at an end of the front, so only the means set the kind of axis.
      const means = extentOf(rateLines().map(({ step }) => Math.abs(step.rate) || NaN));
      const isLogarithmic = means[1] > WIDEST_LINEAR * means[0];
      const highest = extentOf(rateLines().flatMap(({ places }) => places.map(([, rate]) => rate)))[1];
      const top = Math.min(highest, 3 * means[1]);
      const [paid, gained] = state.pair.map((k) => objectives[k].name);
      /** @type {Pair} */
      const span = isLogarithmic ? [Math.log10(means[0]), Math.log10(top)] : [0, top];
      return [rulerAlong(), { title: `${paid} per unit of ${gained}`, span: padded(span), isLogarithmic }];
    },
  );
  const frame = makeFrame(size, rulers);
  const kinds = remembered(
    () => [rateLines()],
    () => [
      ...(rateLines().some(({ step }) => step.isJump) ? [{ text: "dotted: a jump, at its mean rate" }] : []),
      ...(rateLines().some(({ step }) => !step.isJump && !step.proven) ? [{ text: "dashed: not proven" }] : []),
    ],
  );

  /** @param {Pen} pen */
  function drawRates(pen) {
    const [lines, colour, { isLogarithmic }] = [tracer(pen), theme().palette[0], rulers()[1]];
    /** @type {?Pair} */
    let last = null;
    for (const { step, places } of rateLines()) {
      const dash = step.isJump ? DOTTED : step.proven ? SOLID : DASHED;
      if (step.isJump) last = null;
      for (const [value, rate] of places) {
        const at = isLogarithmic && rate === 0 ? null : frame.place(value, isLogarithmic ? Math.log10(rate) : rate);
        if (last && at) lines.add(last, at, colour, rateLines().length > MOST_MARKED ? 1 : 2, dash);
        last = at;
      }
      if (step.isJump) last = null;
    }
    lines.finish();
  }

  return {
    ...frame.moves,
    name: "Rates",
    hint: "",
    keys: () => [...kinds(), ...curveKeys()],
    draw: (pen) => frame.draw(pen, () => drawRates(pen)),
    mark: (pen, spot) => markAlong(pen, frame, spot),
    spotNear: (at) => spotOnCurve(shownCurve(), frame.valuesAt(at)[0], frame.pixel()),
    stops: curveStops,
    showing: () => counted(shownSteps().length, "step"),
  };
}
