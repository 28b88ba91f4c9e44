// The default storage class. A volume is a directory that anyone may write, as on kind.
import { mkdirSync } from "node:fs";
import { rm } from "node:fs/promises";
import type { V1PersistentVolume, V1PersistentVolumeClaimSpec } from "@kubernetes/client-node";
import { unless } from "../../src/kube/errors.ts";
import { pathOf } from "../../src/kube/model/paths.ts";
import { client, complain, type Stored, watch } from "./api.ts";
import { VOLUMES_DIR } from "./layout.ts";

const CLASS = "standard";
const PROVISIONER = "firesteel.test/directories";
const PROVISIONED_BY = "pv.kubernetes.io/provisioned-by";
/** Kubernetes sets it once it has found no existing volume for a claim. */
const ASKED_OF = "volume.kubernetes.io/storage-provisioner";

type Claim = Stored<{ spec: V1PersistentVolumeClaimSpec }>;
type Volume = Stored<Pick<V1PersistentVolume, "status">>;

async function provision({ metadata, spec }: Claim): Promise<void> {
  const { name, namespace, uid, annotations, deletionTimestamp } = metadata;
  if (annotations?.[ASKED_OF] !== PROVISIONER || spec.volumeName || deletionTimestamp) return;
  const path = `${VOLUMES_DIR}/pvc-${uid}`;
  mkdirSync(path, { recursive: true, mode: 0o777 });
  const volume = {
    metadata: { name: `pvc-${uid}`, annotations: { [PROVISIONED_BY]: PROVISIONER } },
    spec: {
      storageClassName: CLASS,
      accessModes: spec.accessModes,
      capacity: spec.resources?.requests,
      claimRef: { name, namespace, uid },
      persistentVolumeReclaimPolicy: "Delete",
      hostPath: { path },
    },
  };
  await unless([409], client.create(pathOf("v1", "persistentvolumes"), volume));
}

async function reclaim({ metadata: { name, uid, annotations }, status }: Volume): Promise<void> {
  if (annotations?.[PROVISIONED_BY] !== PROVISIONER || status?.phase !== "Released") return;
  await rm(`${VOLUMES_DIR}/${name}`, { recursive: true, force: true });
  await client.deleteIf(pathOf("v1", "persistentvolumes", undefined, name), { uid });
}

export async function provideStorage(): Promise<void> {
  await client.create(pathOf("storage.k8s.io/v1", "storageclasses"), {
    metadata: { name: CLASS, annotations: { "storageclass.kubernetes.io/is-default-class": "true" } },
    provisioner: PROVISIONER,
  });
  watch<Claim>(
    "persistentvolumeclaims",
    (claim, kind) => void (kind === "changed" && provision(claim).catch(complain)),
  );
  watch<Volume>("persistentvolumes", (volume, kind) => void (kind === "changed" && reclaim(volume).catch(complain)));
}
