// From 4.2 spark-submit lets only a job's own pods reach its executors.
import { LABEL } from "../../api/names.ts";
import { K8S } from "../conf/conf.ts";
import { isSparkAtLeast, type Job } from "../model/job.ts";
import { attemptLabels } from "../model/labels.ts";
import type { PodDraft } from "../model/pod-draft.ts";

export const EXCLUDED_STEPS = `${K8S}.driver.pod.excludedFeatureSteps`;
export const NETWORK_POLICY_STEP = "org.apache.spark.deploy.k8s.features.NetworkPolicyFeatureStep";
const SCRAPE = "prometheus.io/scrape";

/** A rule for the scraper would also open its port where the cluster's own policies have closed it. */
function isScraped({ conf, spec }: Job, executor: PodDraft): boolean {
  const annotation = conf.get(`${K8S}.executor.annotation.${SCRAPE}`) ?? executor.annotations[SCRAPE];
  return annotation === "true" || spec.monitoring?.exposeExecutorMetrics === true;
}

export function hasNetworkPolicy(job: Job, executor: PodDraft): boolean {
  const isExcluded = job.conf.list(EXCLUDED_STEPS).includes(NETWORK_POLICY_STEP);
  return job.mode === "cluster" && isSparkAtLeast(job.spec, 4, 2) && !isExcluded && !isScraped(job, executor);
}

export function buildNetworkPolicy(job: Job): { apiVersion: string; metadata: object; spec: object } {
  const ofTheJob = { [LABEL.sparkAppId]: job.names.sparkAppId };
  return {
    apiVersion: "networking.k8s.io/v1",
    metadata: { labels: { ...attemptLabels(job), ...ofTheJob } },
    spec: {
      podSelector: { matchLabels: { [LABEL.role]: "executor", ...ofTheJob } },
      policyTypes: ["Ingress"],
      ingress: [{ from: [{ podSelector: { matchLabels: ofTheJob } }] }],
    },
  };
}
