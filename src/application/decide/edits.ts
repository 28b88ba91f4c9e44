// Whether an edit changes a job's pods. A change of defaults or of the release is no edit, and must not pass for one.
import type { Application } from "../../api/application.ts";
import { LABEL } from "../../api/names.ts";
import type { Attempt, Series } from "../../api/status-schema.ts";
import { parseSpec } from "../../input/parse.ts";
import { K8S } from "../../spark/conf/conf.ts";
import { DYNAMIC } from "../../spark/conf/fields.ts";
import type { PropertiesFile } from "../../spark/conf/properties-files.ts";
import type { SubmitRequest } from "../../spark/model/job.ts";
import type { Submission } from "../../spark/objects/objects.ts";
import { PROPERTIES_KEY, TEMPLATE_KEY } from "../../spark/pod/config-and-secrets.ts";
import { buildSubmission, TRIAL } from "../../spark/submission.ts";
import { fieldsOf, isMap, isSameJson } from "../../text/json.ts";
import type { Settings } from "./facts.ts";
import { hashJson, hashSpec, unhashedValuesOf, withUnhashedValues } from "./spec-hash.ts";
import type { Progress } from "./status.ts";

/** Spark does the same without them. */
const SPARKS_DEFAULTS = new Set([
  `${DYNAMIC}.enabled=false`,
  `${K8S}.container.image.pullPolicy=IfNotPresent`,
  `${K8S}.executor.deleteOnTermination=true`,
]);
/** Kubernetes does the same without them, if they are empty. That is not so for every object, such as a selector. */
const SAME_WHEN_EMPTY = new Set(["affinity", "dnsConfig", "lifecycle", "securityContext"]);

type Ids = Pick<SubmitRequest, "submissionId" | "submitTimeMs">;

function hashSubmission({ metadata }: Application, submission: Submission): string {
  const { pod, executorTemplate, prerequisites, options } = submission;
  const properties = options.conf.under("").map((property) => property.join("="));
  // A server also reads its image's defaults, which even Spark's own values outrank.
  const isServer = metadata.labels?.[LABEL.connectName] !== undefined;
  const stated = properties.filter((property) => isServer || !SPARKS_DEFAULTS.has(property)).sort();
  // Both are hashed as data instead, in which order does not count.
  const isText = (name: string): boolean => name === PROPERTIES_KEY || name === TEMPLATE_KEY;
  const isEmpty = (name: string, value: unknown): boolean =>
    SAME_WHEN_EMPTY.has(name) && isMap(value) && Object.keys(value).length === 0;
  return hashJson(
    [pod, executorTemplate, prerequisites, stated],
    (name, value) => isText(name) || isEmpty(name, value),
  );
}

/** Of all that an attempt would create. Undefined if it would be refused. */
function hashPods(app: Application, settings: Settings, ids: Ids, own: PropertiesFile[] = []): string | undefined {
  const spec = parseSpec(app.spec);
  if (!spec.ok) return undefined;
  const files = [...settings.defaultProperties, ...own];
  const built = buildSubmission({ ...ids, app: app.metadata, spec: spec.value, files, platform: settings.platform });
  return built.ok ? hashSubmission(app, built.value) : undefined;
}

function hasFiles({ spec }: Application): boolean {
  return Boolean(fieldsOf(spec)["sparkConfigMap"]) || isMap(fieldsOf(spec)["propertiesFile"]);
}

/** What a series keeps of its spec, to check the next edit by. */
export function describeSpec({ metadata, spec }: Application): Series {
  return { generation: metadata.generation, specHash: hashSpec(spec), unhashedValues: unhashedValuesOf(spec) };
}

/** Unknown where files have a say, which are read only at the launch. `built` spares building that attempt again. */
export function podsHashOf(
  app: Application,
  settings: Settings,
  attempt: Attempt,
  built?: Submission,
): string | undefined {
  if (built) return hashSubmission(app, built);
  const ids = { submissionId: attempt.submissionID, submitTimeMs: Date.parse(attempt.startTime) };
  return hasFiles(app) ? undefined : hashPods(app, settings, ids);
}

/**
 * The series, once the spec as it is now has been accepted without a restart.
 * One that lacks the unhashed values gets them only where they may outrank a default, as that costs a write.
 */
export function withAcceptedSpec(series: Series, app: Application, { defaultProperties }: Settings): Series {
  const { generation } = app.metadata;
  const needsValues = series.unhashedValues !== undefined || defaultProperties.length > 0 || hasFiles(app);
  const noted = needsValues ? { ...series, unhashedValues: unhashedValuesOf(app.spec) } : series;
  return generation === series.generation
    ? noted
    : { ...noted, generation, specHash: hashSpec(app.spec), refusedGeneration: undefined };
}

/** For a valid spec of a later generation than the series'. `files` are those that it names, if they have been read. */
export function weighEdit(
  app: Application,
  { series: { specHash, unhashedValues, podsHash }, attempts }: Progress,
  settings: Settings,
  files: PropertiesFile[] | undefined,
): "changesPods" | "changesNothing" | "needsFiles" {
  if (hashSpec(app.spec) === specHash) {
    if (unhashedValues === undefined || isSameJson(unhashedValues, unhashedValuesOf(app.spec))) return "changesNothing";
    if (files === undefined && hasFiles(app)) return "needsFiles";
    // Both specs are built by this release under today's defaults, so only the edit can set them apart.
    const [before, after] = [unhashedValues, unhashedValuesOf(app.spec)].map((values) =>
      hashPods({ ...app, spec: { ...withUnhashedValues(app.spec, values), type: "Scala" } }, settings, TRIAL, files),
    );
    if (before === after) return "changesNothing";
  }
  // The spec has changed, but it may describe the very pods that the latest attempt has.
  const attempt = attempts.at(-1);
  return attempt && podsHash && podsHash === podsHashOf(app, settings, attempt) ? "changesNothing" : "changesPods";
}
