// The files that can be taken from the page. They have every digit, and the forms that the command writes.

/** @param {string} name */
const solWord = (name) => name.replace(/[\p{White_Space}\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, "_");

/**
 * The format has no quoting. Names that can stay have the first claim, and the others get a number if they need one.
 */
function solNames() {
  const taken = new Set(front.variables.filter((name) => solWord(name) === name));
  let suffix = 1;
  return front.variables.map((name) => {
    const stem = solWord(name);
    if (stem === name) return name;
    let word = stem;
    while (taken.has(word)) word = `${stem}_${++suffix}`;
    taken.add(word);
    return word;
  });
}

/** @param {Spot} spot */
function solFile(spot) {
  const comments = valuesAt(spot).map((value, k) => `# Objective ${solWord(objectives[k].name)} = ${value}\n`);
  const solution = solutionAt(spot);
  return (
    comments.join("") +
    solNames()
      .map((name, column) => `${name} ${solution[column]}\n`)
      .join("")
  );
}

/** Text is put in a form that a spreadsheet does not run as a formula. @param {string | number} value */
function csvCell(value) {
  if (typeof value === "number") return String(value).replace("Infinity", "inf");
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** @param {(string | number)[][]} rows */
const csvFile = (rows) => rows.map((row) => `${row.map(csvCell).join(",")}\n`).join("");

/** @param {Spot} spot */
function planCsv(spot) {
  const [solution, tracked] = [solutionAt(spot), mixedValues(trackedBlock, spot)];
  return csvFile([
    ["kind", "name", "value"],
    ...valuesAt(spot).map((value, k) => [space && k > 0 ? "quantity" : "objective", objectives[k].name, value]),
    ...front.tracked.map((name, column) => ["tracked", name, tracked[column]]),
    ...front.variables.map((name, column) => ["variable", name, solution[column]]),
  ]);
}

/** @param {Step[]} steps @param {Pair} pair */
function ratesCsv(steps, pair) {
  const ends = ["from", "to"].flatMap((end) => pair.map((k) => `${objectives[k].name}_${end}`));
  /** @param {Step} step */
  const row = ({ from, to, isJump, rate, proven }) => [
    Number(isJump),
    ...[from, to].flatMap(({ z }) => pair.map((k) => z[k])),
    rate,
    Number(proven),
  ];
  return csvFile([["jump", ...ends, "rate", "proven"], ...steps.map(row)]);
}

/** @param {string} download The file's name. @param {string} text */
function saveFile(download, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download }).click();
  // The browser reads it some time after the click.
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
