// What a measurement stands on: a fresh namespace, and an operator if it needs one.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { loadAccess } from "../../src/kube/access.ts";
import { KubeClient } from "../../src/kube/client.ts";
import type { KubeObject } from "../../src/kube/model/objects.ts";
import { pathOf } from "../../src/kube/model/paths.ts";
import { Store } from "../../src/runtime/store.ts";
import { Watcher } from "../../src/runtime/watcher.ts";
import { messageOf } from "../../src/text/error-message.ts";
import { PlainError } from "../command.ts";
import { KUBECONFIG, PROGRAM } from "../paths.ts";
import { start, waitUntil } from "../processes.ts";

const TICKS_A_SECOND = 100;
// Of an operator's warnings and errors, so many are shown.
const MAX_COMPLAINTS = 10;

let nextPort = 8080;

export function connect(): KubeClient {
  return new KubeClient(loadAccess({ kubeconfig: KUBECONFIG }, {}));
}

/** For a long measurement, so that a slow one can be told from one that is stuck. */
export function tell(progress: string): void {
  console.error(`After ${Math.round(performance.now() / 1000)} s: ${progress}`);
}

export async function createNamespace(client: KubeClient): Promise<string> {
  const name = `bench-${randomBytes(4).toString("hex")}`;
  await client.create(pathOf("v1", "namespaces"), { metadata: { name } });
  const account = pathOf("v1", "serviceaccounts", name, "default");
  await waitUntil("the namespace's service account", async () => (await client.find(account)) !== undefined);
  return name;
}

/** In seconds: a process's own, or that of the children that it has waited for. */
export function cpuSeconds(pid: number | "self", whose: "own" | "children" = "own"): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").replace(/.*\) /, "").split(" ");
  const first = whose === "own" ? 11 : 13;
  return (Number(fields[first]) + Number(fields[first + 1])) / TICKS_A_SECOND;
}

export interface RunningOperator {
  cpuSeconds(): number;
  /** Resident now, or at its peak. */
  megabytes(field?: "VmRSS" | "VmHWM"): number;
  metric(pattern: RegExp): Promise<number>;
  scrape(): Promise<string>;
  logs(message: string): Promise<void>;
  stop(signal?: "SIGTERM" | "SIGKILL"): Promise<void>;
}

/** The sum of the series that match. A metric that has been renamed must not pass for one that is zero. */
export function sumOf(scrape: string, pattern: RegExp): number {
  const lines = scrape.split("\n").filter((line) => pattern.test(line));
  if (lines.length === 0) throw new PlainError(`The operator has no metric that matches ${pattern}`);
  return lines.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

/** Runs the built program as it is installed: with leader election, metrics and events on, and the default rate limit. */
export function startOperator(more: string[] = []): RunningOperator {
  const metricsPort = nextPort++;
  const flags = [
    `--kubeconfig=${KUBECONFIG}`,
    "--leader-election",
    `--metrics-bind-address=127.0.0.1:${metricsPort}`,
    "--health-probe-bind-address=0",
    ...more,
  ];
  const child = start([process.execPath, PROGRAM, "operator", ...flags], { stdio: ["ignore", "pipe", 2] });
  const ended = once(child, "close");
  child.once("close", (code) => {
    // Uncaught, as the measurement would otherwise wait for ever.
    if (!child.killed) throw new PlainError(`The operator has stopped by itself, with exit code ${code}`);
  });
  let [opening, complaints] = ["", 0];
  child.stdout?.setEncoding("utf8").on("data", (text: string) => {
    if (!opening.includes('"msg":"working"')) opening += text;
    for (const line of text.match(/\{"level":"(warn|error)".*/g) ?? [])
      if (complaints++ < MAX_COMPLAINTS) console.error(line);
  });
  const scrape = async (): Promise<string> => (await fetch(`http://127.0.0.1:${metricsPort}/metrics`)).text();
  return {
    cpuSeconds: () => cpuSeconds(child.pid ?? 0),
    megabytes: (field = "VmRSS") =>
      (Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1]) * 1024) /
      1e6,
    metric: async (pattern) => sumOf(await scrape(), pattern),
    scrape,
    logs: (message) => waitUntil(`the operator to log "${message}"`, () => opening.includes(`"msg":"${message}"`)),
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      await ended;
    },
  };
}

export const REQUESTS = /^firesteel_api_request_duration_seconds_count/;
export const WRITES = /^firesteel_api_request_duration_seconds_count\{method="(?!GET)/;

/** Until it has made no request and had nothing queued for a second. */
export async function untilQuiet(operator: RunningOperator): Promise<void> {
  let [seen, sinceMs] = [-1, 0];
  const isQuiet = async (): Promise<boolean> => {
    if (Date.now() - sinceMs < 1000) return false;
    const [before, depth] = [seen, await operator.metric(/^firesteel_queue_depth/)];
    [seen, sinceMs] = [await operator.metric(REQUESTS), Date.now()];
    return seen === before && depth === 0;
  };
  await waitUntil("the operator to be quiet", isQuiet, 600_000);
}

export async function withOperator<T>(work: (operator: RunningOperator) => Promise<T>, flags?: string[]): Promise<T> {
  const operator = startOperator(flags);
  try {
    await operator.logs("working");
    return await work(operator);
  } finally {
    await operator.stop();
  }
}

export async function startStandby(): Promise<RunningOperator> {
  const standby = startOperator();
  await standby.logs("watching");
  return standby;
}

/** Keeps the objects at `path` in a store until the signal. */
export async function follow<T extends KubeObject>(
  client: KubeClient,
  path: string,
  onChange: (object: T) => void,
  stop: AbortSignal,
): Promise<Store<T>> {
  const store = new Store<T>({ onChange });
  const onError = (_: string, error: unknown): void => console.error(`The watch on ${path} broke: ${messageOf(error)}`);
  const watcher = new Watcher({ client, store, path, watchSeconds: 600, trim: (object) => object, onError });
  await watcher.list();
  void watcher.run(stop);
  return store;
}
