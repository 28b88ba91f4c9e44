// Whether an edit changes a job's pods. A change of defaults or of the release is no edit, and must not pass for one.
import type { Application } from "../../api/application.ts";
import type { Attempt, Series } from "../../api/status-schema.ts";
import { type AttemptInput, type ResolvedJob, resolveJob } from "../../job/resolve.ts";
import { hashSpec, unhashedValuesOf, withUnhashedValues } from "../../job/spec-hash.ts";
import type { PropertiesFile } from "../../spark/conf/properties-files.ts";
import { fieldsOf, isMap, isSameJson } from "../../text/json.ts";
import type { Settings } from "./facts.ts";
import type { Progress } from "./status.ts";

/** Undefined if the job is refused, or names files that have not been read. */
function hashOf(job: ResolvedJob): string | undefined {
  return job.ok ? job.restartHash() : undefined;
}

function hasFiles({ spec }: Application): boolean {
  return Boolean(fieldsOf(spec)["sparkConfigMap"]) || isMap(fieldsOf(spec)["propertiesFile"]);
}

/** What a series keeps of its spec, to check the next edit by. */
export function describeSpec({ metadata, spec }: Application): Series {
  return { generation: metadata.generation, specHash: hashSpec(spec), unhashedValues: unhashedValuesOf(spec) };
}

export function podsHashOf(
  app: Application,
  settings: Settings,
  attempt: Attempt,
  known?: ResolvedJob,
): string | undefined {
  return hashOf(known ?? resolveJob(app, settings, idsOf(attempt)));
}

export function idsOf({ submissionID, startTime }: Attempt): AttemptInput {
  return { submissionId: submissionID, submitTimeMs: Date.parse(startTime) };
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
      hashOf(
        resolveJob(
          { ...app, spec: { ...withUnhashedValues(app.spec, values), type: "Scala" } },
          { ...settings, files },
        ),
      ),
    );
    if (before === after) return "changesNothing";
  }
  // The spec has changed, but it may describe the very pods that the latest attempt has.
  const attempt = attempts.at(-1);
  return attempt && podsHash && podsHash === podsHashOf(app, settings, attempt) ? "changesNothing" : "changesPods";
}
