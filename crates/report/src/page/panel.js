// The text beside the plot. Names from the model only ever become text nodes.

const MOST_ROWS = 300;
const integers = new Set(front.integers);

/** @param {string} tag @param {...(string | Node)} children */
function make(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

/** @param {string} tag @param {(string | Node)[]} cells */
const row = (tag, cells) => make("tr", ...cells.map((cell) => make(tag, cell)));

/** A name, its value at one or two points, and their difference. @param {string} name @param {number[]} values */
function comparison(name, values) {
  const change = values.length === 2 ? [(values[1] > values[0] ? "+" : "") + short(values[1] - values[0], 5)] : [];
  return row("td", [name, ...values.map((value) => short(value)), ...change]);
}

/** @param {number[]} from @param {number[]} to */
function rate(from, to) {
  const slope = (to[1] - from[1]) / (to[0] - from[0]);
  return `${objectives[1].name} ${slope < 0 ? "falls" : "rises"} by ${short(Math.abs(slope), 4)} for each further unit of ${objectives[0].name}`;
}

/** @param {Spot} spot */
function notesOn({ piece, shares }) {
  const { vertices, index } = piece;
  const notes = [`piece ${front.arcs?.[index] ?? index}${front.integers.length && !allPoints ? `, integer solution ${piece.group + 1}` : ""}`];
  if (vertices.some((vertex, own) => vertex.open && shares[own] === 1)) notes.push("an open end: this very point is dominated");
  if (!piece.proven) notes.push("not proven: it may be dominated");
  if (objectives.length === 2) {
    const other = vertices[1] ?? pieces[index + 1]?.vertices[0] ?? pieces[index - 1]?.vertices.at(-1);
    const where = vertices[1] ? "along it" : pieces[index + 1] ? "to the next piece" : "from the piece before";
    if (other) notes.push(`${where}, ${rate(vertices[0].z, other.z)}`);
  }
  return notes.join("; ");
}

/** @param {Spot[]} spots None, one, or two to compare. @param {string[]} names */
function showSpots(spots, names) {
  const heads = spots.length === 2 ? [...names, "change"] : names;
  const points = spots.map(valuesAt);
  const values = objectives.map(({ name }, k) => comparison(name, points.map((z) => z[k])));
  element("point").replaceChildren(...(spots.length ? [row("th", ["objective", ...heads]), ...values] : []));
  const notes = spots.map((spot, index) => `${names[index]}: ${notesOn(spot)}`);
  if (objectives.length === 2 && spots.length === 2 && points[0][0] !== points[1][0]) {
    notes.push(`Between them, ${rate(points[0], points[1])}`);
  }
  if (spots.length === 0) notes.push("Point at the front to see a solution. Click to keep it, then point at another to compare.");
  element("notes").replaceChildren(...notes.map((note) => make("li", note)));

  element("solution").hidden = spots.length === 0 || front.content === "ideal and nadir points";
  const shown = spots.map(nearestWhole);
  const solutions = shown.map(solutionAt);
  const hasOnlyIntegers = !shown.every(isWhole);
  const wanted = /** @type {HTMLInputElement} */ (element("search")).value.toLowerCase();
  /** @param {number} j */
  const matters = (j) => (wanted ? front.variables[j].toLowerCase().includes(wanted) : solutions[0]?.[j] !== (solutions[1]?.[j] ?? 0));
  const listed = (hasOnlyIntegers ? front.integers : [...front.variables.keys()]).filter(matters).sort((a, b) => Number(integers.has(b)) - Number(integers.has(a)));
  const rows = listed.slice(0, spots.length && MOST_ROWS).map((j) => {
    const node = comparison(front.variables[j], solutions.map((solution) => solution[j]));
    node.classList.toggle("integer", integers.has(j));
    return node;
  });
  element("values").replaceChildren(row("th", ["variable", ...heads]), ...rows);
  const kind = wanted ? "match" : spots.length === 2 ? "differ" : "are not 0";
  const rest = listed.length > MOST_ROWS ? `; the first ${MOST_ROWS} are listed` : "";
  element("more").textContent = `${listed.length.toLocaleString("en")} of ${counted(front.variables.length, "variable")} ${kind}${rest}. Integers are bold.${standIns(spots, shown, hasOnlyIntegers)}`;
}

/** Says what is shown for solutions that were not kept. @param {Spot[]} spots @param {Spot[]} shown @param {boolean} hasOnlyIntegers */
function standIns(spots, shown, hasOnlyIntegers) {
  const advice = "`nondom pick --model` computes the whole solution of any point.";
  if (hasOnlyIntegers) return ` Only the integer values were kept here; ${advice}`;
  const places = shown.filter((spot, index) => spot !== spots[index]).map((spot) => `(${valuesAt(spot).map((value) => short(value)).join(", ")})`);
  return places.length ? ` These are the values at ${places.join(" and ")}, the nearest that were kept; ${advice}` : "";
}

/** @param {() => void} changed */
function buildFilters(changed) {
  const rows = objectives.map(({ name, low, high }, k) => {
    const inputs = [low, high].map((limit, end) => {
      const input = Object.assign(document.createElement("input"), { type: "number", step: "any", placeholder: short(limit) });
      input.setAttribute("aria-label", `${name} ${end ? "at most" : "at least"}`);
      input.addEventListener("input", () => {
        filters[k][end] = Number.isNaN(input.valueAsNumber) ? [-Infinity, Infinity][end] : input.valueAsNumber;
        changed();
      });
      return input;
    });
    return row("td", [name, ...inputs]);
  });
  element("filters").replaceChildren(row("th", ["objective", "at least", "at most"]), ...rows);
  element("filtering").hidden = objectives.length === 2;
}

function showFilters() {
  const ends = filters.flat();
  element("filters").querySelectorAll("input").forEach((input, at) => {
    input.value = Number.isFinite(ends[at]) ? String(ends[at]) : "";
  });
}

function showSummary() {
  const names = objectives.map(({ name }) => name);
  document.title = element("title").textContent = names.length === 2 ? `${names[1]} against ${names[0]}` : names.join(", ");
  const nouns = ["point", front.arcs ? "arc" : "segment", objectives.length === 3 ? "polygon" : "polytope"];
  const firsts = pieces.filter(({ index }) => !front.arcs || front.arcs[index] !== front.arcs[index - 1]);
  const counts = nouns.map((_, kind) => firsts.filter((piece) => Math.min(piece.vertices.length, 3) === kind + 1).length);
  const parts = nouns.flatMap((noun, kind) => (counts[kind] ? [counted(counts[kind], noun)] : [])).reverse();
  const hasGroups = !allPoints && front.integers.length > 0;
  if (hasGroups) parts.push(counted(new Set(pieces.map((piece) => piece.group)).size, "integer solution"));
  const scope = (front.restricted ? " within the range" : "") + (front.shard ? `, shard ${front.shard}` : "");
  const bound = (/** @type {number} */ share) => share < 1
    ? ` No missing point is better by more than ${Math.ceil(share * 1e4) / 100}% of each range.`
    : " No bound is known on what is missing.";
  const gap = front.gap === null ? "" : bound(front.gap);
  element("summary").textContent = ["complete", "partial"].includes(front.status)
    ? `${front.status === "complete" ? "Complete" : "Partial"} ${front.content}${scope}: ${parts.join(", ") || "no points"}.${gap}`
    : `The model is ${front.status}.`;
  element("summary").classList.toggle("partial", front.status !== "complete");
  const legend = [
    !allPoints && objectives.length < 4 && "● closed end    ○ open end",
    pieces.some((piece) => !piece.proven) && "dashed or ×: not proven",
    hasGroups ? "colour: integer solution" : allPoints && names.length > 2 && `colour: ${names.at(-1)}, yellow is best`,
  ];
  element("legend").textContent = legend.filter(Boolean).join("    ");
  element("method").textContent = front.method;
}
