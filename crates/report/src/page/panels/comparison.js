// The objectives of one or two plans side by side, with what the reader must know of each.

const wholeSteps = remembered(
  () => [state.pair],
  () => (shownParts() === wholeParts ? shownSteps() : stepsOf(projected(wholeParts, state.pair), state.pair)),
);

/**
 * With three or more objectives each plan has a curve of its own, which is too slow to find for every move of the
 * pointer.
 */
const keptSteps = remembered(
  () => [state.compared, state.pair],
  () => state.compared.map(({ spot }) => stepsThrough(spot, state.pair)),
);

/** @param {Column[]} columns */
const columnHeads = (columns) => [
  ...columns.map((column) => column.label),
  ...(columns.length === 2 ? ["change"] : []),
];

/** @param {Column[]} columns */
function objectiveRows(columns) {
  const points = columns.map(({ spot }) => valuesAt(spot));
  return objectives.map(({ name }, k) => {
    const values = points.map((z) => z[k]);
    const cells = values.map((value) => numberCell(value, shortValue(k, value)));
    if (values.length === 2) cells.push(changeCell(isSameValue(k, values[0], values[1]) ? 0 : values[1] - values[0]));
    return make("tr", {}, make("td", {}, name), ...cells);
  });
}

/** @param {Column} column */
function notesOn({ spot, plan }) {
  const { piece } = spot;
  if (space) return [`plan ${piece.index} of the result.`];
  if (!hasPlans) return [`the ${piece.index === 0 ? "ideal" : "nadir"} point, which as a rule no plan reaches.`];
  const notes = [`piece ${piece.index}${hasSlices ? `, integer solution ${piece.group + 1}` : ""}.`];
  if (!piece.proven) notes.push("Not proven: it may be dominated.");
  if (isLeftOut(spot)) return [...notes, "An open end: this very point is dominated, though those beside it are not."];
  if (front.content === "best point") return notes;
  if (objectives.length === 2) return [...notes, ...tradeOffsAt(spot, wholeSteps(), state.pair)];
  if (!plan) return [...notes, "Keep it to see its trade-offs."];
  const others = objectives.filter((_, k) => !state.pair.includes(k)).map(({ name }) => name);
  const steps = keptSteps()[state.compared.indexOf(plan)];
  return [...notes, `With no worse ${others.join(" or ")}:`, ...tradeOffsAt(spot, steps, state.pair)];
}

/** @param {Column[]} columns */
function noteBetween(columns) {
  if (!hasTradeOffs || objectives.length > 2 || columns.length < 2) return [];
  const [from, to] = columns.map(({ spot }) => spot.z);
  if (from.some((value, k) => isSameValue(k, value, to[k]))) return [];
  return [make("li", {}, `Between them: a mean of ${ratePhrase(rateBetween(from, to, state.pair), state.pair)}.`)];
}

/** @param {Column[]} columns */
function showWarning(columns) {
  const lacking = hasPlans ? columns.filter(({ spot }) => !isWhole(spot)) : [];
  element("warning").hidden = lacking.length === 0;
  if (lacking.length === 0) return;
  const names = lacking.map(({ label, plan }) => (plan ? `plan ${label}` : "this point")).join(" or ");
  const kinds = [...(front.integers.length > 0 ? ["integer"] : []), ...(front.tracked.length > 0 ? ["tracked"] : [])];
  const known = kinds.length > 0 ? `It has only the ${kinds.join(" and ")} values. ` : "";
  const advice = lacking.every(({ plan }) => plan)
    ? "The command below computes it."
    : "Keep it for the command that computes it.";
  element("lacking").textContent = `The solution was not kept in this page for ${names}. ${known}${advice}`;
  element("nearest").hidden = front.whole?.length === 0 || !lacking[0].plan;
  element("nearest").onclick = () => {
    const spot = nearestWhole(lacking[0].spot, shownParts()) ?? nearestWhole(lacking[0].spot, wholeParts);
    if (spot) keep(spot);
  };
}

function showComparison() {
  const columns = shownColumns();
  showWarning(columns);
  element("invitation").hidden = columns.length > 0;
  element("noting").hidden = columns.length === 0;
  element("point").replaceChildren(
    ...(columns.length > 0 ? [headRow(["", ...columnHeads(columns)]), ...objectiveRows(columns)] : []),
  );
  const items = columns.map((column) => {
    const [first, ...others] = notesOn(column);
    return make(
      "li",
      {},
      make("strong", {}, `${column.label}: `),
      first,
      ...others.map((note) => make("div", {}, note)),
    );
  });
  element("notes").replaceChildren(...items, ...noteBetween(columns));
}
