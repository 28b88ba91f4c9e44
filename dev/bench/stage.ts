// What a measurement stands on: a fresh namespace, and an operator if it needs one.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { loadAccess } from "../../src/kube/access.ts";
import { KubeClient } from "../../src/kube/client.ts";
import { unless } from "../../src/kube/errors.ts";
import { pathOf } from "../../src/kube/objects.ts";
import { PlainError } from "../command.ts";
import { KUBECONFIG, PROGRAM } from "../paths.ts";
import { kill, start, waitUntil } from "../processes.ts";

export function connect(): KubeClient {
  return new KubeClient(loadAccess({ kubeconfig: KUBECONFIG }, {}));
}

export async function createNamespace(client: KubeClient): Promise<string> {
  const name = `bench-${randomBytes(4).toString("hex")}`;
  await client.create(pathOf("v1", "namespaces"), { metadata: { name } });
  const account = pathOf("v1", "serviceaccounts", name, "default");
  await waitUntil(
    "the namespace's service account",
    async () => (await unless([404], client.get(account))) !== undefined,
  );
  return name;
}

/** Runs the built program as it is installed: with leader election, metrics and events on. */
export async function withOperator<T>(work: (pid: number) => Promise<T>): Promise<T> {
  const operator = start([process.execPath, PROGRAM, "operator", `--kubeconfig=${KUBECONFIG}`, "--leader-election"], {
    stdio: ["ignore", "pipe", 2],
  });
  let isWorking = false;
  operator.stdout?.on("data", (chunk: Buffer) => (isWorking ||= chunk.includes('"msg":"working"')));
  try {
    await waitUntil("the operator", () => isWorking || operator.exitCode !== null);
    if (operator.pid === undefined || !isWorking) throw new PlainError("The operator did not start");
    const result = await work(operator.pid);
    operator.kill("SIGTERM");
    await once(operator, "close");
    return result;
  } finally {
    kill(operator);
  }
}
