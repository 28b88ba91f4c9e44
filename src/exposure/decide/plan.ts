import { type Application, stateOf } from "../../api/application.ts";
import { parseWith } from "../../input/parse.ts";
import { catchRefusal, type Parsed } from "../../input/problem.ts";
import type { Wanted } from "../../kube/model/owned.ts";
import type { Platform } from "../../spark/model/platform.ts";
import { exposureSchema, wantedObjects } from "./objects.ts";

/** Not ok for a spec that is being refused: status says so, and what exists stays as it is. */
export function planExposure(app: Application, platform: Platform): Parsed<{ wanted: Wanted[]; failures: string[] }> {
  const isLive = ["SUBMITTED", "RUNNING"].includes(stateOf(app) ?? "");
  if (app.metadata.deletionTimestamp || !isLive) return { ok: true, value: { wanted: [], failures: [] } };
  const spec = parseWith(exposureSchema, app.spec, "spec");
  if (!spec.ok) return spec;
  const lacksBudget = spec.value.driverPodDisruptionBudget && !platform.enableDriverPdb;
  const failures = lacksBudget ? ["The driver has no disruption budget: this operator has them turned off"] : [];
  return catchRefusal(() => ({ ok: true, value: { wanted: wantedObjects(app, spec.value, platform), failures } }));
}
