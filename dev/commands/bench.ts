import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { BURST, type Figures, MEASUREMENTS } from "../bench/measurements.ts";
import { connect } from "../bench/stage.ts";
import { withCluster } from "../cluster/cluster.ts";
import { clusterEnv } from "../cluster/kubectl.ts";
import { BASE, SPARK } from "../cluster/layers.ts";
import { beside, isUp } from "../cluster/sandbox.ts";
import { PlainError } from "../command.ts";
import { PROJECT_DIR } from "../paths.ts";
import { type Argv, run } from "../processes.ts";
import buildProgram from "./build.ts";

const ROUNDS = 3;

/** On a fresh control plane, so that no measurement inherits another's objects or its clean-up. */
function measure(name: string): Promise<Figures> {
  const runBeside = (argv: Argv): Promise<string> => run(beside(argv), { env: clusterEnv(), cwd: PROJECT_DIR });
  return withCluster({ images: [], artifacts: [BASE, SPARK["4.3.0"]] }, async () => {
    await runBeside(["kubectl", "apply", "-f", "crds/"]);
    await runBeside(["kubectl", "wait", "--for=condition=Established", "-f", "crds/"]);
    return JSON.parse(await runBeside([process.execPath, "dev/run.mjs", "bench", `--measure=${name}`]));
  });
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

function report(rounds: Figures[]): void {
  const row = (title: string, digits: number, figure: (round: Figures) => number): void => {
    const values = rounds.map(figure);
    console.log(
      `${title.padEnd(52)} ${median(values).toFixed(digits).padStart(8)}   (${values.map((value) => value.toFixed(digits)).join(", ")})`,
    );
  };
  console.log(
    `\n${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
  );
  console.log(`A burst of ${BURST}: the median of ${ROUNDS} rounds, then each round\n`);
  row("Firesteel, applications a minute", 0, ({ firesteel = 0 }) => firesteel);
  row("Bare client, applications a minute", 0, ({ bare = 0 }) => bare);
  row("spark-submit at its best concurrency, a minute", 1, ({ sparkSubmit = 0 }) => sparkSubmit);
  row("Firesteel as a percentage of the bare client", 0, ({ firesteel = 0, bare = 0 }) => (100 * firesteel) / bare);
  row("Firesteel as a multiple of spark-submit", 0, ({ firesteel = 0, sparkSubmit = 0 }) => firesteel / sparkSubmit);
}

export default async function bench(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { measure: { type: "string" } } });
  // This command starts itself again with --measure, inside the cluster's network.
  if (values.measure !== undefined) {
    console.log(JSON.stringify(await MEASUREMENTS[values.measure]?.(connect())));
    return 0;
  }
  if (isUp())
    throw new PlainError("The benchmark starts control planes of its own; first run: npm run cluster -- down");
  await buildProgram();
  const rounds: Figures[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const figures: Figures = {};
    for (const name of Object.keys(MEASUREMENTS)) {
      console.error(`Round ${round} of ${ROUNDS}: ${name}`);
      Object.assign(figures, await measure(name));
    }
    rounds.push(figures);
  }
  report(rounds);
  return 0;
}
