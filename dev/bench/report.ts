import { cpus, totalmem } from "node:os";
import { median, type Samples } from "./figures.ts";
import { FILE_ROWS } from "./files.ts";
import { reportFirstTask } from "./first-task/report.ts";
import { SCENARIOS } from "./first-task/scenarios.ts";
import { checkSoak, SOAK_GAUGES } from "./flatness.ts";

type Derived = (round: (name: string) => number, samples: Samples) => number;
type Row = [title: string, digits: number, figure: string | Derived];

const ratio =
  (above: string, below: string, scale = 1): Derived =>
  (round) =>
    (scale * round(above)) / round(below);

const RATES: Row[] = [
  ["Bare client", 0, "bare1000"],
  ["Firesteel", 0, "firesteel1000"],
  ["spark-submit", 0, "sparkSubmit"],
];

const SHARE: Row = ["  as a percentage of the bare client", 0, ratio("firesteel1000", "bare1000", 100)];
const largeShare = ratio("firesteel10000", "bare10000", 100);

const ROWS: Row[] = [
  ...RATES.map(([who, digits, figure]): Row => [`Burst of 1,000, applications a minute: ${who}`, digits, figure]),
  SHARE,
  ["  as a multiple of spark-submit", 0, ratio("firesteel1000", "sparkSubmit")],
  ["  with history on, as a percentage of that without", 0, ratio("history1000", "firesteel1000", 100)],
  ["One at a time, as a multiple of the bare client's time", 2, ratio("firesteelSingleMs", "bareSingleMs")],
  ["Whole lives for the CPU of one spark-submit", 0, ratio("sparkSubmitCpuMs", "lifeCpuMs")],
  ["CPU of a whole life, ms", 1, "lifeCpuMs"],
  ["Writes in a whole life", 1, "lifeWrites"],
  ["A finished application, its pod and its ConfigMap, kB of JSON", 1, "keptKilobytes"],
  ["Memory when idle, MB", 0, "idleMegabytes"],
  ["Burst of 10,000, as a percentage of the bare client", 0, largeShare],
  [
    "  as a percentage of that share in a burst of 1,000",
    0,
    (round, samples) => (100 * largeShare(round, samples)) / median(valuesOf(SHARE, samples)),
  ],
  ["A crash to the standby's first submission, s", 2, (round) => round("crashMs") / 1000],
  ["  as a multiple of the Lease's duration and 2 s", 2, ratio("crashMs", "crashAllowanceMs")],
  ["One beside a flood of 2,000 waits, as a percentage of the flood", 1, ratio("floodWaitMs", "floodMs", 100)],
  ["One beside a namespace whose webhook hangs waits, s", 2, (round) => round("besideOneHangingMs") / 1000],
  ["  beside ten such namespaces, s", 2, (round) => round("besideManyHangingMs") / 1000],
  ["1,000 schedules due together, as a multiple of 1,000 applications", 2, ratio("scheduledMs", "unscheduledMs")],
  ["  their last driver comes after, s", 1, (round) => round("scheduledMs") / 1000],
  ...Object.entries({ cluster: "a ClusterRole", role: "a Role in each" }).flatMap(([who, rights]): Row[] => [
    [`200 namespaces with ${rights}: requests a second at rest`, 1, `${who}RequestsASecond`],
    ["  open files and sockets", 0, `${who}Handles`],
    ["  memory, MB", 0, `${who}Megabytes`],
  ]),
  ["submit --dry-run, as a multiple of node -e 0", 2, ratio("dryRunMs", "nodeMs")],
  ...FILE_ROWS,
  ["Holding 20,000: memory, MB", 0, "settledMegabytes"],
  ["  at its peak, MB", 0, "settledPeakMegabytes"],
  ["  a new one after a restart, as a multiple of listing them", 2, ratio("restartMs", "listMs")],
  ["  a new one after a hand-over, as a multiple of listing them", 2, ratio("failoverMs", "listMs")],
  ["  writes to them", 0, "settledWrites"],
  ["  requests at rest, apart from watches and the Lease", 0, "restRequests"],
  ["Soak: applications", 0, "soakLives"],
  ...SOAK_GAUGES.flatMap(({ name, title, digits }): Row[] => [
    [`  ${title}, late over early`, 2, ratio(`late${name}`, `early${name}`)],
    ["    early", digits, `early${name}`],
    ["    late", digits, `late${name}`],
  ]),
  ["  timers left when the last application has gone", 0, "timersLeft"],
];

/** One for each round that measured it. */
function valuesOf([, , figure]: Row, samples: Samples): number[] {
  const rounds = Math.max(...[...samples.values()].map(({ length }) => length));
  return Array.from({ length: rounds }, (_, index) => {
    const round = (name: string): number => samples.get(name)?.[index] ?? Number.NaN;
    return typeof figure === "string" ? round(figure) : figure(round, samples);
  }).filter(Number.isFinite);
}

export function report(samples: Samples): string {
  const lines = ROWS.flatMap((row) => {
    const [values, [title, digits]] = [valuesOf(row, samples), row];
    return values.length === 0
      ? []
      : `${title.padEnd(66)} ${median(values).toFixed(digits).padStart(7)}   (${values.map((value) => value.toFixed(digits)).join(", ")})`;
  });
  const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;
  return [
    "",
    machine,
    "The median, then each round",
    "",
    ...lines,
    ...checkSoak(samples),
    ...reportFirstTask(SCENARIOS, samples),
  ].join("\n");
}

export function chart(samples: Samples): string {
  const rates = RATES.map((row) => ({ who: row[0], rate: median(valuesOf(row, samples)) }));
  const bars = rates.map(({ who, rate }, index) => {
    const [width, top] = [
      Math.max(2, Math.round((420 * rate) / Math.max(...rates.map((each) => each.rate)))),
      48 + index * 34,
    ];
    const bar = `<rect x="120" y="${top}" width="${width}" height="22" rx="3" fill="${who === "Firesteel" ? "#c8500f" : "#8a94a3"}"/>`;
    return `<text x="110" y="${top + 16}" text-anchor="end">${who}</text>${bar}<text x="${128 + width}" y="${top + 16}">${Math.round(rate).toLocaleString("en")}</text>`;
  });
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" width="620" height="156" font-family="sans-serif" font-size="14" fill="#1b1f26">',
    '<rect width="620" height="156" rx="6" fill="#fff"/><text x="16" y="28" font-weight="bold">Applications submitted in a minute</text>',
    ...bars,
    "</svg>\n",
  ].join("\n");
}
