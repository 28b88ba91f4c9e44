// Finds the operator that serves a namespace: by its Deployment, or else by whether anything answers.
import { randomBytes } from "node:crypto";
import type { Application } from "../../api/application.ts";
import { API_VERSION, KIND } from "../../api/names.ts";
import type { KubeClient } from "../../kube/client.ts";
import { unless } from "../../kube/errors.ts";
import type { List } from "../../kube/model/objects.ts";
import { applicationPath, pathOf } from "../../kube/model/paths.ts";
import { TRIAL_NAME } from "../decide/default-job.ts";
import { describeRights, OPERATOR_RIGHTS } from "../decide/check-account.ts";
import type { Operators } from "../decide/check-operator.ts";
import type { Deployment } from "../decide/model.ts";
import { SPARK_IMAGE } from "../decide/names.ts";
import { servesByName } from "../decide/operators.ts";
import { rolloutOf } from "../decide/rollout.ts";
import { latestPodsOf } from "./lookup.ts";
import { until } from "./poll.ts";
import { lackingRights } from "./rights.ts";

const ANSWER_SECONDS = 5;
const STOP_SIGNALS = ["SIGINT", "SIGTERM"];

async function serves(client: KubeClient, deployment: Deployment, namespace: string): Promise<boolean> {
  const byName = servesByName(deployment, namespace);
  if (typeof byName !== "string") return byName === true;
  const query = { labelSelector: byName, fieldSelector: `metadata.name=${namespace}` };
  return Boolean((await unless([403], client.get<List<unknown>>(pathOf("v1", "namespaces"), query)))?.items.length);
}

/** A suspended application gets a status and no pod. Undefined if it could not be made. */
async function probe(client: KubeClient, namespace: string): Promise<boolean | undefined> {
  const name = `${TRIAL_NAME}-${randomBytes(3).toString("hex")}`;
  const spec = { type: "Python", image: SPARK_IMAGE, mainApplicationFile: "local:///none.py", suspend: true };
  const path = applicationPath(namespace, name);
  // Ctrl-C must not leave it behind.
  let signal: string | undefined;
  const note = (received: string): void => void (signal = received);
  for (const each of STOP_SIGNALS) process.on(each, note);
  try {
    const made = client.create(applicationPath(namespace), {
      apiVersion: API_VERSION,
      kind: KIND,
      metadata: { name },
      spec,
    });
    if (!(await unless([400, 403, 404, 422, 500], made))) return undefined;
    const isAnswered = async (): Promise<boolean> =>
      signal !== undefined || ((await client.get<Application>(path)).status?.observedGeneration ?? 0) > 0;
    return await until(isAnswered, ANSWER_SECONDS).finally(() => unless([403, 404], client.delete(path)));
  } finally {
    for (const each of STOP_SIGNALS) process.off(each, note);
    if (signal) process.kill(process.pid, signal);
  }
}

/** `mayProbe`: the CRD is ours, so that it keeps `suspend`, and no other operator is known to run. */
export async function findOperator(
  client: KubeClient,
  all: Deployment[] | undefined,
  namespace: string,
  mayProbe: boolean,
): Promise<Operators> {
  const matches = await Promise.all((all ?? []).map((each) => serves(client, each, namespace)));
  const serving = (all ?? [])
    .filter((_, at) => matches[at])
    .sort((a, b) => (b.spec.replicas ?? 1) - (a.spec.replicas ?? 1));
  const [operator] = serving;
  if (!operator) return { all, serving, lacks: [], hasAnswered: mayProbe ? await probe(client, namespace) : undefined };
  const account = {
    namespace: operator.metadata.namespace,
    name: operator.spec.template.spec.serviceAccountName ?? "default",
  };
  const lacks = describeRights((await lackingRights(client, account, namespace, OPERATOR_RIGHTS)) ?? []);
  const pods = await unless([403], latestPodsOf(client, operator));
  return { all, serving, lacks, obstacle: rolloutOf(operator, pods ?? []).obstacle };
}
