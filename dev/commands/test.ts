import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { parseCLI } from "vitest/node";
import { reserveCluster } from "../cluster/cache.ts";
import { prepare, withCluster } from "../cluster/cluster.ts";
import { clusterEnv } from "../cluster/kubectl.ts";
import { besideWithAccess } from "../cluster/sandbox.ts";
import { PlainError } from "../command.ts";
import { prepareContext } from "../context/prepare.ts";
import { installPackedCopies } from "../packed-copies.ts";
import { PROJECT_DIR } from "../paths.ts";
import { type Argv, runAttached } from "../processes.ts";
import { DIRECTORIES, joinNeeds, needsOf } from "../suites.ts";
import { type Counts, TALLY_VARIABLE } from "../tally.ts";
import buildProgram from "./build.ts";

/** Those that vitest will run, by their names without `.test.ts`. */
function chosenFiles(directory: string, filters: string[]): string[] {
  const isChosen = (file: string): boolean =>
    filters.length === 0 ||
    filters.some((filter) => `test/${directory}/${file}`.includes(filter.toLowerCase().replace(/^\.\/|:\d+$/g, "")));
  return readdirSync(join(PROJECT_DIR, "test", directory), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".test.ts") && isChosen(file))
    .map((file) => file.slice(0, -".test.ts".length));
}

async function runDirectory(
  directory: string,
  files: string[],
  vitestArgs: string[],
  context?: string,
): Promise<Counts> {
  const scratch = mkdtempSync(join(tmpdir(), "firesteel-test-"));
  const tally = join(scratch, "tally.json");
  const vitest: Argv = [
    process.execPath,
    "node_modules/vitest/vitest.mjs",
    "run",
    `--project=${directory}`,
    `--reporter=${directory === "unit" ? "default" : "verbose"}`,
    "--reporter=./dev/tally.ts",
    ...vitestArgs,
  ];
  // In a process group of its own, so that an interrupted run takes its operators with it.
  const run = (argv: Argv, env: NodeJS.ProcessEnv): Promise<number> =>
    runAttached(argv, {
      cwd: PROJECT_DIR,
      env: { ...env, TMPDIR: scratch, [TALLY_VARIABLE]: tally },
      detached: true,
      stdio: ["ignore", 1, 2],
    });
  const runBeside = (): Promise<number> => {
    const env = { ...clusterEnv(), TMPDIR: scratch };
    return run(besideWithAccess(vitest, env), env);
  };
  try {
    // Beforehand, because the cluster's network reaches no registry.
    await installPackedCopies(scratch, directory, files);
    const needs = needsOf(directory, files);
    let exitCode: number;
    if (!needs) exitCode = await run(vitest, process.env);
    else if (context === undefined) exitCode = await withCluster(needs, runBeside);
    else exitCode = await run(vitest, await prepareContext(context, needs, scratch));
    const counts: Counts = existsSync(tally)
      ? JSON.parse(readFileSync(tally, "utf8"))
      : { passed: 0, failed: 1, skipped: 0 };
    return { ...counts, failed: Math.max(counts.failed, exitCode === 0 ? 0 : 1) };
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    return { passed: 0, failed: 1, skipped: 0 };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Takes `--context NAME` out from among vitest's own arguments. */
function splitContext(args: string[]): { context?: string; vitestArgs: string[] } {
  const options = { context: { type: "string" } } as const;
  const flag = parseArgs({ args, options, strict: false, tokens: true }).tokens.find(
    (token) => token.kind === "option" && token.name === "context",
  );
  if (flag?.kind !== "option") return { vitestArgs: args };
  if (!flag.value) throw new PlainError("--context takes the name of a context in your kubeconfig");
  return { context: flag.value, vitestArgs: args.toSpliced(flag.index, flag.inlineValue ? 1 : 2) };
}

export default async function test([suite, ...args]: string[]): Promise<number> {
  const { context, vitestArgs } = splitContext(args);
  const { filter } = parseCLI(["vitest", "run", ...vitestArgs]);
  const chosen = DIRECTORIES[suite === "long" ? "long" : "short"]
    // The others play the kubelet, or reach into the control plane.
    .filter((directory) => context === undefined || directory.endsWith("pods"))
    .map((directory) => ({ directory, files: chosenFiles(directory, filter) }))
    .filter(({ files }) => files.length > 0);
  if (chosen.length === 0) {
    const other = suite === "long" ? "npm test" : "npm run test:long";
    throw new PlainError(
      `No test file${context ? " on pods" : ""} matches ${filter.join(" or ")}; ${other} has others`,
    );
  }
  const needs = chosen.flatMap(({ directory, files }) => needsOf(directory, files) ?? []);
  const isLocal = context === undefined && needs.length > 0;
  if (needs.length > 0) await reserveCluster(context);
  await buildProgram();

  // All at once, so that the waits overlap. A directory that lacks something fails below, with the cause.
  if (isLocal && needs.length > 1) await prepare(joinNeeds(needs)).catch(() => {});
  const results: Counts[] = [];
  for (const { directory, files } of chosen) results.push(await runDirectory(directory, files, vitestArgs, context));

  const sum = (kind: keyof Counts): number => results.reduce((total, counts) => total + counts[kind], 0);
  console.log(
    `${sum("passed")} passed, ${sum("failed")} failed${sum("skipped") > 0 ? `, ${sum("skipped")} skipped` : ""}`,
  );
  return sum("failed") > 0 ? 1 : 0;
}
