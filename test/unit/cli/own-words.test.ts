// Every field that a refusal, a warning or a hint names is one that its reader can write.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkManifest } from "../../../src/cli/render/check-manifest.ts";
import { KINDS } from "../../../src/cli/render/kinds.ts";
import { inServerWords } from "../../../src/connect/decide/words.ts";
import { readManifests } from "../../../src/input/manifests.ts";
import { keysOf } from "../../../src/input/problem.ts";
import { inScheduleWords } from "../../../src/input/schedule-words.ts";
import { inOptions } from "../../../src/submit/check-plan.ts";
import { NAMES } from "../../../src/submit/option-names.ts";
import { toCommand } from "../../../src/submit/to-command.ts";
import { ofApplication, ofCommand, ofSchedule, ofServer } from "../../support/advice.ts";

const [APPLICATION, SCHEDULE, SERVER] = KINDS.map(({ shape }) => shape);
const FIELD = /(?<![\w./-])spec(?:\.\w+|\[\d*\]|\["[^"]*"\])+/g;
const LITERAL = /^\s*(?:\/\/|\/?\*).*|"((?:[^"\\\n]|\\.)*)"|`((?:[^`\\\n]|\\.)*)`/gm;

function has(root, field) {
  const step = (shape, key) => (shape?.kind === "object" ? shape.fields.get(key) : shape?.of);
  return keysOf(field.replaceAll("[]", "[0]")).reduce(step, root) !== undefined;
}

const strangersIn = (text, shape) => (text.match(FIELD) ?? []).filter((field) => !has(shape, field));
const strangeOptionsIn = (text) => [
  ...(text.match(FIELD) ?? []),
  ...(text.match(/(?<!\S)--[a-z][a-z-]*[a-z](?![\w=])/g) ?? []).filter((option) => !NAMES.includes(option)),
];

/** Found by their text, so that a new message needs no entry here. */
const IN_THE_SOURCE = ["src/spark", "src/input"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${String(file)}`))
  .filter((file) => file.endsWith(".ts") && !file.endsWith("schedule-words.ts"))
  .flatMap((file) => [...readFileSync(file, "utf8").matchAll(LITERAL)].map((match) => match[1] ?? match[2] ?? ""))
  .flatMap((text) => ["driver", "executor"].map((role) => text.replace(/(?<=spec\.)(\$\{[\w.]*role\}|\$1)/g, role)))
  .map((text) => text.replace(/\[\$\{[^}]*\}\]/g, "[0]").replace(/(spec[\w.]*)?\$\{[^}]*\}/g, "X"))
  .filter((text) => text.search(FIELD) >= 0);

/** What follows a semicolon. */
const AS_ADVICE = IN_THE_SOURCE.map((text) => `is wrong; ${text}`);

test("the scan finds the messages, and the check knows a stranger", () => {
  expect(IN_THE_SOURCE).toContain("cannot hold -Xmx; use spec.executor.memory");
  expect(new Set(IN_THE_SOURCE).size).toBeGreaterThan(120);
  expect(strangersIn("set spec.driver.ram, or spec.driver.env[0].value", APPLICATION)).toEqual(["spec.driver.ram"]);
  expect(strangeOptionsIn("use --ram, --jars or spec.deps")).toEqual(["spec.deps", "--ram"]);
});

test("an application has each field that a message names", () => {
  expect(IN_THE_SOURCE.flatMap((text) => strangersIn(text, APPLICATION))).toEqual([]);
});

test("so has a schedule, in its words", () => {
  const worded = IN_THE_SOURCE.map((message) => inScheduleWords({ path: "", message }).message);
  expect(worded.flatMap((text) => strangersIn(text, SCHEDULE))).toEqual([]);
});

test("a Connect server is advised only fields that it has", () => {
  expect(AS_ADVICE.flatMap((text) => strangersIn(inServerWords(text), SERVER))).toEqual([]);
});

test("a command line is advised only options", () => {
  expect(AS_ADVICE.flatMap((text) => strangeOptionsIn(inOptions(text, new Map())))).toEqual([]);
});

const K = "spark.kubernetes";
/** Every author can set these, and each is refused or warned of. */
const PROPERTIES = [
  "spark.cores.max=4",
  "spark.driver.extraJavaOptions=-Xmx1g",
  "spark.executor.extraJavaOptions=-Dspark.a=b",
  "spark.executor.memory=100m",
  "spark.executor.cores=0.5",
  "spark.executor.memoryOverhead=0.2",
  "spark.task.cpus=0",
  "spark.jars=a.b:c:1",
  "spark.jars.packages=pandas",
  "spark.files=https://user@files.test/a",
  "spark.kerberos.principal=a",
  "spark.driver.extraClassPath=s3a://b/a.jar",
  "spark.sql.streaming.checkpointLocation=/tmp/a",
  "spark.remote=sc://a",
  `${K}.executor.limit.cores=100m`,
  `${K}.executor.podTemplateFile=s3a://b/t.yaml`,
  `${K}.executor.podTemplateContainerName=a`,
  `${K}.executor.volumes.csi.a.mount.path=/a`,
  `${K}.executor.secrets.a=/opt/spark/jars`,
  `${K}.executor.tolerations=a`,
  `${K}.executor.gpu=1`,
  `${K}.serviceAccount=a`,
  `${K}.image=a`,
  `${K}.authenticate.executor.oauthToken=a`,
  `${K}.driver.pod.featureSteps=a.Step`,
  `${K}.kerberos.krb5.path=https://files.test/krb5.conf`,
  `${K}.scheduler.volcano.podGroupTemplateFile=/a.yaml`,
];

