import type { Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { exporterPort, METRICS_DIR, monitoringFiles } from "../properties/monitoring.ts";
import { addPorts } from "./draft.ts";
import { mountFiles } from "./volumes.ts";

export function addMonitoring(pod: PodDraft, job: Job): void {
  // Both roles read spark.metrics.conf, so both get the files, exposed or not.
  mountFiles(pod, job, "prom-conf-vol", METRICS_DIR, Object.keys(monitoringFiles(job.spec)));
  const port = exporterPort(job.spec, pod.role);
  if (port) addPorts(pod, [port]);
}
