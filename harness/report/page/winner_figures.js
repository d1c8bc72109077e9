// Who wins where, and how the default plan stands against the peers.

const fastest = (rows) => leastBy(rows, (row) => row.seconds);
const MODE_LETTERS = { openmp: "omp", shared: "shm", scatter: "sct", distributed: "dst" };

function winnerCell(rivals) {
  const winner = fastest(rivals);
  const others = rivals.filter((row) => row.algorithm !== winner.algorithm);
  const second = others.length > 0 && fastest(others);
  const lead = second && `Next: ${second.algorithm}, ${formatRatio(second.seconds / winner.seconds)} as long` +
    (second.seconds_low <= winner.seconds_high ? " (within the noise)" : "");
  return {
    colour: styleOf(winner).colour, text: styleOf(winner).short,
    detail: processorsOf(winner) > 1 && `${MODE_LETTERS[winner.mode] ?? ""}${processorsOf(winner)}`,
    tip: () => caseTip(winner, lead),
  };
}

const cellsBySize = (rows, makeCell) =>
  new Map([...groupBy(rows, sizeName)].map(([size, group]) => [size, makeCell(group, size)]));

function winnersFigure(allTypes) {
  const fair = allTypes.filter(isFair);
  const rows = TYPES.flatMap((type) => {
    const ofType = fair.filter((row) => row.type === type);
    const alone = ofType.filter((row) => processorsOf(row) === 1);
    return [alone.length > 0 && { name: `${type}, 1 processor`, cells: cellsBySize(alone, winnerCell) },
            alone.length < ofType.length && { name: `${type}, any number`, cells: cellsBySize(ofType, winnerCell) }];
  }).filter(Boolean);
  const won = new Set(rows.flatMap((row) => [...row.cells.values()].map((cell) => cell.text)));
  const entries = [...ALGORITHMS].filter(([, style]) => won.has(style.short))
    .map(([name, style]) => barPart(`${style.short}: ${name}`, style.colour));
  return figure("winners", "The fastest at each size",
    "Peers take part. A second line gives the mode and processors of a parallel winner: omp is OpenMP, " +
    "shm shared, sct scatter and dst distributed. Oversubscribed and slowed cases are left out.",
    gridChart({ columns: sizeNames(fair), rows, entries }));
}

const SLOWNESS_BANDS = [[1, "the fastest", "#08457e"], [1.25, "up to 1.25×", "#3f8fc5"],
  [2, "up to 2×", "#93c4de"], [4, "up to 4×", "#d3e6f2"], [10, "up to 10×", "#fbe6c8"],
  [Infinity, "over 10×", "#f2b877"]];

function standingsFigure(arranged, subject) {
  const fair = arranged.filter(isFair);
  const best = cellsBySize(fair, (group) => fastest(group).seconds);
  const cell = (group, size) => {
    const row = fastest(group);
    const ratio = row.seconds / best.get(size);
    const text = ratio < 9.95 ? ratio.toFixed(1) : ratio < 999.5 ? ratio.toFixed(0) : `${(ratio / 1000).toFixed(0)}k`;
    return { colour: SLOWNESS_BANDS.find(([most]) => ratio <= most)[2], text, strong: ratio === 1,
             tip: () => caseTip(row, `${formatRatio(ratio)} the fastest time`) };
  };
  const rows = byAlgorithm(fair).map(([name, own]) => ({ name, cells: cellsBySize(own, cell) }));
  return figure("standings", `Time as a multiple of the fastest: ${subject}`,
    "Each algorithm with its best radix schedule. An empty cell was not measured.",
    gridChart({ columns: sizeNames(fair), rows,
                entries: SLOWNESS_BANDS.map(([, name, colour]) => barPart(name, colour)) }));
}

/** Each peer's case beside the default plan's for the same problem on the same processors. */
function peerRaces(rows) {
  const setting = (row) => [row.shape, row.type, problemOf(row), row.mode, row.ranks, row.threads].join("|");
  const races = [];
  for (const group of groupBy(rows.filter(isFair), setting).values()) {
    const plain = group.filter((row) => !row.radices && row.form !== "scalar");
    const defaults = (name) => plain.filter((row) => row.algorithm === name);
    // Bluestein is the default only at sizes with a large prime factor.
    const own = ["automatic", "mixed-radix", ...(isPowerOfTwo(group[0].size) ? [] : ["bluestein"])].flatMap(defaults);
    const ours = own.find((row) => (row.distribution ?? "even") === "even") ?? own[0];
    for (const peer of ours ? group.filter(isPeer) : []) {
      races.push({ ours, peer, ratio: peer.seconds / ours.seconds });
    }
  }
  return races;
}

const capNote = (rows) =>
  rows.some((row) => isPeer(row) && /cut short/.test(row.ran)) ? " The sweep cut some of FFTW's planning short." : "";

function peersFigure(arranged, subject) {
  const colours = { fftw: PALETTE[0], "fftw-estimate": PALETTE[5], mkl: PALETTE[3] };
  const series = [...groupBy(peerRaces(arranged), (race) => race.peer.algorithm)].map(([peer, races]) => {
    const ratios = races.map((race) => race.ratio);
    const name = `against ${peer}: mean ${formatRatio(geometricMean(ratios))}, worst ${formatRatio(smallest(ratios))}`;
    const bars = races.map(({ ours, peer: theirs, ratio }) => ({
      size: ours.size, name: sizeName(ours), ratio,
      low: theirs.seconds_low / ours.seconds_high || ratio, high: theirs.seconds_high / ours.seconds_low || ratio,
      tip: () => caseTip(ours, `${formatRatio(ratio)} the speed of ${peer}, which takes ${formatSeconds(theirs.seconds)}`),
    }));
    return { ...barPart(name, colours[peer] ?? ALGORITHMS.get(peer).colour), bars };
  });
  return figure("peers", `Speed of the default plan over each peer's: ${subject}`,
    "Above the line prismfft is faster; below it the peer is. Whiskers join the ends of both 95% " +
    `intervals, and means are geometric.${capNote(arranged)}`,
    ratioChart(series, "speed over the peer's"));
}
