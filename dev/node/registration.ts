// The Node object, and the heartbeat that keeps it ready.
import { availableParallelism, release, totalmem } from "node:os";
import { pathOf } from "../../src/kube/model/paths.ts";
import { client, complain, now } from "./api.ts";
import { NODE_IP, NODE_NAME, NODE_PORT, RUNTIME } from "./layout.ts";

const HEARTBEAT_MS = 10_000;
// Nothing limits a pod's CPU here, and a job with Spark's default requests should fit on a small machine.
const FEWEST_CORES = 8;

export const ALLOCATABLE: Record<string, string> = {
  cpu: String(Math.max(FEWEST_CORES, availableParallelism())),
  memory: `${Math.floor(totalmem() / 1024)}Ki`,
  "ephemeral-storage": "100Gi",
  pods: "110",
};

export async function registerNode(): Promise<void> {
  const architecture = process.arch === "x64" ? "amd64" : process.arch;
  const { gitVersion } = await client.get<{ gitVersion: string }>("/version");
  const ready = { type: "Ready", status: "True", reason: "KubeletReady", lastTransitionTime: now() };
  const conditions = (): object[] => [{ ...ready, lastHeartbeatTime: now() }];
  const labels = { hostname: NODE_NAME, os: "linux", arch: architecture };
  await client.create(pathOf("v1", "nodes"), {
    metadata: {
      name: NODE_NAME,
      labels: Object.fromEntries(Object.entries(labels).map(([key, value]) => [`kubernetes.io/${key}`, value])),
    },
    status: {
      capacity: ALLOCATABLE,
      allocatable: ALLOCATABLE,
      conditions: conditions(),
      addresses: [
        { type: "InternalIP", address: NODE_IP },
        { type: "Hostname", address: NODE_NAME },
      ],
      daemonEndpoints: { kubeletEndpoint: { Port: NODE_PORT } },
      nodeInfo: {
        architecture,
        operatingSystem: "linux",
        kernelVersion: release(),
        kubeletVersion: gitVersion,
        containerRuntimeVersion: RUNTIME,
      },
    },
  });
  const path = `${pathOf("v1", "nodes", undefined, NODE_NAME)}/status`;
  setInterval(() => void client.patch(path, { status: { conditions: conditions() } }).catch(complain), HEARTBEAT_MS);
}