test.for(PROPERTIES)("each author of %s is answered in their own words", (property) => {
  const [, key = "", value] = /^([^=]*)=(.*)$/.exec(property) ?? [];
  const changes = { sparkConf: { [key]: value } };
  const said = [ofApplication, ofSchedule, ofServer].map((of) => of(changes).join("\n"));
  const toCommand = ofCommand(["--deploy-mode=cluster", "-c", property, "local:///a.jar"]).join("\n");
  expect([...said, toCommand]).not.toContain("");
  expect([APPLICATION, SCHEDULE, SERVER].flatMap((shape, at) => strangersIn(said[at], shape))).toEqual([]);
  expect(strangeOptionsIn(toCommand)).toEqual([]);
});

test.for<any>([
  ["an application", ofApplication, APPLICATION, "driver"],
  ["a schedule", ofSchedule, SCHEDULE, "driver"],
  ["a server", ofServer, SERVER, "server"],
])("a hint to %s leads to a field that it has", ([, of, shape, role]) => {
  const names = ["env", "volumes", "jars", "replicas", "cpu", "timeout", "dnsPolicy", "memroy", "serviceAccountName"];
  const hints = names
    .flatMap((name) => [{ [name]: "a" }, { [role]: { [name]: "a" } }, { [role]: { template: { [name]: "a" } } }])
    .flatMap((changes) => of(changes).flatMap((line) => /\((.*)\)$/.exec(line)?.[1] ?? []));
  expect(hints.filter((hint) => hint.includes("spec.")).length).toBeGreaterThan(5);
  expect(hints.flatMap((hint) => strangersIn(hint, shape))).toEqual([]);
});

test("a command line is told the place in its template's file, and which argument is meant", () => {
  const files = { "pod.yaml": "spec: {containers: [{name: a, env: [{name: A, valu: b}]}]}" };
  const words = ["--deploy-mode=cluster", "-c", `${K}.driver.podTemplateFile=pod.yaml`, "local:///a.py", "a", "--b 1"];
  expect(ofCommand(words, files)).toEqual([
    expect.stringMatching(/^warning: the program's argument 2: reaches the program as one word/),
    expect.stringMatching(/^warning: pod.yaml, spec.containers\[0\].env\[0\].valu: .*did you mean value\?/),
  ]);
});

test("the command line for a schedule's template does not pass its job off as a run", () => {
  const [manifest] = readManifests(readFileSync("examples/schedule.yaml"), "schedule.yaml");
  const { built } = checkManifest(manifest, {
    namespace: "a",
    defaultProperties: [],
    findConfigMap: () => undefined,
    isForCommand: true,
  });
  expect(toCommand(built!.submission.job, []).join()).toMatch(/^(?!.*scheduled-app-name).*--image/);
});
