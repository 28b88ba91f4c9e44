// What the spec says that a running driver should have.
import { LABEL } from "../../api/names.ts";
import { parseSpec } from "../../input/parse.ts";
import { catchRefusal } from "../../input/problem.ts";
import { DYNAMIC } from "../../spark/conf/fields.ts";
import { referencedFiles } from "../../spark/conf/properties-files.ts";
import type { Job } from "../../spark/model/job.ts";
import { resolveOptions } from "../../spark/options/options.ts";
import { TRIAL } from "../../spark/submission.ts";
import { PerSpec } from "../view/per-spec.ts";
import type { Situation } from "./situation.ts";

const INSTANCES = "spark.executor.instances";

export interface Demand {
  /** The executor pods that it starts with, and the fewest that it keeps. Zero where that is not known. */
  initial: number;
  least: number;
  /** It resolves Maven coordinates before the program starts. */
  hasPackages: boolean;
  isStream: boolean;
}

const UNKNOWN: Demand = { initial: 0, least: 0, hasPackages: false, isStream: false };

function countExecutors({ conf, spec, master }: Job): Pick<Demand, "initial" | "least"> {
  const count = (key: string): number => conf.integer(key, 0) ?? 0;
  // A properties file, which is not read here, may replace the default.
  const isStated = spec.executor.instances ?? spec.sparkConf?.[INSTANCES] ?? spec.totalExecutorCores;
  const instances = isStated || referencedFiles(spec).length === 0 ? count(INSTANCES) : 0;
  const dynamic = [DYNAMIC, "spark.streaming.dynamicAllocation"].find((prefix) => conf.boolean(`${prefix}.enabled`));
  if (master.kind !== "kubernetes") return { initial: 0, least: 0 };
  if (dynamic === undefined) return { initial: instances, least: instances };
  const least = count(`${dynamic}.minExecutors`);
  return { initial: Math.max(least, instances, count(`${dynamic}.initialExecutors`)), least };
}

function readDemand({ app, settings }: Situation): Demand {
  const spec = parseSpec(app.spec);
  if (!spec.ok) return UNKNOWN;
  const demand = catchRefusal(() => {
    const job = resolveOptions({ app: app.metadata, spec: spec.value, files: settings.defaultProperties, ...TRIAL });
    // The spec's own: the operator's defaults are for batch jobs too.
    const isStream = Object.keys(spec.value.sparkConf ?? {}).some((key) => key.startsWith("spark.sql.streaming."));
    const hasPackages = job.conf.list("spark.jars.packages").length > 0;
    return { ok: true, value: { hasPackages, isStream, ...countExecutors(job) } };
  });
  return demand.ok ? demand.value : UNKNOWN;
}

const demands = new PerSpec<Demand>();

export function demandOf(situation: Situation): Demand {
  return demands.get(situation.app, () => readDemand(situation));
}

/** A Connect server's queries are its clients', who hear of their end themselves. */
export function ownsItsQueries({ app }: Situation): boolean {
  return app.metadata.labels?.[LABEL.connectName] === undefined;
}
