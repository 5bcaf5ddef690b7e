// The plans that are kept, and how to take them away.

/** @param {string} id @param {string} text */
function commandLine(id, text) {
  // A line would otherwise break between a flag's dashes and its name.
  const code = make(
    "code",
    {},
    ...text.split(/( )/).map((word) => (/^-[-\w]+$/.test(word) ? make("span", {}, word) : word)),
  );
  // Where the clipboard is closed to the page, the selection is still ready for the keys.
  const copy = () => {
    getSelection()?.selectAllChildren(code);
    navigator.clipboard?.writeText(text).catch(() => {});
  };
  return make("div", { className: "command" }, code, button("Copy", copy, { id: `copy-${id}` }));
}

/** @param {Plan} plan */
function keptItem(plan) {
  const isCompared = state.compared.includes(plan);
  const onchange = () =>
    change({ compared: isCompared ? state.compared.filter((own) => own !== plan) : comparedWith(plan) });
  const box = make("input", { type: "checkbox", id: `compare-${plan.label}`, checked: isCompared, onchange });
  const remove = button("×", () => forget(plan), { id: `forget-${plan.label}`, className: "bare" });
  remove.setAttribute("aria-label", `Remove plan ${plan.label}`);
  return make("li", {}, make("label", {}, box, make("strong", {}, plan.label), described(valuesAt(plan.spot))), remove);
}

/** Finding a command takes a pass over the whole front. @type {WeakMap<Plan, ReturnType<typeof commandFor>>} */
const knownCommands = new WeakMap();

/** @param {Plan} plan */
function takeAway(plan) {
  const { label, spot, request } = plan;
  const command = knownCommands.get(plan) ?? commandFor(spot, request);
  knownCommands.set(plan, command);
  const files = [
    { ending: "sol", write: solFile },
    { ending: "csv", write: planCsv },
  ].map(({ ending, write }) => {
    const name = `plan-${label}.${ending}`;
    return button(name, () => saveFile(name, write(spot)), { id: `${ending}-${label}` });
  });
  const offer = isWhole(spot) ? files : ["Only this command gives all of it:"];
  const better =
    command.instead && `Plan ${label} is dominated, so the command gives ${described(valuesAt(command.instead))}.`;
  return make(
    "div",
    { id: `take-${label}` },
    make("p", { className: "line" }, make("strong", {}, label), ...offer),
    commandLine(label, command.text),
    make("p", { className: "partial" }, better ?? ""),
  );
}

function buildPlans() {
  element("clear").onclick = () => change({ plans: [], compared: [] });
  watch(["plans", "compared"], () => {
    refill(element("kept"), state.plans.map(keptItem));
    element("clear").toggleAttribute("disabled", state.plans.length === 0);
    element("taking").hidden = !hasPlans || state.compared.length === 0;
    refill(element("take"), hasPlans ? state.compared.map(takeAway) : []);
  });
}
