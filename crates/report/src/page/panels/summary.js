// The page's heading: what the result is, and what it proves.

/** Rounded up, because it is a bound. @param {number} share */
const percent = (share) => `${Math.ceil(share * 1e4 - 1e-9) / 100}%`;

function countedPieces() {
  const nouns = ["point", pieces.some(isArc) ? "arc" : "segment", objectives.length === 3 ? "polygon" : "polytope"];
  const counts = nouns.map(
    (_, kind) => pieces.filter((piece) => Math.min(piece.vertices.length, 3) === kind + 1).length,
  );
  const parts = nouns.flatMap((noun, kind) => (counts[kind] ? [counted(counts[kind], noun)] : [])).reverse();
  if (hasSlices) parts.push(counted(new Set(pieces.map((piece) => piece.group)).size, "integer solution"));
  return parts.join(", ") || "no points";
}

function whatIsMissing() {
  if (front.status === "complete") return "";
  if (front.gap !== null && front.gap < 1)
    return ` No missing point is better by more than ${percent(front.gap)} of each range.`;
  if (front.absoluteGap) {
    const amounts = front.absoluteGap.map((amount, k) => `${short(amount)} in ${objectives[k].name}`);
    return ` No missing point is better by more than ${amounts.join(" and ")}.`;
  }
  if (front.band.length > 0) return " The gap is 100% or more, or unknown.";
  return front.gap === null ? "" : " No bound is known on what is missing.";
}

function frontSummary() {
  const scope = (front.restricted ? " within the range" : "") + (front.shard ? `, shard ${front.shard}` : "");
  const status = front.status === "complete" ? "Complete" : "Partial";
  return `${status} ${front.content}${scope}: ${countedPieces()}.${whatIsMissing()}`;
}

/** @param {Alternatives} alternatives */
function alternativesSummary({ best, limit, isAll }) {
  const isDistinct = front.content === "distinct plans";
  const slack =
    limit === null ? "" : ` with ${objectives[0].name} at ${signOf(0) > 0 ? "most" : "least"} ${shortValue(0, limit)}`;
  const sentences = [`${counted(pieces.length, isDistinct ? "distinct plan" : "plan")}${slack}.`];
  if (best !== null) sentences.push(`The best is ${shortValue(0, best)}.`);
  if (isDistinct) sentences.push(isAll ? "There are no others." : "There may be others.");
  else if (front.gap !== null && front.gap < 1)
    sentences.push(`No plan lies outside their hull by more than ${percent(front.gap)} of each range.`);
  else if (front.status !== "complete") sentences.push("Other plans may lie far outside their hull.");
  return sentences.join(" ");
}

function showSummary() {
  const names = objectives.map(({ name }) => name);
  const over = names.length > 1 ? ` in ${names.slice(1).join(", ")}` : "";
  const ofSpace = front.content === "distinct plans" ? `Distinct plans for ${names[0]}` : `Alternatives${over}`;
  const title = space ? ofSpace : names.length === 2 ? `${names[1]} against ${names[0]}` : names.join(", ");
  document.title = element("title").title = element("title").textContent = title;
  const hasResult = ["complete", "partial"].includes(front.status);
  element("summary").textContent = !hasResult
    ? `The model is ${front.status}.`
    : space
      ? alternativesSummary(space)
      : frontSummary();
  element("summary").classList.toggle("partial", front.status !== "complete");
  element("method").textContent = front.method;
}
