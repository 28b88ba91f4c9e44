// What is said of a manifest or a command line before it runs.
import { parse } from "yaml";
import { checkManifest } from "../../src/cli/render/check-manifest.ts";
import { describeProblem, errorsOf, Refusal, warningsIn } from "../../src/input/problem.ts";
import { checkPlan } from "../../src/submit/check-plan.ts";
import { parseCommandLine } from "../../src/submit/command-line.ts";
import { planSubmission } from "../../src/submit/to-manifest.ts";
import { merge, MINIMAL } from "./specs.ts";

export const PYTHON = { type: "Python", mainClass: undefined, mainApplicationFile: "local:///opt/app/main.py" };

const fromYaml = (changes) => (typeof changes === "string" ? parse(changes) : changes);

function saidOf(kind, version, spec) {
  const manifest = { apiVersion: `sparkoperator.k8s.io/${version}`, kind, metadata: { name: "app" }, spec };
  const checked = checkManifest(manifest, {
    namespace: "jobs",
    defaultProperties: [],
    findConfigMap: () => undefined,
  });
  const [errors, warnings] = [errorsOf(checked), warningsIn(checked)];
  return [
    ...errors.map((each) => `error: ${describeProblem(each)}`),
    ...warnings.map((each) => `warning: ${describeProblem(each)}`),
  ];
}

/** Each change is an object, or YAML. */
const specWith = (changes, base: object = MINIMAL) => changes.map(fromYaml).reduce(merge, base);

export const ofApplication = (...changes) => saidOf("SparkApplication", "v1beta2", specWith(changes));

export const ofSchedule = (...changes) =>
  saidOf("ScheduledSparkApplication", "v1beta2", { schedule: "@daily", template: specWith(changes) });

export const ofServer = (...changes) =>
  saidOf(
    "SparkConnect",
    "v1alpha1",
    specWith(changes, { sparkVersion: "4.3.0", image: "apache/spark:4.3.0", server: {}, executor: {} }),
  );

/** On a machine that has only these files. */
export function planOf(words, files = {}) {
  const read = (path) => Buffer.from(files[path]);
  const inspect = (path) => (path in files ? { isDirectory: false, bytes: read(path).length } : undefined);
  const machine = { env: {}, cwd: "/home/user", hosts: () => [], list: () => [], inspect, read };
  return planSubmission(parseCommandLine(["--image=apache/spark:4.3.0", ...words]), machine);
}

export function ofCommand(words, files = {}) {
  try {
    const plan = planOf(words, files);
    const warnings = checkPlan(plan).map((each) => `warning: ${describeProblem(each)}`);
    return [...plan.notes.map((note) => `note: ${note}`), ...warnings];
  } catch (error) {
    if (error instanceof Refusal) return [`error: ${error.message}`];
    throw error;
  }
}
