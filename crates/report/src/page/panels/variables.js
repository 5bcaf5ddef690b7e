// The table of tracked values and variables, in groups.

/** More rows make the table slow to follow the pointer, so the rest come on request. */
const ROWS_AT_FIRST = 100;
const ROWS_FOR_A_CLICK = 1000;
/** With up to this many variables to list, groups start open. */
const MOST_UNFOLDED = 30;

const listing = {
  /** Groups that the reader has opened or closed. @type {Map<string, boolean>} */
  isOpen: new Map(),
  /** For a group's key, or for a list's name, how many rows it may have. @type {Map<string, number>} */
  limits: new Map(),
};

/** @param {Entry} entry @param {string | Node} name @param {string} className */
function valueRow({ series, values, difference }, name, className) {
  // A pinned variable has two rows, and a tracked value only ever one.
  const id = `${className === "pinned" && series.block === variableBlock ? "unpin" : "pin"}-${series.key}`;
  const pin = button("", () => togglePin(series), { id, className: "bare pin" });
  pin.setAttribute("aria-label", `Pin ${series.name}`);
  pin.setAttribute("aria-pressed", String(isPinned(series)));
  const cells = [...values.map((value) => numberCell(value)), ...(values.length === 2 ? [changeCell(difference)] : [])];
  const row = make("tr", { className }, make("td", { className: "name" }, pin, name), ...cells);
  row.classList.toggle("integer", series.block === variableBlock && integers.has(series.columns[0]));
  return row;
}

/**
 * The first rows of a list, and one that says how many are left, so that no copy of the table looks whole.
 * @template Item
 * @param {string} key @param {Item[]} items @param {(item: Item) => HTMLElement[]} rowsOf
 */
function limitedRows(key, items, rowsOf) {
  const limit = listing.limits.get(key) ?? ROWS_AT_FIRST;
  const rows = items.slice(0, limit).flatMap(rowsOf);
  if (items.length <= limit) return rows;
  const more = () => {
    listing.limits.set(key, limit + ROWS_FOR_A_CLICK);
    showVariables();
  };
  const text = `${grouped(items.length - limit)} more are not listed. `;
  const cell = make("td", { colSpan: 4 }, text, button("List more", more, { id: `more-${key}` }));
  return [...rows, make("tr", { className: "more" }, cell)];
}

/** @param {Entry} entry @param {ValueTable} table @param {boolean} startsOpen */
function groupRows(entry, table, startsOpen) {
  const { series, members } = entry;
  if (series.columns.length === 1) return [valueRow(entry, series.name, "variable")];
  const isOpen = listing.isOpen.get(series.key) ?? startsOpen;
  const toggle = () => {
    listing.isOpen.set(series.key, !isOpen);
    showVariables();
  };
  const count = `${isOpen ? "" : "folded: "}${grouped(members.length)} of ${grouped(series.columns.length)}`;
  const fold = button(`Σ ${series.name}`, toggle, { id: `fold-${series.key}`, className: "bare fold" });
  fold.setAttribute("aria-expanded", String(isOpen));
  const head = valueRow(entry, make("span", {}, fold, " ", make("small", {}, count)), "group");
  if (!isOpen) return [head];
  const rowsOf = (/** @type {number} */ column) => [
    valueRow(table.entryOf(variableSeries(column)), front.variables[column], "variable member"),
  ];
  return [
    head,
    ...limitedRows(
      series.key,
      members.sort((a, b) => table.weight(b) - table.weight(a)),
      rowsOf,
    ),
  ];
}

const chosenOrder = () => /** @type {HTMLSelectElement} */ (element("order")).value;

const lowerCaseNames = remembered(
  () => [],
  () => front.variables.map((name) => name.toLowerCase()),
);

/** @param {Entry[]} entries */
const byWeight = (entries) => entries.sort((a, b) => b.weight - a.weight);

/** @param {Spot[]} spots @param {ValueTable} variables @param {string} wanted */
function pinnedAndTrackedRows(spots, variables, wanted) {
  const tracked = tableOf(
    spots.map((spot) => mixedValues(trackedBlock, spot)),
    chosenOrder(),
  );
  const pinned = state.pins.map((series) => {
    const entry = (series.block === trackedBlock ? tracked : variables).entryOf(series);
    return valueRow(entry, `${series.columns.length > 1 ? "Σ " : ""}${series.name}`, "pinned");
  });
  const others = trackedSeries.filter((series) => !isPinned(series) && series.name.toLowerCase().includes(wanted));
  const entries = byWeight(others.map((series) => tracked.entryOf(series)));
  return [...pinned, ...limitedRows("tracked", entries, (entry) => [valueRow(entry, entry.series.name, "tracked")])];
}

function showVariables() {
  const columns = shownColumns();
  element("solution").hidden = columns.length === 0 || !hasPlans;
  if (element("solution").hidden) return element("values").replaceChildren();
  const spots = columns.map(({ spot }) => spot);
  const table = tableOf(spots.map(solutionAt), chosenOrder());
  const wanted = /** @type {HTMLInputElement} */ (element("search")).value.trim().toLowerCase();
  const names = wanted ? lowerCaseNames() : [];
  const isListed = wanted ? (/** @type {number} */ column) => names[column].includes(wanted) : table.matters;
  const entries = variableGroups().flatMap((series) => {
    const members = series.columns.filter(isListed);
    return members.length > 0 ? [table.entryOf(series, members)] : [];
  });
  const count = entries.reduce((sum, { members }) => sum + members.length, 0);
  refill(element("values"), [
    headRow(["", ...columnHeads(columns)]),
    ...pinnedAndTrackedRows(spots, table, wanted),
    ...limitedRows("variables", byWeight(entries), (entry) => groupRows(entry, table, count <= MOST_UNFOLDED)),
  ]);

  const areWhole = spots.every(isWhole);
  const kind = wanted
    ? "match"
    : !areWhole
      ? "are listed, of those that were kept"
      : spots.length === 2
        ? "differ"
        : "are not 0";
  const leftOut = front.trackedInAll - front.tracked.length;
  element("count").textContent = [
    `${grouped(count)} of ${counted(front.variables.length, "variable")} ${kind}.`,
    ...(areWhole ? ["A plan's file has them all."] : []),
    ...(front.integers.length > 0 ? ["Integers are bold."] : []),
    ...(leftOut > 0 ? [`The page has no room for ${counted(leftOut, "more tracked value")}.`] : []),
  ].join(" ");
}

function buildVariables() {
  element("search").oninput = element("order").onchange = showVariables;
  watch(["compared", "pointed", "pins"], showVariables);
}
