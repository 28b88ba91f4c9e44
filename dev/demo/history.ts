// A history server for the demo's report, on a claim that goes with the demo's namespace.
import { waitUntil } from "../processes.ts";
import generated from "./history.json" with { type: "json" };
import { OPERATOR_NAMESPACE, type Terminal } from "./terminal.ts";

const HOSTNAME = "kubernetes.io/hostname";
// Another cluster may first have to pull the image.
const START_TIMEOUT_MS = 15 * 60_000;

/** False on a cluster that has no default storage class. */
export async function createHistoryServer({ kubectl, create }: Terminal): Promise<boolean> {
  if (!(await kubectl("get", "storageclasses", "--output=json")).includes('is-default-class": "true"')) return false;
  const spec = { accessModes: ["ReadWriteOnce"], resources: { requests: { storage: "1Gi" } } };
  const claim = { apiVersion: "v1", kind: "PersistentVolumeClaim", metadata: { name: "event-logs" }, spec };
  await create([claim, ...generated.objects]);
  return true;
}

/** Gives the installed operator the flags that the chart would, since `firesteel install` sets up no history. */
export async function connectHistoryServer({ kubectl }: Terminal): Promise<void> {
  const podField = (path: string): Promise<string> =>
    kubectl("get", "pod/firesteel-history-0", "--ignore-not-found", `--output=jsonpath={${path}}`);
  const isReady = async (): Promise<boolean> => (await podField(".status.containerStatuses[0].ready")) === "true";
  await waitUntil("the history server", isReady, START_TIMEOUT_MS);
  // The volume is on one node, so the driver must be too.
  const { metadata } = JSON.parse(await kubectl("get", "node", await podField(".spec.nodeName"), "--output=json"));
  const onThatNode = { [`spark.kubernetes.driver.node.selector.${HOSTNAME}`]: metadata.labels[HOSTNAME] };
  const patch = generated.flags.map((flag) => ({
    op: "add",
    path: "/spec/template/spec/containers/0/args/-",
    value: flag.replace(/(?<=^--event-log-conf=).*/, (conf) => JSON.stringify({ ...JSON.parse(conf), ...onThatNode })),
  }));
  const ofOperator = `--namespace=${OPERATOR_NAMESPACE}`;
  const operators = async (): Promise<string[]> =>
    (await kubectl("get", "pods", ofOperator, "--output=name")).split(/\s+/);
  const former = (await operators()).filter(Boolean);
  await kubectl(
    "patch",
    "deployment/firesteel-controller",
    ofOperator,
    "--type=json",
    `--patch=${JSON.stringify(patch)}`,
  );
  // Or one of them could still take the job.
  await waitUntil("the operator's restart", async () => !(await operators()).some((pod) => former.includes(pod)));
}
