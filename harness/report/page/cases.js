// The stored cases, how each is named and drawn, and the reader's choices.

const DATA = JSON.parse(document.getElementById("data").textContent);

const ALGORITHMS = new Map([
  ["automatic", { short: "auto", colour: PALETTE[0], marker: "diamond", width: 2.6 }],
  ["mixed-radix", { short: "MR", colour: PALETTE[0], marker: "circle", width: 2.6 }],
  ["bluestein", { short: "BL", colour: PALETTE[5], marker: "diamond" }],
  ["fftw", { short: "FFTW", colour: "#000000", marker: "square", dash: "6 3" }],
  ["fftw-estimate", { short: "FFTWe", colour: "#a0a0a0", marker: "down", dash: "2 2" }],
  ["mkl", { short: "MKL", colour: "#666666", marker: "up", dash: "9 2 2 2" }],
  ["split-radix", { short: "SR", colour: PALETTE[1], marker: "square" }],
  ["modified-split-radix", { short: "MSR", colour: PALETTE[1], marker: "diamond", dash: "4 3" }],
  ["radix4-dit", { short: "R4t", colour: PALETTE[2], marker: "up" }],
  ["radix4-dif", { short: "R4f", colour: PALETTE[2], marker: "down", dash: "4 3" }],
  ["radix2-dit", { short: "R2t", colour: PALETTE[3], marker: "up" }],
  ["radix2-dif", { short: "R2f", colour: PALETTE[3], marker: "down", dash: "4 3" }],
  ["fht", { short: "FHT", colour: PALETTE[4], marker: "circle" }],
  ["qft", { short: "QFT", colour: PALETTE[6], marker: "diamond" }],
  ["ditf", { short: "DITF", colour: PALETTE[7], marker: "square" }],
  ["dft", { short: "DFT", colour: PALETTE[8], marker: "circle" }],
]);
for (const { algorithm } of DATA.cases) {
  if (algorithm && !ALGORITHMS.has(algorithm)) {
    ALGORITHMS.set(algorithm, { short: algorithm.slice(0, 4), ...numberedStyle(ALGORITHMS.size) });
  }
}

const TYPES = ["complex128", "complex64", "float64", "float32"];

const styleOf = (row) => ALGORITHMS.get(row.algorithm);
const isPeer = (row) => Boolean(row.peer);
const isTimed = (row) => row.status === "ok" && row.seconds > 0;
/** Whether its time says something true of this machine. */
const isFair = (row) => isTimed(row) && !row.oversubscribed && !row.slowdowns;
const processorsOf = (row) => row.ranks * row.threads;
const sizeName = (row) => (/x/.test(row.shape) ? row.shape.replaceAll("x", "×") : formatSize(row.size));
const sizeNames = (rows) => distinct([...rows].sort((a, b) => a.size - b.size).map(sizeName));

/** The groups of `rows` by algorithm, in the order of the table above. */
function byAlgorithm(rows) {
  const groups = groupBy(rows, (row) => row.algorithm);
  return [...ALGORITHMS.keys()].filter((name) => groups.has(name)).map((name) => [name, groups.get(name)]);
}

const sentenceOf = (...phrases) => phrases.filter(Boolean).join(", ");

const problemOf = (row) => sentenceOf(`${(row.shape ?? "").split("x").length}-D`,
  row.axes && `axes ${row.axes}`, row.kind !== "fourier" && row.kind, row.inverse && "inverse",
  row.batch > 1 && !row.axes && `batches of ${formatCount(row.batch)}`,
  ...(row.variant ?? "").split(" ").filter((word) => !word.includes("=")));

/** Settings such as "share=0.6" belong to the distribution, not to the problem. */
const strategyOf = (row) =>
  [row.distribution, ...(row.variant ?? "").split(" ").filter((word) => word.includes("="))].join(" ").trim();

const processorsName = (row) =>
  sentenceOf(row.ranks > 1 && plural(row.ranks, "rank"), row.threads > 1 && plural(row.threads, "thread"));

const arrangementOf = (row) =>
  sentenceOf(row.mode, processorsName(row), row.ranks > 1 && strategyOf(row)) || "one processor";

const analysisOf = (row) => `${row.analysis}${row.method ? ` (${row.method})` : ""} of ${row.inputs}`;

function caseName(row) {
  if (row.analysis) return sentenceOf(analysisOf(row), arrangementOf(row));
  const method = [row.algorithm, row.radices && `(${row.radices})`, row.form === "scalar" && "scalar"];
  return sentenceOf(method.filter(Boolean).join(" "), `N = ${/x/.test(row.shape) ? sizeName(row) : formatCount(row.size)}`,
                    row.type, problemOf(row) !== "1-D" && problemOf(row), arrangementOf(row));
}

function caseTip(row, ...first) {
  const known = (value, text) => value !== undefined && text(value);
  const interval = known(row.seconds_low, (low) =>
    ` (${formatSeconds(low)} to ${formatSeconds(row.seconds_high ?? low)}, ${plural(row.samples, "sample")})`);
  return [
    caseName(row), ...first,
    known(row.seconds, (seconds) => `Time ${formatSeconds(seconds)}${interval || ""}`),
    known(row.nominal_gflops, (speed) => `${threeDigits(speed)} nominal GFLOP/s`),
    known(row.memory_bytes, (bytes) => `Memory ${formatBytes(bytes)}`),
    known(row.error, (error) => `Error ${formatError(error)}`),
    row.ran && `Ran as ${row.ran}`,
    row.oversubscribed && "Oversubscribed: more ranks and threads than cores",
    row.slowdowns && `Stand-in: ranks slowed ${row.slowdowns} times`,
  ];
}

/** What the reader has picked, by the id of its control, and the algorithms switched off. */
const view = { picks: new Map(), hidden: new Set(), redraw: () => {} };

/**
 * A drop-down list and its present value. A pick that is not on offer is remembered but not used.
 * There is no control when there is nothing to choose between.
 */
function picker(id, title, options, preferred = options[0]) {
  const fallback = options.includes(preferred) ? preferred : options[0];
  const value = options.includes(view.picks.get(id)) ? view.picks.get(id) : fallback;
  const change = (event) => {
    view.picks.set(id, options[event.target.selectedIndex]);
    view.redraw(id);
  };
  const items = options.map((option) => html("option", { selected: option === value ? "" : undefined }, option));
  return { value, control: options.length > 1 && html("label", {}, title, html("select", { id, change }, items)) };
}

/** A picker over the values that `key` takes in `rows`, with the rows that have the picked one. */
function narrow(id, title, rows, key, options = distinct(rows.map(key)), preferred = undefined) {
  const pick = picker(id, title, options, preferred);
  return { ...pick, rows: rows.filter((row) => key(row) === pick.value) };
}

/** Nothing if none of the figures has anything to show. */
function section(title, controls, figures) {
  if (!figures.some(Boolean)) return null;
  return html("section", {}, html("h2", {}, title), html("div", { class: "row" }, controls),
              html("div", { class: "figures" }, figures));
}
