// The form for bounds on the objectives, and for the best plan within them.

/** @param {string} name @param {string} placeholder */
function numberField(name, placeholder) {
  const field = make("input", { type: "text", placeholder, autocomplete: "off", spellcheck: false });
  field.setAttribute("aria-label", name);
  return field;
}

/** Null if it is empty or, as it then shows, no number. @param {HTMLInputElement} field */
function readField(field) {
  const value = typedNumber(field.value);
  field.setAttribute("aria-invalid", String(Number.isNaN(value)));
  return Number.isNaN(value) ? null : value;
}

/** What was typed stays as it is, while it means the same. @param {HTMLInputElement} field @param {?number} value */
function writeField(field, value) {
  if (readField(field) === value) return;
  field.value = String(value ?? "");
  readField(field);
}

/** @param {HTMLInputElement[]} fields */
function complaintAbout(fields) {
  const wrong = fields.find((field) => Number.isNaN(typedNumber(field.value)));
  return wrong && `“${wrong.value}” is not a number. Write it as 5400.5, 5,400.5 or 5.4e3.`;
}

function buildBounds() {
  const fields = objectives.map(({ name, low, high }, k) => [
    numberField(`${name} at least`, shortValue(k, low)),
    numberField(`${name} at most`, shortValue(k, high)),
  ]);
  const rows = fields.map((own, k) =>
    make("tr", {}, make("td", {}, objectives[k].name), ...own.map((field) => make("td", {}, field))),
  );
  element("bounds").append(headRow(["objective", "at least", "at most"]), ...rows);
  const preference = /** @type {HTMLSelectElement} */ (element("best"));
  preference.append(
    new Option("the knee"),
    ...objectives.map(({ name }, k) => new Option(`the ${signOf(k) > 0 ? "least" : "most"} ${name}`)),
  );
  const found = remembered(
    () => [state.bounds, state.best],
    () => pick(state)?.spot ?? null,
  );

  function show() {
    const crossed = state.bounds.findIndex(([low, high]) => low > high);
    const complaint =
      complaintAbout(fields.flat()) ?? (crossed < 0 ? null : `The bounds on ${objectives[crossed].name} cross.`);
    const spot = complaint ? null : found();
    element("found").textContent =
      complaint ?? (spot ? described(valuesAt(spot)) : "No plan of this result meets the bounds.");
    element("found").classList.toggle("partial", !spot);
    element("keep").toggleAttribute("disabled", !spot);
  }

  const keepFound = () => {
    const spot = complaintAbout(fields.flat()) ? null : found();
    if (spot) keep(spot, { bounds: state.bounds, best: state.best });
  };
  element("asking").hidden = false;
  element("bounds").oninput = () =>
    change({ bounds: fields.map(([low, high]) => [readField(low) ?? -Infinity, readField(high) ?? Infinity]) });
  // It is no form, because a notebook's frame does not let one be submitted.
  element("bounds").addEventListener("keydown", (event) => event.key === "Enter" && keepFound());
  element("keep").onclick = keepFound;
  preference.onchange = () => change({ best: preference.selectedIndex === 0 ? null : preference.selectedIndex - 1 });
  element("unbound").onclick = () => {
    for (const field of fields.flat()) field.value = "";
    change({ bounds: [...NO_BOUNDS] });
  };
  watch(["bounds", "best"], () => {
    state.bounds.flat().forEach((end, at) => writeField(fields.flat()[at], Number.isFinite(end) ? end : null));
    preference.selectedIndex = (state.best ?? -1) + 1;
    show();
  });
}
