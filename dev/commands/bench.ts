// npm run bench -- [PART or MEASUREMENT]... [--rounds N] [--out FILE] [--from FILE] [--chart FILE] [--first-task-chart FILE]
import { readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { messageOf } from "../../src/text/error-message.ts";
import { type Figures, type Taken, toSamples } from "../bench/figures.ts";
import { chartFirstTask } from "../bench/first-task/report.ts";
import { SCENARIOS } from "../bench/first-task/scenarios.ts";
import { MEASUREMENTS, PARTS } from "../bench/measurements.ts";
import { plan } from "../bench/plan.ts";
import { chart, report } from "../bench/report.ts";
import { withCluster } from "../cluster/cluster.ts";
import { clusterEnv } from "../cluster/kubectl.ts";
import { beside, isUp } from "../cluster/sandbox.ts";
import { PlainError } from "../command.ts";
import { PROJECT_DIR } from "../paths.ts";
import { type Argv, run } from "../processes.ts";
import buildProgram from "./build.ts";

const OPTIONS = {
  rounds: { type: "string", default: "3" },
  /** Where the figures are saved, after each measurement. */
  out: { type: "string" },
  /** What an earlier run saved. Only what it lacks is measured, and without names nothing is. */
  from: { type: "string" },
  chart: { type: "string" },
  "first-task-chart": { type: "string" },
  /** This command starts itself again with it, inside the cluster's network. */
  measure: { type: "string" },
} as const;

/** On a fresh cluster, so that no measurement inherits another's objects or its clean-up. */
async function measure(name: string): Promise<Figures> {
  const measurement = MEASUREMENTS[name];
  if (!measurement?.cluster) return (await measurement?.take()) ?? {};
  const options = { env: clusterEnv(), cwd: PROJECT_DIR };
  const runBeside = (argv: Argv): Promise<string> => run(beside(argv), options);
  return withCluster(measurement.cluster, async () => {
    await runBeside(["kubectl", "apply", "-f", "crds/"]);
    await runBeside(["kubectl", "wait", "--for=condition=Established", "-f", "crds/"]);
    const argv = beside([process.execPath, "dev/run.mjs", "bench", `--measure=${name}`]);
    return JSON.parse(await run(argv, { ...options, onOutput: (text) => process.stderr.write(text) }));
  });
}

function readTaken(file: string): Taken[] {
  try {
    const taken: Taken[] = JSON.parse(readFileSync(file, "utf8"));
    toSamples(taken);
    return taken;
  } catch (error) {
    throw new PlainError(`--from takes a file that --out wrote, and ${file} is none: ${messageOf(error)}`);
  }
}

export default async function bench(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.measure !== undefined) {
    console.log(JSON.stringify(await MEASUREMENTS[values.measure]?.take()));
    process.exit(0);
  }
  const taken = values.from === undefined ? [] : readTaken(values.from);
  const order = plan(
    { measurements: MEASUREMENTS, parts: PARTS },
    positionals.length > 0 || values.from !== undefined ? positionals : Object.keys(PARTS),
    Number(values.rounds),
    taken.map(({ measurement }) => measurement),
  );
  if (order.some((name) => MEASUREMENTS[name]?.cluster) && isUp())
    throw new PlainError("The benchmark starts control planes of its own; first run: npm run cluster -- down");
  const save = (): void => {
    if (values.out !== undefined) writeFileSync(values.out, `${JSON.stringify(taken, undefined, 2)}\n`);
  };
  save();
  if (order.length > 0) await buildProgram();

  const failed = new Set<string>();
  for (const [index, measurement] of order.entries()) {
    // Its later rounds would be set against the others' earlier ones.
    if (failed.has(measurement)) continue;
    console.error(`Measuring ${measurement} (${index + 1} of ${order.length})`);
    const startMs = performance.now();
    try {
      const figures = await measure(measurement);
      taken.push({ measurement, seconds: Math.round((performance.now() - startMs) / 1000), figures });
    } catch (error) {
      failed.add(measurement);
      console.error(`${measurement} failed: ${messageOf(error)}`);
    }
    save();
  }
  console.log(report(toSamples(taken)));
  if (values.chart) writeFileSync(values.chart, chart(toSamples(taken)));
  const phases = values["first-task-chart"];
  if (phases) writeFileSync(phases, chartFirstTask(SCENARIOS, toSamples(taken)));
  if (failed.size > 0) throw new PlainError(`These measurements failed: ${[...failed].join(", ")}`);
  return 0;
}
