import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { HELM, KUEUE, THEIR_MANIFESTS } from "../cluster/binaries.ts";
import { type ClusterNeeds, withCluster } from "../cluster/cluster.ts";
import { SCRIPTED_IMAGE, sparkImage } from "../cluster/images.ts";
import { clusterEnv } from "../cluster/kubectl.ts";
import { BASE, SPARK } from "../cluster/layers.ts";
import { HADOOP_SERVERS, JMX_EXPORTER } from "../cluster/maven.ts";
import { operatorImage } from "../cluster/operator-image.ts";
import { beside } from "../cluster/sandbox.ts";
import { AIRFLOW, CONNECT_CLIENT, NGINX, NODE_22, PROMETHEUS } from "../cluster/tools.ts";
import { installPackedCopies } from "../packed-copies.ts";
import { PROJECT_DIR } from "../paths.ts";
import { type Argv, runAttached } from "../processes.ts";
import buildProgram from "./build.ts";

const IMAGES = [SCRIPTED_IMAGE, sparkImage("4.3.0"), sparkImage("3.5.10"), operatorImage()];
const SPARKS = [BASE, ...Object.values(SPARK)];

/** Only the suites with images start the node. */
const SUITES: Record<string, ClusterNeeds | undefined> = {
  unit: undefined,
  cluster: {
    images: [],
    artifacts: [...SPARKS, PROMETHEUS, NGINX],
    programs: [HELM, THEIR_MANIFESTS],
    packages: { chromium: "chromium" },
  },
  long: {
    images: [],
    artifacts: [...SPARKS, HADOOP_SERVERS, CONNECT_CLIENT],
    programs: [HELM, KUEUE, THEIR_MANIFESTS],
  },
  node: { images: IMAGES, programs: [HELM], packages: { chromium: "chromium" } },
  "node-long": { images: IMAGES, artifacts: [JMX_EXPORTER, HADOOP_SERVERS, NODE_22, AIRFLOW, CONNECT_CLIENT] },
};

interface Counts {
  passed: number;
  failed: number;
  skipped: number;
}

async function runSuite(suite: string, vitestArgs: string[]): Promise<Counts> {
  const scratch = mkdtempSync(join(tmpdir(), "firesteel-test-"));
  const report = join(scratch, "report.json");
  const reporters = [
    `--reporter=${suite === "unit" ? "default" : "verbose"}`,
    "--reporter=json",
    `--outputFile.json=${report}`,
  ];
  const vitest: Argv = [
    process.execPath,
    "node_modules/vitest/vitest.mjs",
    "run",
    `--project=${suite}`,
    ...reporters,
    ...vitestArgs,
  ];
  // In a process group of its own, so that an interrupted run takes its operators with it.
  const run = (argv: Argv, env: NodeJS.ProcessEnv): Promise<number> =>
    runAttached(argv, { cwd: PROJECT_DIR, env: { ...env, TMPDIR: scratch }, detached: true, stdio: ["ignore", 1, 2] });
  try {
    // Beforehand, because the cluster's network reaches no registry.
    if (suite === "node-long") await installPackedCopies(scratch);
    const needs = SUITES[suite];
    const exitCode = await (needs
      ? withCluster(needs, () => run(beside(vitest), clusterEnv()))
      : run(vitest, process.env));
    const counts = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")) : {};
    const { numPassedTests: passed = 0, numFailedTests: failed = 0, numPendingTests: skipped = 0 } = counts;
    // A file that fails to load, or a hook that throws, fails no test by name.
    return { passed, failed: Math.max(failed, exitCode === 0 ? 0 : 1), skipped };
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    return { passed: 0, failed: 1, skipped: 0 };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** The suites' names come first; the other arguments go to vitest. */
export default async function test(args: string[]): Promise<number> {
  const suites = Object.keys(SUITES).filter((suite) => args.slice(0, 2).includes(suite));
  await buildProgram();
  const results: Counts[] = [];
  for (const suite of suites) results.push(await runSuite(suite, args.slice(suites.length)));

  const sum = (kind: keyof Counts): number => results.reduce((total, counts) => total + counts[kind], 0);
  console.log(
    `${sum("passed")} passed, ${sum("failed")} failed${sum("skipped") > 0 ? `, ${sum("skipped")} skipped` : ""}`,
  );
  return sum("failed") > 0 ? 1 : 0;
}
