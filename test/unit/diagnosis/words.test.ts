// A remedy names only what its reader has: fields of the resource that they wrote, or options of the command.
import { describe, expect, test } from "vitest";
import { driverSchema, executorSchema } from "../../../src/api/role-schema.ts";
import { specSchema } from "../../../src/api/spec-schema.ts";
import { planServer } from "../../../src/connect/decide/objects.ts";
import { inAuthorsWords } from "../../../src/diagnosis/words/author.ts";
import { forTerminal } from "../../../src/diagnosis/words/terminal.ts";
import { NAMES } from "../../../src/submit/option-names.ts";
import { AUTHORS, definitions, FIELD, found, isIn, OWN, word } from "./authors.ts";
import { ALL_REMEDIES } from "./remedies.ts";

const wordedFor = (author) => ALL_REMEDIES.map((remedy) => word(remedy, AUTHORS[author]));

test("the remedies are found, also those that no table holds", () => {
  expect(ALL_REMEDIES.length).toBeGreaterThan(150);
  expect(ALL_REMEDIES).toContainEqual(expect.stringContaining("spec.driverPodDisruptionBudget"));
  expect(isIn(definitions.SparkApplication, "spec.driver.podSecurityContext.fsGroup")).toBe(true);
  expect(isIn(definitions.SparkApplication, "spec.driver.podSecurityContext.fsGroups")).toBe(false);
});

test.for(["SparkApplication", "ScheduledSparkApplication", "SparkConnect"])(
  "every field in a remedy is in the schema of a %s",
  (kind) => {
    const fields = found(wordedFor(kind), FIELD);
    expect(fields.length).toBeGreaterThan(30);
    expect(fields.filter((field) => !isIn(definitions[kind], field))).toEqual([]);
  },
);

test("a SparkConnect takes every property that a remedy puts into its sparkConf", () => {
  const keys = found(wordedFor("SparkConnect"), /spec\.sparkConf\["([^"]+)"\]/g);
  const values = { deleteOnTermination: "false", pullPolicy: "Never", packages: "a:b:1" };
  const usual = (key) => (/jars|[fF]iles|archives/.test(key) ? "local:///a.zip" : "1");
  const login = { "spark.kerberos.principal": "a", "spark.kerberos.keytab": "local:///a" };
  const sparkConfWith = (key) => (key in login ? login : { [key]: values[key.split(".").at(-1)] ?? usual(key) });
  const refusalsOf = (key) => {
    const spec = { sparkVersion: "4.3.0", image: "spark", server: {}, executor: {}, sparkConf: sparkConfWith(key) };
    const planned = planServer({ metadata: { ...OWN, uid: "u" }, spec } as any, { defaultProperties: [] } as any);
    return planned.ok ? [] : planned.problems;
  };
  expect(refusalsOf("spark.master")).not.toEqual([]);
  expect(keys.length).toBeGreaterThan(10);
  expect(keys.flatMap(refusalsOf)).toEqual([]);
});

