// Takes our finalizers off where no operator will, so that pods, applications and namespaces can still be deleted.
import { type Application, latestAttempt } from "../../api/application.ts";
import { ANNOTATION, LABEL, REMOTE_JOB_FINALIZER, RESULT_FINALIZER, RUN_FINALIZER } from "../../api/names.ts";
import type { KubeClient } from "../../kube/client.ts";
import { unless } from "../../kube/errors.ts";
import { changeFinalizers } from "../../kube/finalizers.ts";
import { listWhere } from "../../kube/list.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { applicationPath, pathOf, podPath } from "../../kube/model/paths.ts";
import type { Area } from "../decide/leaving.ts";

export const DRIVERS = { labelSelector: `${LABEL.launchedByOperator}=true,${LABEL.role}=driver` };
const ON_APPLICATIONS = [REMOTE_JOB_FINALIZER, RUN_FINALIZER];
const AT_ONCE = 16;

export async function inBatches<T>(items: T[], work: (item: T) => Promise<unknown>): Promise<void> {
  for (let at = 0; at < items.length; at += AT_ONCE) await Promise.all(items.slice(at, at + AT_ONCE).map(work));
}

function isHeld({ metadata }: Application): boolean {
  return metadata.finalizers?.some((each) => ON_APPLICATIONS.includes(each)) ?? false;
}

async function releaseApplication(client: KubeClient, app: Application | undefined): Promise<void> {
  if (!app || !isHeld(app) || (await changeFinalizers(client, app, ON_APPLICATIONS))) return;
  await releaseApplication(client, await client.find(applicationPath(app.metadata.namespace, app.metadata.name)));
}

async function releaseDriver(client: KubeClient, { metadata }: Pod): Promise<void> {
  // First, or a later install could take a pod that has gone for one that failed, and run the job again.
  const annotations = { [ANNOTATION.releasedAttempt]: metadata.labels?.[LABEL.submissionId] };
  const app = applicationPath(metadata.namespace, metadata.labels?.[LABEL.appName] ?? "");
  await unless([404], client.patch(app, { metadata: { annotations } }));
  const change = { metadata: { "$deleteFromPrimitiveList/finalizers": [RESULT_FINALIZER] } };
  await unless([404], client.patch(podPath(metadata), change, "strategic-merge"));
}

/** Returns a warning for each job under another manager, which nothing will stop now. */
export async function releaseFinalizers(client: KubeClient, { namespace, except = [] }: Area = {}): Promise<string[]> {
  const isLeft = ({ metadata }: Pod | Application): boolean => !except.includes(metadata.namespace);
  const holdsPod = (pod: Pod): boolean => isLeft(pod) && (pod.metadata.finalizers?.includes(RESULT_FINALIZER) ?? false);
  const pods = await listWhere(client, pathOf("v1", "pods", namespace), DRIVERS, holdsPod);
  await inBatches(pods, (pod) => releaseDriver(client, pod));
  const holdsApp = (app: Application): boolean => isLeft(app) && isHeld(app);
  const held = (await unless([404], listWhere(client, applicationPath(namespace), {}, holdsApp))) ?? [];
  await inBatches(held, (app) => releaseApplication(client, app));
  return held
    .filter(({ metadata }) => metadata.finalizers?.includes(REMOTE_JOB_FINALIZER))
    .map((app) => `${app.metadata.namespace}/${app.metadata.name} (${latestAttempt(app)?.remote?.id ?? "no id yet"})`)
    .map((job) => `${job} may still run under its cluster manager, and nothing here will stop it`);
}
