import { wantedObjects } from "../../src/exposure/decide/objects.ts";
import { describeProblem } from "../../src/input/problem.ts";
import { resolveJob } from "../../src/job/resolve.ts";
import { parseProperties } from "../../src/spark/conf/properties.ts";
import { isForeseen } from "../../src/spark/foreseen/foresee.ts";
import { DEFAULT_PLATFORM } from "../../src/spark/model/platform.ts";
import { merge, MINIMAL } from "./specs.ts";

function build(
  changes,
  {
    name = "app",
    labels = {},
    files = {},
    hasUnreadFiles = false,
    platform = undefined as any,
    submissionId = "11111111-2222-3333-4444-555555555555",
  } = {},
) {
  const parsed = Object.entries<string>(files).map(([source, text]) => ({
    source,
    lines: parseProperties(text, source),
  }));
  return resolveJob(
    { metadata: { name, namespace: "jobs", uid: "uid", labels }, spec: merge(MINIMAL, changes) },
    { defaultProperties: parsed, isIncomplete: hasUnreadFiles, platform },
    { submissionId, submitTimeMs: 0 },
  );
}

/** The objects for a minimal application with these changes, as they go over the wire. */
export function submit(changes = {}, options?) {
  const result = build(changes, options);
  if (!result.ok) throw new Error(result.findings.map(describeProblem).join("\n"));
  const { pod, prerequisites, executorTemplate } = JSON.parse(JSON.stringify({ ...result.submission, job: undefined }));
  const lines = parseProperties(prerequisites[0].data["spark.properties"], "");
  return {
    pod,
    prerequisites,
    driver: pod.spec.containers[0],
    template: executorTemplate,
    executor: executorTemplate?.spec.containers[0],
    conf: Object.fromEntries(lines.map(({ key, value }) => [key, value])),
    warnings: result.findings.map(describeProblem),
    foreseen: result.findings.filter(isForeseen),
  };
}

/** The Services, routes and budget of an application in that state. */
export function exposedBy(spec, platform = {}, state = "RUNNING"): any[] {
  const status = {
    applicationState: { state },
    attempts: [{ podUID: "p", podName: "app-driver", submissionID: "1-2" }],
  };
  return wantedObjects({ metadata: { name: "app", namespace: "jobs", uid: "u" }, status } as any, spec, {
    ...DEFAULT_PLATFORM,
    ...platform,
  });
}
