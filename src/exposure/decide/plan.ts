import { type Application, stateOf } from "../../api/application.ts";
import { parseWith } from "../../input/parse.ts";
import { catchRefusal, type Parsed } from "../../input/problem.ts";
import type { Pod } from "../../kube/model/objects.ts";
import type { Wanted } from "../../kube/model/owned.ts";
import { hasStarted } from "../../kube/model/pod-state.ts";
import type { Platform } from "../../spark/model/platform.ts";
import type { Found } from "./found.ts";
import { exposureSchema, wantedObjects } from "./objects.ts";

/** Its driver runs, and status has yet to say so. */
export function hasJustStarted(app: Application, pods: Pod[]): boolean {
  const uid = stateOf(app) === "SUBMITTED" && app.status?.attempts?.at(-1)?.podUID;
  return pods.some((pod) => pod.metadata.uid === uid && hasStarted(pod));
}

export function isSame(a: Wanted | Found, b: Wanted | Found): boolean {
  return a.resource === b.resource && a.metadata.name === b.metadata.name;
}

/** Not ok for a spec that is being refused: status says so, and what exists stays as it is. */
export function planExposure(
  app: Application,
  pods: Pod[],
  platform: Platform,
): Parsed<{ wanted: Wanted[]; failures: string[] }> {
  const isLive = ["SUBMITTED", "RUNNING"].includes(stateOf(app) ?? "");
  if (app.metadata.deletionTimestamp || !isLive) return { ok: true, value: { wanted: [], failures: [] } };
  const spec = parseWith(exposureSchema, app.spec, "spec");
  if (!spec.ok) return spec;
  const lacksBudget = spec.value.driverPodDisruptionBudget && !platform.enableDriverPdb;
  const failures = lacksBudget ? ["The driver has no disruption budget: this operator has them turned off"] : [];
  return catchRefusal(() => ({
    wanted: wantedObjects(app, spec.value, platform, hasJustStarted(app, pods)),
    failures,
  }));
}

/** The driver has just started, and not all that exposes it is there yet. */
export function isUiComing(app: Application, pods: Pod[], found: Found[], platform: Platform): boolean {
  const plan = hasJustStarted(app, pods) ? planExposure(app, pods, platform) : undefined;
  return plan?.ok === true && plan.value.wanted.some((object) => !found.some((each) => isSame(each, object)));
}