describe("after submit", () => {
  const remedies = wordedFor("submit").filter((remedy) => !remedy.includes("--dry-run prints"));

  test("no remedy names a field or a manifest", () =>
    expect(remedies.filter((remedy) => /(?<![\w.])spec\.\w|manifest|firesteel\.dev\/rerun/.test(remedy))).toEqual([]));

  test("every option is one of the command's", () => {
    const before = found(ALL_REMEDIES, /--[a-z-]+/g);
    const options = found(remedies, /--[a-z-]+/g).filter((option) => !before.includes(option));
    expect(options).toContain("--py-files");
    expect(options.filter((option) => !NAMES.includes(option))).toEqual([]);
  });

  test("every field of a pod template is one of a pod's", () => {
    const places = found(remedies, /(\S+) of (?:a|the \w+'s) pod template/g);
    expect(places).toContain("tolerations");
    const isOfPod = (place) => isIn(definitions.SparkApplication, `spec.driver.template.spec.${place}`);
    expect(places.filter((place) => !isOfPod(place))).toEqual([]);
  });
});

test("no remedy names a field without its path, which could not be put into other words", () => {
  const names = [specSchema, driverSchema, executorSchema].flatMap(({ shape }) => Object.keys(shape));
  // A container has one of this name too.
  const ours = names.filter((name) => /[A-Z]/.test(name) && name !== "restartPolicy");
  expect(found(ALL_REMEDIES, new RegExp(String.raw`(?<![\w.])(?:${ours.join("|")})\b`, "g"))).toEqual([]);
});

test.for(Object.keys(AUTHORS))("status that is read back and written again stays as it is, for %s", (author) => {
  const once = wordedFor(author).filter(Boolean);
  expect(once.map((remedy) => word(remedy, AUTHORS[author]))).toEqual(once);
});

const MODULE = "Install it into spec.image, or list it in spec.deps.pyFiles.";
const RERUN = "To run it again, give the annotation firesteel.dev/rerun a new value.";

// prettier-ignore
test.for([
  ["SparkApplication", MODULE, MODULE],
  ["submit", MODULE, "Install it into --image, or list it in --py-files."],
  ["SparkConnect", MODULE, 'Install it into spec.image, or list it in spec.sparkConf["spark.submit.pyFiles"].'],
  ["ScheduledSparkApplication", MODULE, "Install it into spec.template.image, or list it in spec.template.deps.pyFiles. An edit of the schedule nightly counts from its next run."],
  ["ScheduledSparkApplication", "Correct spec.driver.template.spec.volumes[0].", "Correct spec.template.driver.template.spec.volumes[0]. An edit of the schedule nightly counts from its next run."],
  ["ScheduledSparkApplication", RERUN, RERUN],
  ["submit", RERUN, "To run it again, repeat the command that submitted it."],
  ["SparkConnect", RERUN, "To run it again, use firesteel rerun etl -n ads."],
  ["submit", "Raise spec.driver.memory from 1g to 2g.", "Raise --driver-memory from 1g to 2g."],
  ["SparkConnect", "Raise spec.driver.memory from 1g to 2g.", "Raise spec.server.memory from 1g to 2g."],
  ["submit", "Set spec.executor.deleteOnTermination to false.", "Set --conf spark.kubernetes.executor.deleteOnTermination=false."],
  ["submit", "Check fs.s3a.endpoint in spec.hadoopConf.", "Check --conf spark.hadoop.fs.s3a.endpoint."],
  ["submit", "Write the value itself; for a secret, use spec.sparkConfFrom.", "Write the value itself."],
  ["submit", "Set REGION in spec.executor.env.", "Set --conf spark.executorEnv.REGION."],
  ["submit", 'Correct spec.sparkConf["spark.a.b"].', "Correct --conf spark.a.b."],
  ["submit", "Add that taint to spec.executor.tolerations.", "Add that taint to tolerations of the executor's pod template. A pod template is the file in --conf spark.kubernetes.executor.podTemplateFile."],
  ["SparkConnect", "Add that taint to spec.driver.tolerations.", "Add that taint to spec.server.template.spec.tolerations."],
  ["SparkConnect", "Delete that pod, or set spec.driver.podName. It starts then.", "Delete that pod. It starts then."],
  ["SparkConnect", "Correct spec.driver.schedulerName or spec.batchScheduler.", "Correct spec.server.template.spec.schedulerName."],
  ["SparkConnect", "Set spec.master, or add nodes.", "Add nodes."],
  ["SparkConnect", "If it hangs, set spec.activeDeadlineSeconds, or end it.", ""],
  ["submit", "Raise spec.activeDeadlineSeconds.", "No option does this, so start from the manifest that --dry-run prints. Raise spec.activeDeadlineSeconds."],
])("for %s: %s", ([author, remedy, expected]) => expect(word(remedy, AUTHORS[author])).toBe(expected));

test("the job's own words stay as they are, and the latest attempt's remedies change with the diagnosis", () => {
  const diagnosis = { reason: "ProgramFailed", message: "KeyError: spec.image", remedy: "Check spec.image." };
  const worded = { ...diagnosis, remedy: "Check --image." };
  const attempts: any = [{ diagnosis, lastExecutorFailure: diagnosis }];
  expect(inAuthorsWords({ diagnosis, attempts }, AUTHORS.submit, { diagnosis, attempts })).toEqual({
    diagnosis,
    attempts,
  });
  expect(inAuthorsWords({ diagnosis, attempts }, AUTHORS.submit)).toEqual({
    diagnosis: worded,
    attempts: [{ diagnosis: worded, lastExecutorFailure: worded }],
  });
});

// prettier-ignore
test.for([
  [RERUN, {}, "To run it again, use firesteel rerun etl -n ads."],
  [RERUN, { awaitUpload: true }, "To run it again, repeat the command that submitted it."],
  ["To end it, set the annotation firesteel.dev/kill instead.", {}, "To end it, use firesteel kill etl -n ads instead."],
  ["Read the log: kubectl logs etl-driver.", {}, "Read the log: firesteel logs etl -n ads."],
  ["Read the log: kubectl logs etl-driver -c setup.", {}, "Read the log: kubectl -n ads logs etl-driver -c setup."],
  ["Read the log: kubectl logs etl-exec-1.", {}, "Read the log: kubectl -n ads logs etl-exec-1."],
] as const)("a command's reader gets commands that can be pasted: %s %o", ([remedy, spec, expected]) => {
  const app: any = { metadata: OWN, spec, status: { attempts: [{ podName: "etl-driver" }] } };
  expect(forTerminal({ reason: "Killed", message: "", remedy }, app).remedy).toBe(expected);
});

test("no remedy sends a command's reader to an annotation that has a command", () => {
  const read = (remedy) => forTerminal({ reason: "Killed", message: "", remedy }, { metadata: OWN, spec: {} } as any);
  expect(ALL_REMEDIES.filter((remedy) => /firesteel\.dev\/(rerun|kill)/.test(read(remedy).remedy ?? ""))).toEqual([]);
});
