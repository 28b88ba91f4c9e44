// Whether the time and the memory that `render` takes grow in step with its input.
import { spawnSync } from "node:child_process";
import { PlainError } from "../command.ts";
import { PROGRAM } from "../paths.ts";
import type { Figures } from "./figures.ts";

const GROWTH = 10;
const ON_EXIT = `import { writeSync } from "node:fs";
process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

interface Shape {
  name: string;
  title: string;
  /** Of the smaller input. */
  count: number;
  flags: string[];
  exitCode: number;
  write: (count: number) => string;
}

function repeat(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join("");
}

function application(index: number, more = ""): string {
  const spec = `  type: Python\n  image: spark\n  mainApplicationFile: local:///job.py\n${more}`;
  return `---\napiVersion: sparkoperator.k8s.io/v1beta2\nkind: SparkApplication\nmetadata: {name: a${index}}\nspec:\n${spec}`;
}

function withConfigMap(index: number): string {
  const configMap = `kind: ConfigMap\nmetadata: {name: c${index}}\ndata: {spark-defaults.conf: spark.a b}\n`;
  return `${application(index, `  sparkConfigMap: c${index}\n`)}---\n${configMap}`;
}

const SHAPES: Shape[] = [
  {
    name: "small",
    title: "render of 10,000 applications",
    count: 1000,
    flags: [],
    exitCode: 0,
    write: (count) => repeat(count, (index) => application(index)),
  },
  {
    name: "checked",
    title: "--check of 10,000, each with a ConfigMap",
    count: 1000,
    flags: ["--check"],
    exitCode: 0,
    write: (count) => repeat(count, withConfigMap),
  },
  {
    name: "large",
    title: "render of one with 80,000 arguments",
    count: 8000,
    flags: [],
    exitCode: 0,
    write: (count) => application(0, `  arguments:\n${repeat(count, (index) => `    - a${index % 1000}\n`)}`),
  },
  {
    name: "faulty",
    title: "--check of one with 80,000 problems",
    count: 8000,
    flags: ["--check"],
    exitCode: 1,
    write: (count) => application(0, `  sparkConf:\n${repeat(count, (index) => `    spark.a${index}: []\n`)}`),
  },
];

/** The rows of the report: a title, its digits, and the figure's name. */
export const FILE_ROWS = SHAPES.flatMap(({ name, title }): [string, number, string][] => [
  [`${title}, over a tenth: CPU`, 1, `${name}CpuGrowth`],
  ["  peak memory", 1, `${name}MemoryGrowth`],
  ["  CPU, s", 1, `${name}Seconds`],
  ["  peak memory, MB", 0, `${name}Megabytes`],
]);

function costOf({ title, flags, exitCode, write }: Shape, count: number): { seconds: number; megabytes: number } {
  const node = ["--max-old-space-size=512", `--import=data:text/javascript,${encodeURIComponent(ON_EXIT)}`];
  const { status, output } = spawnSync(process.execPath, [...node, PROGRAM, "render", ...flags, "-"], {
    input: write(count),
    stdio: ["pipe", "ignore", "ignore", "pipe"],
    env: {},
  });
  if (status !== exitCode) throw new PlainError(`${title} exited with ${status}, not ${exitCode}, at ${count}`);
  const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(String(output[3]));
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

/** Each growth leaves out what the program takes for the smallest input, which would hide a steep one. */
export function measureFiles(): Promise<Figures> {
  const figures: Figures = {};
  for (const shape of SHAPES) {
    const [least, usual, most] = [costOf(shape, 1), costOf(shape, shape.count), costOf(shape, GROWTH * shape.count)];
    const growthOf = (cost: keyof typeof least): number => (most[cost] - least[cost]) / (usual[cost] - least[cost]);
    figures[`${shape.name}CpuGrowth`] = growthOf("seconds");
    figures[`${shape.name}MemoryGrowth`] = growthOf("megabytes");
    figures[`${shape.name}Seconds`] = most.seconds;
    figures[`${shape.name}Megabytes`] = most.megabytes;
  }
  return Promise.resolve(figures);
}
