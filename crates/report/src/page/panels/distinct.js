// Distinct plans, as a list to keep and compare them from.

function buildDistinctList() {
  const rows = wholeParts.map(({ piece, corners: [spot] }) => {
    const toggle = button("", () => {
      const plan = state.plans.find((own) => own.spot.piece === piece);
      if (plan) forget(plan);
      else keep(spot);
    });
    const values = spot.z.map((value, k) => numberCell(value, shortValue(k, value)));
    const row = make("tr", {}, make("td", {}, `Plan ${piece.index}`), ...values, make("td", {}, toggle));
    row.onpointerenter = toggle.onfocus = () => change({ pointed: spot });
    row.onpointerleave = toggle.onblur = () => change({ pointed: null });
    row.onclick = (event) => {
      if (event.target !== toggle) keep(spot);
    };
    return { piece, row, toggle };
  });
  refill(element("distinct"), [
    headRow(["plan", ...objectives.map(({ name }) => name), ""]),
    ...rows.map(({ row }) => row),
  ]);
  element("list").hidden = false;
  element("keys").hidden = true;
  watch(["plans"], () => {
    for (const { piece, toggle } of rows) {
      const plan = state.plans.find((own) => own.spot.piece === piece);
      toggle.textContent = plan ? `Kept as ${plan.label}` : "Keep";
      toggle.setAttribute("aria-pressed", String(Boolean(plan)));
    }
  });
}
