// Puts together the plots and the panels that the result needs.

/** @param {Size} size */
function frontViews(size) {
  if (objectives.length === 2) return [planeView(size)];
  return objectives.length === 3 ? [spaceView(size), mapView(size), parallelView(size)] : [parallelView(size)];
}

function buildFront() {
  makeStage(element("upper"), frontViews);
  if (objectives.length > 2 && hasSlices) buildColourChoice();
  if (!hasTradeOffs || front.content === "best point") return;
  buildBounds();
  const showAlong = makeStage(element("lower"), (size) => [abatementView(size), valuesView(size)]);
  buildRateChoice();
  watch(["pins"], () => showAlong(state.pins.length > 0 ? "Values" : "Rates"));
}

/** @param {Alternatives} alternatives */
function buildAlternatives(alternatives) {
  if (front.content === "distinct plans" || objectives.length === 1) return buildDistinctList();
  if (pieces.length === 0) return;
  const outlines = outlinesOf(alternatives);
  makeStage(element("upper"), (size) => [alternativesView(size, outlines)]);
  buildTarget(alternatives, outlines);
}

connectAddress();
buildThemeChoice();
showSummary();
if (space) buildAlternatives(space);
else buildFront();
buildPlans();
watch(["compared", "pointed", "pair"], showComparison);
buildVariables();
