// The time to the first task, as a table and as a chart of its phases.
import { median, type Samples } from "../figures.ts";
import { type Contender, CONTENDERS, figureName, type Marks, PHASES } from "./marks.ts";

interface Titled {
  name: string;
  title: string;
}

const WHO = Object.keys(CONTENDERS) as Contender[];

function withRange(values: number[], digits: number, unit: string): string {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map((value) =>
    value.toFixed(digits),
  );
  return `${middle}${unit} (${least} to ${most})`;
}

/** For each scenario that was measured, the seconds to a mark in each round. */
function measured(scenarios: Titled[], samples: Samples): { title: string; read: Read }[] {
  return scenarios
    .map(({ name, title }) => ({
      title,
      read: ((who, mark) => samples.get(figureName(name, who, mark)) ?? []) as Read,
    }))
    .filter(({ read }) => read("sparkSubmit", "end").length > 0);
}

type Read = (who: Contender, mark: keyof Marks) => number[];

export function reportFirstTask(scenarios: Titled[], samples: Samples): string[] {
  return measured(scenarios, samples).flatMap(({ title, read }) => {
    const describe = (who: Contender, mark: keyof Marks): string => {
      const baseline = read("sparkSubmit", mark);
      const shares = read(who, mark).map((seconds, round) => (100 * seconds) / (baseline[round] ?? Number.NaN));
      return withRange(read(who, mark), 1, " s").padEnd(24) + (who === "sparkSubmit" ? "" : withRange(shares, 0, "%"));
    };
    const line = (who: string, first: string, end: string): string =>
      `${who.padEnd(28)}${first.padEnd(46)}${end}`.trimEnd();
    return [
      "",
      line(title, "To the first task", "To the end"),
      ...WHO.map((who) => line(`  ${CONTENDERS[who]}`, describe(who, "firstTask"), describe(who, "end"))),
    ];
  });
}

const COLOURS = ["#c8500f", "#8a94a3", "#1f5f8b", "#5aa1cf", "#b7bec9", "#2c7a52", "#7cc59b", "#eef0f3"];
const SEGMENTS = Object.entries({ ...PHASES, end: "The rest of the job" }) as [keyof Marks, string][];
const [LEFT, BARS_WIDTH, WIDTH, TOP, ROW, GROUP] = [170, 560, 800, 96, 24, 104];

function legend(): string[] {
  return SEGMENTS.map(([, title], index) => {
    const [x, y] = [16 + (index % 4) * 160, 40 + Math.floor(index / 4) * 20];
    return `<rect x="${x}" y="${y}" width="12" height="12" fill="${COLOURS[index]}"/><text x="${x + 18}" y="${y + 11}">${title}</text>`;
  });
}

/** Each boundary is the median of its mark. */
export function chartFirstTask(scenarios: Titled[], samples: Samples): string {
  const groups = measured(scenarios, samples);
  const longest = Math.max(...groups.flatMap(({ read }) => WHO.map((who) => median(read(who, "end")))));
  const xOf = (seconds: number): number => Math.round(LEFT + (BARS_WIDTH * seconds) / longest);
  const bar = (read: Read, who: Contender, y: number): string => {
    let from = LEFT;
    const segments = SEGMENTS.map(([mark], index) => {
      const [x, to] = [from, Math.max(from, xOf(median(read(who, mark))))];
      from = to;
      return `<rect x="${x}" y="${y}" width="${to - x}" height="18" fill="${COLOURS[index]}"/>`;
    });
    const [first, end] = [median(read(who, "firstTask")), median(read(who, "end"))];
    return [
      `<text x="${LEFT - 10}" y="${y + 14}" text-anchor="end">${CONTENDERS[who]}</text>`,
      ...segments,
      `<text x="${xOf(first) + 5}" y="${y + 14}" font-weight="bold">${first.toFixed(1)}</text>`,
      `<text x="${xOf(end) + 5}" y="${y + 14}" fill="#5b6472">${end.toFixed(1)}</text>`,
    ].join("");
  };
  const height = TOP + groups.length * GROUP;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="sans-serif" font-size="13" fill="#1b1f26">`,
    `<rect width="${WIDTH}" height="${height}" rx="6" fill="#fff"/>`,
    '<text x="16" y="26" font-size="14" font-weight="bold">Seconds from the command to the first task, and to the end</text>',
    ...legend(),
    ...groups.flatMap(({ title, read }, group) => [
      `<text x="16" y="${TOP + group * GROUP + 10}" font-weight="bold">${title}</text>`,
      ...WHO.map((who, row) => bar(read, who, TOP + group * GROUP + 18 + row * ROW)),
    ]),
    "</svg>\n",
  ].join("\n");
}
