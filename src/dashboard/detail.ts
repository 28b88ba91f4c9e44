// One application, as its page shows it.
import type { Application } from "../api/application.ts";
import type { Attempt } from "../api/status-schema.ts";
import { summarize } from "../application/view/summary.ts";
import { findSecrets } from "../diagnosis/secret-references.ts";
import type { Pod } from "../kube/model/objects.ts";
import { hasEnded, hasStarted, isDriver, terminationOf } from "../kube/model/pod-state.ts";
import { parseProperties } from "../spark/conf/properties.ts";
import { textOf, valueAt } from "../text/json.ts";
import { MASK, masking } from "../text/secrets.ts";
import type { Detail, Property } from "./wire.ts";

function keptLogsOf(
  { number: attempt, outcome, runningTime, failedExecutors }: Attempt,
  hasDriver: boolean,
): Detail["keptLogs"] {
  return [
    ...(outcome === "Failed" && runningTime && !hasDriver ? [{ attempt, role: "driver" }] : []),
    ...(failedExecutors ? [{ attempt, role: "executor" }] : []),
  ];
}

/** `pods` are those of the latest attempt. */
export function toDetail(app: Application, pods: Pod[]): Detail {
  const { spec, status } = app;
  const field = (name: string): string | undefined => textOf(valueAt(spec, name));
  const facts = {
    Program: field("mainApplicationFile"),
    Class: field("mainClass"),
    Image: field("image"),
    Master: `${field("master") ?? "Kubernetes"}, ${field("mode")} mode`,
    "Spark id": status?.sparkApplicationId,
    "External id": status?.externalId,
    Address: status?.trackingUrl ?? status?.driverInfo?.webUIIngressAddress,
  };
  const byName = new Map(pods.map((pod) => [pod.metadata.name, pod]));
  const executors = Object.entries(status?.executorState ?? {}).map(([name, state]) => {
    const pod = byName.get(name);
    const timeOf = (text = ""): number | undefined => Date.parse(text) || undefined;
    const endMs = timeOf(pod && terminationOf(pod)?.finishedAt);
    return { name, state, startMs: timeOf(pod?.metadata.creationTimestamp), endMs };
  });
  const inOrder = (a: string, b: string): number => a.localeCompare(b, "en", { numeric: true });
  const namesOf = (some: Pod[]): string[] =>
    some
      .filter((pod) => hasStarted(pod) || hasEnded(pod))
      .map(({ metadata }) => metadata.name)
      .sort(inOrder);
  const [mask, latest] = [masking([]), status?.attempts?.at(-1)];
  return {
    summary: summarize(app),
    diagnosis: status?.diagnosis,
    facts: Object.entries(facts).flatMap(([title, value]): Property[] => (value ? [[title, mask(value)]] : [])),
    attempts: status?.attempts ?? [],
    executors: executors.sort((a, b) => inOrder(a.name, b.name)),
    pods: [...namesOf(pods.filter(isDriver)), ...namesOf(pods.filter((pod) => !isDriver(pod)))],
    keptLogs: (status?.attempts ?? [])
      .toReversed()
      .flatMap((attempt) => keptLogsOf(attempt, attempt === latest && pods.some(isDriver))),
    hasSparkUi: latest?.outcome
      ? Boolean(latest.history && latest.runningTime)
      : status?.applicationState.state === "RUNNING" && !latest?.remote,
  };
}

export function readProperties(text: string): Property[] {
  return parseProperties(text, "spark.properties").map(({ key, value }) => [key, value]);
}

/** A dashboard is often on a shared screen. */
export function masked(properties: Property[]): Property[] {
  const found = findSecrets({}, properties);
  const mask = masking([...found.values]);
  return properties.map(([key, value]) => [
    key,
    found.values.has(value) && !/^(true|false|)$/.test(value) ? MASK : mask(value),
  ]);
}
