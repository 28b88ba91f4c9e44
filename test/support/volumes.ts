// Directories of the node, which stand for shared volumes.
import { client, eventually, MADE_BY_A_TEST, path } from "./kube.ts";
import { expect } from "vitest";
import { SCRIPTED_IMAGE } from "../../dev/cluster/images.ts";

const ROOT = "/run/tmp";

/** Runs a command as root in the node's scratch directory, through a pod, and returns its output. */
async function onNode(...command) {
  const container = { name: "main", image: SCRIPTED_IMAGE.name, command, workingDir: ROOT };
  const { metadata } = await client.create<any>(path("pods", "default"), {
    metadata: { generateName: "on-node-" },
    spec: {
      restartPolicy: "Never",
      securityContext: { runAsUser: 0 },
      containers: [{ ...container, volumeMounts: [{ name: "node", mountPath: ROOT }] }],
      volumes: [{ name: "node", hostPath: { path: ROOT, type: "DirectoryOrCreate" } }],
    },
  });
  const pod = path("pods", "default", metadata.name);
  try {
    const phase = async () => (await client.get<any>(pod)).status.phase;
    await eventually(async () => expect(await phase()).toMatch(/Succeeded|Failed/));
    const output = await client.text({ method: "GET", path: `${pod}/log` });
    expect(await phase(), output).toBe("Succeeded");
    return output;
  } finally {
    await client.delete(pod);
  }
}

/** What a provisioner of shared storage would make for a claim: a volume that only root may write. */
export async function provideVolume(space, claim, directory = space.name) {
  await onNode("mkdir", "-p", directory);
  const anyNode = { matchExpressions: [{ key: "kubernetes.io/hostname", operator: "Exists" }] };
  await client.create(path("persistentvolumes"), {
    metadata: { name: space.name, labels: MADE_BY_A_TEST },
    spec: {
      // The default one, here and on kind.
      storageClassName: "standard",
      accessModes: ["ReadWriteMany"],
      capacity: { storage: "1Gi" },
      claimRef: { namespace: space.name, name: claim },
      local: { path: `${ROOT}/${directory}` },
      nodeAffinity: { required: { nodeSelectorTerms: [anyNode] } },
    },
  });
  // A claim that Kubernetes sees before this volume would get a new one.
  const volume = path("persistentvolumes", undefined, space.name);
  await eventually(async () => expect((await client.get<any>(volume)).status.phase).toBe("Available"));
  return { list: async (inner) => (await onNode("ls", `${directory}/${inner}`)).split("\n").filter(Boolean) };
}
