// `firesteel uninstall`
import { SetupError } from "../../kube/errors.ts";
import { isForRemoval, planRemoval, type Present, whyNotUninstall } from "../../setup/decide/removal.ts";
import { releaseFinalizers } from "../../setup/effects/finalizers.ts";
import { listOperators } from "../../setup/effects/lookup.ts";
import { until } from "../../setup/effects/poll.ts";
import * as effects from "../../setup/effects/uninstall.ts";
import type { Cluster } from "../common/cluster.ts";
import { confirm, showPlan } from "./confirm.ts";
import { say } from "../common/terminal.ts";

export interface UninstallFlags {
  yes?: boolean;
  dryRun?: boolean;
  deleteApplications?: boolean;
  timeout: number;
}

async function observe({ client }: Cluster): Promise<Present> {
  const [operators, installed, forRemoval, jobs, busy, record] = await Promise.all([
    listOperators(client),
    effects.listInstalled(client),
    effects.listRemovalRights(client),
    effects.countJobs(client),
    effects.busyNamespaces(client),
    effects.findRecordText(client),
  ]);
  return { operators, installed, forRemoval, jobs, busy, record };
}

export async function uninstall(cluster: Cluster, flags: UninstallFlags): Promise<number> {
  const [{ client }, { deleteApplications: deletesJobs = false, timeout }] = [cluster, flags];
  const present = await observe(cluster);
  const refusal = whyNotUninstall(present.operators, deletesJobs);
  if (refusal) throw new SetupError(refusal);
  const { deployment, objects, releases, record, rows } = planRemoval(present, deletesJobs);
  showPlan(cluster, rows, deployment ? [] : ["No operator is installed here."]);
  if (flags.dryRun) return 0;
  if (!flags.yes && !(await confirm("Go on?"))) return 1;
  say("");

  const areJobsGone = async (): Promise<boolean> =>
    (await effects.countJobs(client)).count === 0 && (await effects.busyNamespaces(client)).length === 0;
  if (deletesJobs && present.jobs.count > 0) {
    say("Deleting the applications");
    await effects.deleteJobs(client);
    // While the operator is there, which alone can stop a job under another manager.
    if (deployment?.status?.availableReplicas) await until(areJobsGone, timeout);
  }
  if (deployment) {
    say("Stopping the operator");
    // Without these it leaves the finalizers to us, who can see other installs and warn the user.
    await effects.deleteObjects(client, objects.filter(isForRemoval));
    await effects.stopOperator(client, deployment, timeout);
  }
  for (const warning of releases ? await releaseFinalizers(client) : []) say(`warning: ${warning}`);
  if (record) await effects.writeRecordText(client, record);
  // Again, as a job may have come meanwhile.
  await effects.deleteObjects(client, planRemoval(await observe(cluster), deletesJobs).objects);
  if (deletesJobs && !(await effects.deleteCrds(client, timeout)))
    throw new SetupError(
      "Firesteel is removed, but its CRDs wait for objects that another controller's finalizer holds",
    );

  say(`Firesteel is removed.${deletesJobs ? "" : " --delete-applications removes what was kept."}`);
  if (deployment)
    say(
      `Its namespace stays, in case it holds things of yours: kubectl delete namespace ${deployment.metadata.namespace}`,
    );
  return 0;
}
