// Offers a default job's pods to the API server in a dry run, which asks every rule of admission and stores nothing.
import { describeProblem } from "../../input/problem.ts";
import type { KubeClient } from "../../kube/client.ts";
import { hasStatus, unless } from "../../kube/errors.ts";
import { listWhere } from "../../kube/list.ts";
import { pathOf } from "../../kube/model/paths.ts";
import { defaultJobPods, type JobSetting, type TrialPod } from "../decide/default-job.ts";
import type { Admission, Quota } from "../decide/check-admission.ts";
import type { Named } from "../decide/model.ts";

async function offerPods(
  client: KubeClient,
  setting: JobSetting,
): Promise<Pick<Admission, "pods" | "refusal" | "untried">> {
  const built = defaultJobPods(setting);
  if (!built.ok)
    return { pods: [], refusal: { role: "driver", message: built.problems.map(describeProblem).join("; ") } };
  const [pods, path] = [[...built.value], pathOf("v1", "pods", setting.namespace)];
  for (const [at, body] of built.value.entries()) {
    try {
      pods[at] = await client.json<TrialPod>({ method: "POST", path, body, query: { dryRun: "All" }, retries: 0 });
    } catch (error) {
      // A webhook that is down answers 500.
      if (!hasStatus(error, 400, 403, 422, 500)) throw error;
      const { message } = error;
      if (/cannot create resource "pods"/.test(message))
        return { pods, untried: "you may not create pods here, even in a dry run" };
      return { pods, refusal: { role: at === 0 ? "driver" : "executor", message } };
    }
  }
  return { pods };
}

export async function tryDefaultJob(
  client: KubeClient,
  setting: JobSetting,
  namespaceLabels: Admission["namespaceLabels"],
): Promise<Admission> {
  const list = <T>(plural: string): Promise<T[] | undefined> =>
    unless([403], listWhere<T>(client, pathOf("v1", plural, setting.namespace)));
  const [outcome, quotas, limitRanges] = await Promise.all([
    offerPods(client, setting),
    list<Quota>("resourcequotas"),
    list<Named>("limitranges"),
  ]);
  return { ...outcome, quotas, limitRanges: limitRanges?.map(({ metadata }) => metadata.name), namespaceLabels };
}
