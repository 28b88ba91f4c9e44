// What a measurement stands on: a fresh namespace, and an operator if it needs one.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { loadAccess } from "../../src/kube/access.ts";
import { KubeClient } from "../../src/kube/client.ts";
import { pathOf } from "../../src/kube/model/paths.ts";
import { PlainError } from "../command.ts";
import { KUBECONFIG, PROGRAM } from "../paths.ts";
import { start, waitUntil } from "../processes.ts";

const TICKS_A_SECOND = 100;

export function connect(): KubeClient {
  return new KubeClient(loadAccess({ kubeconfig: KUBECONFIG }, {}));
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
  /** The sum of the series that match. */
  metric(pattern: RegExp): Promise<number>;
  logs(message: string): Promise<void>;
  stop(): Promise<void>;
}

/** Runs the built program as it is installed: with leader election, metrics and events on, and the default rate limit. */
export function startOperator(metricsPort = 8080): RunningOperator {
  const flags = [
    `--kubeconfig=${KUBECONFIG}`,
    "--leader-election",
    `--metrics-bind-address=127.0.0.1:${metricsPort}`,
    "--health-probe-bind-address=0",
  ];
  const child = start([process.execPath, PROGRAM, "operator", ...flags], { stdio: ["ignore", "pipe", 2] });
  const ended = once(child, "close");
  let opening = "";
  child.stdout?.on("data", (chunk: Buffer) => (opening += opening.includes('"msg":"working"') ? "" : chunk.toString()));
  return {
    cpuSeconds: () => cpuSeconds(child.pid ?? 0),
    megabytes: (field = "VmRSS") =>
      (Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1]) * 1024) /
      1e6,
    async metric(pattern) {
      const lines = (await (await fetch(`http://127.0.0.1:${metricsPort}/metrics`)).text()).split("\n");
      return lines.filter((line) => pattern.test(line)).reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
    },
    async logs(message) {
      await waitUntil(
        `the operator to log "${message}"`,
        () => opening.includes(`"msg":"${message}"`) || child.exitCode !== null,
      );
      if (child.exitCode !== null) throw new PlainError("The operator has stopped");
    },
    async stop() {
      child.kill("SIGTERM");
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

export async function withOperator<T>(work: (operator: RunningOperator) => Promise<T>): Promise<T> {
  const operator = startOperator();
  try {
    await operator.logs("working");
    return await work(operator);
  } finally {
    await operator.stop();
  }
}
