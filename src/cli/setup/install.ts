// `firesteel install`
import manifest from "../../../package.json" with { type: "json" };
import { writeManifest } from "../../input/yaml-writer.ts";
import { hasStatus, SetupError } from "../../kube/errors.ts";
import { helmReleaseOf, type Named, titleOf } from "../../setup/decide/model.ts";
import { isDeployment, namespaceObject, type Objects, objectsOf, withoutForeign } from "../../setup/decide/objects.ts";
import { describeInstall } from "../../setup/decide/plan.ts";
import {
  type Before,
  type Choices,
  chooseSettings,
  explainSettings,
  type Settings,
  whyNotInstall,
} from "../../setup/decide/settings.ts";
import { checkCluster } from "../../setup/effects/check.ts";
import * as effects from "../../setup/effects/install.ts";
import { ownProgram } from "../../setup/effects/own-program.ts";
import { formatDuration } from "../../time/duration.ts";
import { describeFindings } from "./check.ts";
import { type Cluster, type ClusterFlags, withCluster } from "../common/cluster.ts";
import { confirm, showPlan } from "./confirm.ts";
import { say } from "../common/terminal.ts";

export interface InstallFlags extends Omit<Choices, "version" | "ownNamespace">, ClusterFlags {
  yes?: boolean;
  dryRun?: boolean;
  offline?: boolean;
  timeout: number;
}

function print(namespaces: string[], { crds, forJobs, operator }: Objects): number {
  const all = [...namespaces.map(namespaceObject), ...crds, ...forJobs, ...operator];
  process.stdout.write(all.map((object) => writeManifest(object)).join("---\n"));
  return 0;
}

async function observe({ client }: Cluster): Promise<Before> {
  try {
    return await effects.readCluster(client);
  } catch (error) {
    if (!hasStatus(error, 403)) throw error;
    throw new SetupError(`An install takes the rights of the cluster's administrator: ${error.message}`);
  }
}

function refuseHelmsObjects(objects: Named[]): void {
  for (const object of objects) {
    const release = helmReleaseOf(object.metadata);
    if (release)
      throw new SetupError(`${titleOf(object)} belongs to the Helm release ${release.namespace}/${release.name}`);
  }
}

async function rollOut({ client }: Cluster, namespaces: string[], objects: Objects, timeout: number): Promise<void> {
  const startMs = Date.now();
  const told = new Set<string>();
  const tell = (news: string, topic = news): void => {
    if (!told.has(topic)) say(`[${formatDuration(Date.now() - startMs)}] ${news}`);
    told.add(topic);
  };
  await effects.apply(client, [...namespaces.map(namespaceObject), ...objects.crds]);
  await effects.awaitCrds(client, timeout);
  tell("The CRDs are served");
  await effects.apply(client, [...objects.forJobs, ...objects.operator]);
  for (const deployment of objects.operator.filter(isDeployment)) {
    const { state, progress, obstacle } = await effects.awaitRollout(client, deployment, timeout, (rollout) => {
      tell(`Operator: ${rollout.progress}`);
      if (rollout.state === "underway" && rollout.obstacle)
        tell(`Waiting, as ${rollout.obstacle}`, rollout.obstacle.split(":")[0]);
    });
    if (state === "done") continue;
    const what = state === "failed" ? "does not start" : `is not ready after ${timeout} s`;
    throw new SetupError(
      `The operator ${what}, as ${obstacle ?? `only ${progress}`}\nMend that and run this again; --node-image or --image names another image. `,
    );
  }
}

async function sayWhatIsNext({ client, namespace: own }: Cluster, { account }: Settings): Promise<void> {
  const namespace = account.namespaces.includes(own) ? own : account.namespaces[0];
  if (namespace === undefined) return say("Firesteel is ready. Give --job-namespace to make the jobs' account.");
  const findings = await checkCluster(client, { namespace, version: manifest.version });
  // The schemas that the API server publishes may lag behind the CRDs that were just applied.
  const faults = findings.filter(({ path, remedy }) => remedy && path !== "CRDs");
  if (faults.length > 0) say(`\nFor jobs in ${namespace}:\n${describeFindings(faults)}\n`);
  const isBlocked = faults.some(({ level }) => level === "error");
  const next = `${isBlocked ? "Mend that, then run: firesteel check" : "Next: firesteel submit"}${namespace === own ? "" : ` -n ${namespace}`}`;
  say(`Firesteel is ready. ${next}${isBlocked ? "" : " job.py"}`);
}

function settingsOrRefusal(choices: Choices, before: Before): Settings {
  const refusal = whyNotInstall(choices, before);
  if (refusal) throw new SetupError(refusal);
  return chooseSettings(choices, before);
}

async function installOn(cluster: Cluster, flags: InstallFlags): Promise<number> {
  const { client } = cluster;
  const before = await observe(cluster);
  const choices = { ...flags, version: manifest.version, ownNamespace: cluster.namespace };
  const settings = settingsOrRefusal(choices, before);
  const program = settings.carriesProgram ? ownProgram() : undefined;
  const wanted = objectsOf(settings, program);
  refuseHelmsObjects(await effects.foreignAmong(client, wanted.operator));
  const foreign = await effects.foreignAmong(client, wanted.forJobs);
  const objects = { ...wanted, forJobs: withoutForeign(wanted.forJobs, foreign) };
  const newNamespaces = await effects.missingNamespaces(client, [settings.namespace, ...settings.account.namespaces]);

  const rows = describeInstall(settings, before, { newNamespaces, foreign });
  showPlan(cluster, rows, explainSettings(choices, before));
  if (flags.dryRun) return print(newNamespaces, objects);
  // These take the most rights, and a refusal of one of them is best met before anything has changed.
  const roles = objects.operator.filter(({ kind }) => kind === "ClusterRole");
  await effects.apply(client, [...objects.crds, ...roles], { isDryRun: true });
  if (!flags.yes && !(await confirm(before.deployment ? "Upgrade it?" : "Install it?"))) return 1;
  say("");
  await rollOut(cluster, newNamespaces, objects, flags.timeout);
  await effects.keepOnlyProgram(client, settings.namespace, program?.digest);
  await sayWhatIsNext(cluster, settings);
  return 0;
}

export async function install(flags: InstallFlags): Promise<number> {
  // Here the flag is the operator's namespace, and the context's is the jobs'.
  if (!flags.offline) return withCluster({ ...flags, namespace: undefined }, (cluster) => installOn(cluster, flags));
  const settings = settingsOrRefusal({ ...flags, version: manifest.version, ownNamespace: "default" }, {});
  const namespaces = [settings.namespace, ...settings.account.namespaces.filter((name) => name !== "default")];
  return print(namespaces, objectsOf(settings, settings.carriesProgram ? ownProgram() : undefined));
}
