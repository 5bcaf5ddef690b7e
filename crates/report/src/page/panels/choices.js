// The choices of how things are shown: the rate's two objectives, the colours, and the theme.

function buildRateChoice() {
  const selects = ["paid", "gained"].map((id) => /** @type {HTMLSelectElement} */ (element(id)));
  selects.forEach((select, side) => {
    select.append(...objectives.map(({ name }) => new Option(name)));
    select.onchange = () => {
      const chosen = select.selectedIndex;
      const other = state.pair[1 - side] === chosen ? state.pair[side] : state.pair[1 - side];
      change({ pair: side === 0 ? [chosen, other] : [other, chosen] });
    };
  });
  element("rates").onclick = () => saveFile("rates.csv", ratesCsv(shownSteps(), state.pair));
  element("lower").querySelector(".views")?.after(element("rate"));
  element("rate").hidden = false;
  watch(["pair"], () => selects.forEach((select, side) => (select.selectedIndex = state.pair[side])));
}

function buildColourChoice() {
  const box = /** @type {HTMLInputElement} */ (element("slices"));
  box.onchange = () => change({ coloursSlices: box.checked });
  element("upper").querySelector(".views")?.after(element("colouring"));
  element("colouring").hidden = false;
  watch(["coloursSlices"], () => (box.checked = state.coloursSlices));
}

function buildThemeChoice() {
  const show = () => {
    theme();
    element("theme").textContent = isDark() ? "Light" : "Dark";
  };
  element("theme").onclick = () => change({ isDark: !isDark() });
  systemIsDark.addEventListener("change", show);
  watch(["isDark"], show);
}
