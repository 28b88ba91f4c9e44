import { WAIT } from "./specs.ts";

/** Gives an application a driver and a status as kubeflow/spark-operator would. */
export async function addForeignDriver(space, name) {
  const { apiVersion, kind, metadata } = await space.get("sparkapplications", name);
  const [podName, submissionID] = [`${name}-driver`, crypto.randomUUID()];
  const labels = {
    "spark-role": "driver",
    "spark-app-selector": "spark-theirs",
    "sparkoperator.k8s.io/app-name": name,
    "sparkoperator.k8s.io/launched-by-spark-operator": "true",
    "sparkoperator.k8s.io/submission-id": submissionID,
  };
  const ownerReferences = [{ apiVersion, kind, name, uid: metadata.uid, controller: true }];
  const env = [{ name: "SCRIPT", value: WAIT }];
  const containers = [{ name: "spark-kubernetes-driver", image: "firesteel.test/scripted:1", env }];
  const spec = { restartPolicy: "Never", containers };
  const pod = await space.create("pods", { metadata: { name: podName, labels, ownerReferences }, spec });
  await setForeignStatus(space, "sparkapplications", name, {
    applicationState: { state: "SUBMITTED" },
    driverInfo: { podName },
    submissionID,
    submissionAttempts: 1,
    executionAttempts: 1,
  });
  return pod;
}

/** Without the fields of our CRDs' default status. */
export function setForeignStatus(space, plural, name, status) {
  return space.patchStatus(plural, name, { ...status, observedGeneration: null, series: null });
}
