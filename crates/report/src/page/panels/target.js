// Among alternatives: each quantity's range, and the command that finds a plan with some values of them.

/** @param {Outline[]} outlines */
function targetNote(outlines) {
  if (!outlines.every((outline) => isInOutline(outline, state.target)))
    return "That is outside the hull of the plans that were found.";
  if (!space?.reachable) return "The model has integers, so there may be no such plan.";
  // A point can be in the outline of each pair, and yet outside the hull.
  return state.target.filter((value) => value !== null).length > 2
    ? "Each pair of these values has a plan, but all together may not."
    : "";
}

/** @param {Alternatives} alternatives @param {Outline[]} outlines */
function buildTarget({ ranges }, outlines) {
  const fields = objectives.slice(1).map(({ name }) => numberField(`${name} wanted`, "any"));
  const rows = fields.map((field, own) => {
    const ends = ranges[own].map((end) =>
      end === null ? make("td", {}, "not proven") : numberCell(end, shortValue(own + 1, end)),
    );
    return make("tr", {}, make("td", {}, objectives[own + 1].name), ...ends, make("td", {}, field));
  });
  element("ranges").append(headRow(["quantity", "least", "most", "wanted"]), ...rows);
  element("ranges").oninput = () => change({ target: [null, ...fields.map(readField)] });
  element("aiming").hidden = false;
  watch(["target"], () => {
    fields.forEach((field, own) => writeField(field, state.target[own + 1]));
    const complaint = complaintAbout(fields);
    const flags = complaint
      ? []
      : whereFlags(state.target.map((value, k) => (value === null ? NO_BOUNDS[k] : [value, value])));
    const note = make("p", { className: "partial" }, complaint ?? targetNote(outlines));
    refill(element("aim"), [note, ...(flags.length > 0 ? [commandLine("aim", pickCommand(flags, true))] : [])]);
  });
}
