import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import type { Figures, Samples } from "../bench/figures.ts";
import { MEASUREMENTS, PARTS } from "../bench/measurements.ts";
import { chart, report } from "../bench/report.ts";
import { connect } from "../bench/stage.ts";
import { withCluster } from "../cluster/cluster.ts";
import { clusterEnv } from "../cluster/kubectl.ts";
import { BASE, SPARK } from "../cluster/layers.ts";
import { beside, isUp } from "../cluster/sandbox.ts";
import { PlainError } from "../command.ts";
import { PROJECT_DIR } from "../paths.ts";
import { type Argv, run } from "../processes.ts";
import buildProgram from "./build.ts";

/** On a fresh control plane, so that no measurement inherits another's objects or its clean-up. */
function measure(name: string): Promise<Figures> {
  const runBeside = (argv: Argv): Promise<string> => run(beside(argv), { env: clusterEnv(), cwd: PROJECT_DIR });
  return withCluster({ images: [], artifacts: [BASE, SPARK["4.3.0"]] }, async () => {
    await runBeside(["kubectl", "apply", "-f", "crds/"]);
    await runBeside(["kubectl", "wait", "--for=condition=Established", "-f", "crds/"]);
    return JSON.parse(await runBeside([process.execPath, "dev/run.mjs", "bench", `--measure=${name}`]));
  });
}

export default async function bench(args: string[]): Promise<number> {
  const options = {
    measure: { type: "string" },
    chart: { type: "string" },
    rounds: { type: "string", default: "3" },
  } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  // This command starts itself again with --measure, inside the cluster's network.
  if (values.measure !== undefined) {
    console.log(JSON.stringify(await MEASUREMENTS[values.measure]?.(connect())));
    process.exit(0);
  }
  const unknown = positionals.find((name) => !(name in PARTS));
  if (unknown) throw new PlainError(`The benchmark has no part ${unknown}; it has ${Object.keys(PARTS).join(", ")}`);
  if (isUp())
    throw new PlainError("The benchmark starts control planes of its own; first run: npm run cluster -- down");
  await buildProgram();

  const samples: Samples = new Map();
  for (const [name, { measurements, isRepeated }] of Object.entries(PARTS)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    // The contenders take turns, so that a machine's slow spell hits them alike.
    for (const measurement of Array.from(
      { length: isRepeated ? Number(values.rounds) : 1 },
      () => measurements,
    ).flat()) {
      const figures = await measure(measurement);
      console.error(`${measurement}: ${JSON.stringify(figures)}`);
      for (const [figure, value] of Object.entries(figures))
        samples.set(figure, [...(samples.get(figure) ?? []), value].flat());
    }
  }
  console.log(report(samples));
  if (values.chart) writeFileSync(values.chart, chart(samples));
  return 0;
}
