// npm run demo -- [--context NAME] [--kubeconfig FILE] [SCRIPT [ARGUMENT]...]
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Application } from "../../src/api/application.ts";
import { sparkImage } from "../cluster/images.ts";
import { NODE_IMAGE } from "../cluster/operator-image.ts";
import { PlainError } from "../command.ts";
import { refuseOccupied } from "../context/occupied.ts";
import { connectHistoryServer, createHistoryServer } from "../demo/history.ts";
import { NAMESPACE, OPERATOR_NAMESPACE, type Terminal, terminalOf } from "../demo/terminal.ts";
import { TYPED_IN } from "../paths.ts";
import { waitUntil } from "../processes.ts";
import { type Target, withTarget } from "../target.ts";
import buildProgram from "./build.ts";

const OPTIONS = { context: { type: "string" }, kubeconfig: { type: "string" } } as const;
// Another cluster may first have to pull the image.
const JOB_TIMEOUT_MS = 15 * 60_000;

const NEXT_STEPS = `
To run a script of yours:  npm run demo -- job.py
To keep a cluster:         npm run cluster -- up`;

async function followJob({ kubectl }: Terminal): Promise<string> {
  const startMs = Date.now();
  let [shown, state] = ["", ""];
  const isOver = async (): Promise<boolean> => {
    const { status }: Application = JSON.parse(await kubectl("get", "sparkapp/spark-pi", "--output=json"));
    state = status?.applicationState.state ?? "";
    const executors = Object.entries(status?.executorState ?? {}).map(([pod, phase]) => `executor ${pod}: ${phase}`);
    const line = [state.padEnd(11), ...executors, status?.diagnosis?.message ?? ""].join(" ").trim();
    if (line !== shown) console.log(`${((Date.now() - startMs) / 1000).toFixed(0).padStart(4)} s  ${line}`);
    shown = line;
    return state === "COMPLETED" || state === "FAILED";
  };
  console.log();
  await waitUntil("the job to end", isOver, JOB_TIMEOUT_MS);
  return state;
}

/** Returns the application's name. */
async function runExample(terminal: Terminal): Promise<string> {
  await terminal.type(["kubectl", "apply", "-f", "examples/spark-pi.yaml"]);
  const state = await followJob(terminal);
  await terminal.type(["kubectl", "get", "sparkapp"]);
  const result = /^Pi is roughly .*/m.exec(await terminal.firesteel("logs", "spark-pi"))?.[0];
  if (state !== "COMPLETED" || result === undefined) throw new PlainError("The job did not complete");
  console.log(`\n$ firesteel logs spark-pi | grep Pi\n${result}`);
  return "spark-pi";
}

async function runScript(terminal: Terminal, script: string[]): Promise<string> {
  await terminal.type(["firesteel", "submit", ...script], TYPED_IN);
  return terminal.kubectl("get", "sparkapp", "--output=jsonpath={.items[0].metadata.name}");
}

async function cleanUp({ firesteel, kubectl }: Terminal): Promise<void> {
  await firesteel("uninstall", "--yes", "--delete-applications");
  await kubectl("delete", "namespace", NAMESPACE, OPERATOR_NAMESPACE, "--ignore-not-found", "--timeout=2m");
}

async function runDemo(target: Target, script: string[]): Promise<void> {
  const terminal = terminalOf(target);
  const removal = [
    `firesteel uninstall --yes --delete-applications ${target.flags.join(" ")}`,
    `kubectl delete namespace ${NAMESPACE} ${OPERATOR_NAMESPACE} ${target.flags.join(" ")}`,
  ].join("\n  ");
  if (await terminal.kubectl("get", `namespace/${NAMESPACE}`, "--ignore-not-found", "--output=name"))
    throw new PlainError(`Another demo is running there, or one was interrupted. To remove it:\n  ${removal}`);
  await refuseOccupied(terminal.kubectl, "the demo would break");
  // Of two that start at once, one fails here.
  await terminal.kubectl("create", "namespace", NAMESPACE);
  const sayWhatIsLeft = (): void => console.error(`The demo is still on the cluster. To remove it:\n  ${removal}`);
  if (!target.isTemporary) process.on("exit", sayWhatIsLeft);
  try {
    const hasHistory = await createHistoryServer(terminal);
    await terminal.type(["firesteel", "install", "--yes", "-n", OPERATOR_NAMESPACE, "--job-namespace", NAMESPACE]);
    if (hasHistory) {
      console.log("\nAdding a history server for the report, as the Helm chart's history.claim does");
      await connectHistoryServer(terminal);
    }
    const name = await (script.length > 0 ? runScript(terminal, script) : runExample(terminal));
    if (hasHistory) await terminal.type(["firesteel", "report", name]);
    else console.log("\nThere is no report, because this cluster has no default storage class for the event log.");
  } finally {
    if (!target.isTemporary) await cleanUp(terminal);
    process.off("exit", sayWhatIsLeft);
  }
}

export default async function demo(args: string[]): Promise<number> {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const scriptAt = tokens.find(({ kind }) => kind === "positional")?.index ?? args.length;
  const [{ values }, script] = [parseArgs({ args: args.slice(0, scriptAt), options: OPTIONS }), args.slice(scriptAt)];
  if (script[0] !== undefined && !existsSync(resolve(TYPED_IN, script[0])))
    throw new PlainError(`There is no file ${resolve(TYPED_IN, script[0])}`);
  if (values.kubeconfig) values.kubeconfig = resolve(TYPED_IN, values.kubeconfig);
  await buildProgram();
  await withTarget(values, { images: [sparkImage("4.3.0"), NODE_IMAGE] }, (target) => runDemo(target, script));
  if (script.length === 0) console.log(NEXT_STEPS);
  return 0;
}
