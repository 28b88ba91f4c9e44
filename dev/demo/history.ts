// A history server for the demo's job, on a claim that goes with the demo's namespace.
import { runInside } from "../cluster/sandbox.ts";
import { waitUntil } from "../processes.ts";
import generated from "./history.json" with { type: "json" };

const HOSTNAME = "kubernetes.io/hostname";
const VOLUME = "firesteel-demo";
const STORAGE = { storage: "1Gi" };
// Another cluster may first have to pull the image.
const START_TIMEOUT_MS = 15 * 60_000;

type Kubectl = (args: string[], input?: object) => Promise<string>;

/** The local cluster has no provisioner, so a directory of its node serves. */
async function createLocalVolume(kubectl: Kubectl): Promise<object> {
  const path = `/run/tmp/${VOLUME}`;
  await runInside(["mkdir", "-p", path]);
  await kubectl(["delete", "persistentvolume", VOLUME, "--ignore-not-found"]);
  const nodeAffinity = {
    required: { nodeSelectorTerms: [{ matchExpressions: [{ key: HOSTNAME, operator: "Exists" }] }] },
  };
  const spec = { accessModes: ["ReadWriteOnce"], capacity: STORAGE, local: { path }, nodeAffinity };
  await kubectl(["create", "-f", "-"], {
    apiVersion: "v1",
    kind: "PersistentVolume",
    metadata: { name: VOLUME },
    spec,
  });
  return { storageClassName: "", volumeName: VOLUME };
}

/** Returns the operator's flags for it, or none on a cluster that has no default storage class. */
export async function startHistoryServer(kubectl: Kubectl, isLocal: boolean): Promise<string[]> {
  const classes = await kubectl(["get", "storageclasses", "--output=json"]);
  if (!isLocal && !classes.includes('is-default-class": "true"')) return [];
  const spec = {
    accessModes: ["ReadWriteOnce"],
    resources: { requests: STORAGE },
    ...(isLocal && (await createLocalVolume(kubectl))),
  };
  const claim = { apiVersion: "v1", kind: "PersistentVolumeClaim", metadata: { name: "event-logs" }, spec };
  await kubectl(["create", "-f", "-"], { apiVersion: "v1", kind: "List", items: [claim, ...generated.objects] });

  const podField = (path: string): Promise<string> =>
    kubectl(["get", "pod/firesteel-history-0", "--ignore-not-found", `--output=jsonpath={${path}}`]);
  const isReady = async (): Promise<boolean> => (await podField(".status.containerStatuses[0].ready")) === "true";
  await waitUntil("the history server", isReady, START_TIMEOUT_MS);
  // The volume is on one node, so the driver must be too.
  const { metadata } = JSON.parse(await kubectl(["get", "node", await podField(".spec.nodeName"), "--output=json"]));
  const onThatNode = { [`spark.kubernetes.driver.node.selector.${HOSTNAME}`]: metadata.labels[HOSTNAME] };
  return generated.flags.map((flag) =>
    flag.replace(/(?<=^--event-log-conf=).*/, (conf) => JSON.stringify({ ...JSON.parse(conf), ...onThatNode })),
  );
}
