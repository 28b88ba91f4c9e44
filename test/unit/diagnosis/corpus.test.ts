// Real failures, judged again from their recordings. test/long/pods/corpus.test.ts causes them on pods.
import { readdirSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { REMEDIES } from "../../../src/diagnosis/reasons.ts";
import { ADMISSION } from "../../../src/diagnosis/rules/admission.ts";
import { RULES } from "../../../src/diagnosis/rules/index.ts";
import { loadRecording, RECORDINGS, recordingsOf } from "../../corpus/recordings.ts";
import { startReplay } from "../../corpus/replay.ts";
import { expectRight, RUNS } from "../../corpus/runs.ts";
import { merge } from "../../support/specs.ts";
import { foreignFieldsIn } from "./authors.ts";

const NAMED = RUNS.flatMap((run) => recordingsOf(run.name).map((name) => [name, run.scenario] as const));
const WITH_LOGS = NAMED.filter(([name]) => Object.keys(loadRecording(name).logs).length > 0);

let replay;
beforeAll(async () => void (replay = await startReplay()));
afterAll(() => replay.close());

function withLogs(recording, change) {
  const logs = Object.entries<string>(recording.logs).map(([pod, log]) => [pod, change(log)]);
  return { ...recording, logs: Object.fromEntries(logs) };
}

test.for(NAMED)("%s", async ([name, scenario]) => {
  const diagnosis = await replay.judge(loadRecording(name));
  expectRight(diagnosis, scenario);
  expect(foreignFieldsIn(diagnosis.remedy)).toEqual([]);
});

test.for(WITH_LOGS)("%s, with a Secret that the operator may not read", async ([name, scenario]) => {
  // As if every exception's message, and the program's every line, ended in the secret.
  const said =
    /^(?:(?:Exception in thread "main" |Caused by: |: )?[\w.$]+(?:Error|Exception): (?!Failure executing).+|[a-z][\w ]+)$/gm;
  const recording = withLogs(loadRecording(name), (log) => log.replace(said, "$& hunter2"));
  const spec = { driver: { envSecretKeyRefs: { WORD: { name: "login", key: "word" } } } };
  const diagnosis = await replay.judge(merge(recording, { app: { spec } }));
  expectRight(diagnosis, { ...scenario, message: scenario.withheld ?? /./ });
  expect(JSON.stringify(diagnosis)).not.toContain("hunter2");
});

const RECORD = /^\d\d\/\d\d\/\d\d (\d\d:\d\d:\d\d) ([A-Z]+) (\S+): /gm;
const RELAID = {
  "a pattern with the time first": (log) => log.replace(RECORD, "2026-01-01 $1,123 [main] $2  org.apache.$3:12 - "),
  "a pattern without the time": (log) => log.replace(RECORD, "$2|$3|"),
  colours: (log) => log.replace(RECORD, "\u001b[2m$1\u001b[0m \u001b[31m$2\u001b[0m $3 : "),
  "the level WARN": (log) => log.replace(/^\S+ \S+ INFO .*\n/gm, ""),
  CRLF: (log) => log.replaceAll("\n", "\r\n"),
};

test.for(Object.entries(RELAID))("every log is judged the same with %s", async ([layout, change]) => {
  for (const [name, { needsInfo }] of WITH_LOGS) {
    if (needsInfo && layout === "the level WARN") continue;
    const recording = loadRecording(name);
    const [usual, relaid] = [await replay.judge(recording), await replay.judge(withLogs(recording, change))];
    // Without INFO, it cannot be seen that the program outlived a trace, so that is mentioned.
    expect.soft({ ...relaid, message: relaid.message.replace(/\. Before that it printed .*/, "") }, name).toEqual({
      ...usual,
      message: usual.message.replace(/\. Before that it printed .*/, ""),
    });
  }
});

test("every recording has its scenario", () => {
  const names = new Set(readdirSync(RECORDINGS).map((file) => file.replace(/\.(json|log)$/, "")));
  expect([...names].sort()).toEqual(NAMED.map(([name]): string => name).sort());
});

test("every reason has a recording", () => {
  const recorded = new Set(RUNS.map(({ scenario }) => scenario.reason));
  expect(Object.keys(REMEDIES).filter((reason) => !recorded.has(reason))).toEqual([]);
});

test("every rule has a recording", async () => {
  const diagnoses: any[] = [];
  for (const [name] of NAMED) diagnoses.push(await replay.judge(loadRecording(name)));
  // Without the mount that has a remedy of its own.
  const bare = { app: { spec: { driver: { volumeMounts: [] } } } };
  diagnoses.push(await replay.judge(merge(loadRecording("volume-over-the-jars_4.3.0"), bare)));
  const isIn = (text, template = "") =>
    template.split(/\{\w+\}/).every((part) => text.toLowerCase().includes(part.toLowerCase()));
  const isUsed = ({ says, follows, remedy }: any) =>
    diagnoses.some((diagnosis) => isIn(diagnosis.message, says) && (follows || isIn(diagnosis.remedy, remedy)));
  expect([...RULES, ...ADMISSION].filter((rule) => !isUsed(rule)).map(({ sign }) => sign)).toEqual([]);
});

const SHUTDOWN_NOISE = `26/12/24 12:00:00 ERROR Utils: Uncaught exception in thread main
io.fabric8.kubernetes.client.KubernetesClientException: User "system:serviceaccount:a:b" cannot list resource "pods"
\tat org.apache.spark.SparkContext.stop(SparkContext.scala:1)
Caused by: java.net.ConnectException: Connection refused
\tat java.base/sun.nio.ch.Net.pollConnect(Native Method)`.split("\n");

/** Python's last error, up to Spark's next record. */
const TRACEBACK = /^Traceback \(most recent call last\):\n(?:(?!\d\d\/\d\d\/\d\d ).*\n)+/gm;

test("Python's traceback is judged the same wherever Spark's shutdown falls into it, or it into that", async () => {
  const inPython = WITH_LOGS.filter(([name, { python, goesOn }]) => python && !goesOn && /_[\d.]+$/.test(name));
  for (const [name] of inPython) {
    const recording = loadRecording(name);
    // A real record among the frames would cut off what is taken for the traceback.
    const log = recording.logs["app-driver"].replace(/^( +File ".*\n)(?:\S+ \S+ INFO .*\n)+/gm, "$1");
    const found = [...log.matchAll(TRACEBACK)].at(-1);
    if (found === undefined) continue;
    const lines = found[0].split("\n").slice(0, -1);
    const record = "26/12/24 12:00:00 INFO MemoryStore: MemoryStore cleared";
    const mixes = [
      ...[1, 2, 3, 4].map((at) => SHUTDOWN_NOISE.toSpliced(at, 0, ...lines)),
      ...[1, 2, 3, 5, 8, 13].map((at) => lines.toSpliced(at, 0, record)),
    ];
    const { reason, remedy, message } = await replay.judge(recording);
    for (const [index, mix] of mixes.entries()) {
      const mixed = `${log.slice(0, found.index)}${mix.join("\n")}\n${log.slice(found.index + found[0].length)}`;
      const diagnosis = await replay.judge(merge(recording, { logs: { "app-driver": mixed } }));
      expect.soft(diagnosis, `${name}, ${index}`).toMatchObject({ reason, remedy });
      expect.soft(diagnosis.message, `${name}, ${index}`).toContain(message.slice(0, 80));
    }
  }
});
