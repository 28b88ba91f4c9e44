// Logs that no scenario of the corpus makes: huge, binary, in other people's layouts, or with secrets in odd places.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readEntries } from "../../../src/diagnosis/log/entries.ts";
import { explainMissingExecutors } from "../../../src/diagnosis/refused-executors.ts";
import { explainLog, NO_SECRETS } from "./explain.ts";

const UNREAD = { values: [], areAllKnown: false };
const MAIN = 'Exception in thread "main" ';
const CRASH = `${MAIN}java.io.IOException: No space left on device\n\tat com.example.Main.main(Main.java:3)\n`;
const binary = (length) => Buffer.from(Array.from({ length }, (_, index) => (index * 7919) % 251)).toString();

test.for([
  ["100 MB of records", () => "26/12/24 12:00:00 INFO Executor: Finished task\n".repeat(2_200_000)],
  ["a line of 100 MB", () => `${"x".repeat(1e8)}\n`],
  ["blank lines", () => "\n".repeat(1e7)],
  ["binary output", () => `${binary(1e6)}\n`],
  ["a JSON record of many lines", () => `${JSON.stringify({ level: "ERROR", msg: "a\n".repeat(500_000) })}\n`],
  ["causes without end", () => `java.lang.Error: a\n${"Caused by: a.Error: a.Error: a.Error: b\n".repeat(1e5)}`],
] as const)("the crash is found after %s, in a bounded number of lines", ([, before]) => {
  const log = before() + CRASH;
  expect(explainLog(log).reason).toBe("DiskFull");
  expect(readEntries(log).flatMap(({ lines }) => lines).length).toBeLessThanOrEqual(50_000);
});

test.for([
  ["one endless message", `${MAIN}java.io.IOException: ${"word ".repeat(400_000)}`],
  ["a message of spaces", `${MAIN}java.io.IOException: a${" ".repeat(2e6)}b`],
  ["binary output", binary(1e5)],
  ["a binary message", `${MAIN}java.io.IOException: ${binary(1e4).replaceAll("\n", "")}`],
])("what is quoted of %s is short and printable", ([, log]) => {
  expect(explainLog(log).message).toMatch(/^It exited[^\p{Cc}\p{Cs}]{0,700}$/u);
});

const TRACE = "java.lang.IllegalStateException: outer\n\tat a.B.c(B.java:1)\nCaused by: java.io.IOException: inner";
test.for([
  ["ECS", { "log.level": "ERROR", message: "failed", "error.stack_trace": TRACE }],
  ["Logstash", { level: "ERROR", message: "failed", stack_trace: TRACE }],
  ["Logstash's first", { level: "ERROR", message: "failed", exception: { stacktrace: TRACE } }],
] as const)("a logged error is read from the %s layout", ([, record]) => {
  expect(explainLog(JSON.stringify(record)).message).toContain("its last error: java.io.IOException: inner");
});

test("a JSON record that was cut among its frames keeps its exception", () => {
  const exception = { class: "java.io.IOException", msg: "inner", stacktrace: [{ class: "a.B" }, { class: "a.C" }] };
  const line = JSON.stringify({ level: "ERROR", msg: "failed", exception }).slice(0, -9);
  expect(explainLog(line).message).toContain("java.io.IOException: inner");
});

test.for([
  ["in brackets, as if it were Spark's name for the error", `${MAIN}java.io.IOException: [HUNTER_2] refused`],
  ["in a task's report", `${MAIN}org.apache.spark.SparkException: Job aborted: hunter_2`],
  ["after a colon, as if it were a cause", `${MAIN}java.io.IOException: refused\n: hunter_2\n\tat hunter_2`],
  ["after frames that are no traceback", '  File "a.py", line 1, in f\nhunter_2: refused'],
  ["as the last output", "hunter_2"],
  ["in a logged error", "26/12/24 12:00:00 ERROR Main: hunter_2"],
  ["as a host", `${MAIN}java.net.UnknownHostException: hunter_2`],
])("a Secret that cannot be read does not show %s", ([, log]) => {
  expect(JSON.stringify(explainLog(log, "It exited", UNREAD))).not.toMatch(/hunter/i);
});

test("nor in a value for which the API server refuses an executor", () => {
  const answer = 'Pod "a-exec-1" is invalid: metadata.labels: Invalid value: "hunter 2"';
  const log = `Failure executing: POST at: https://api/namespaces/a/pods. Message: ${answer}. Received status`;
  expect(explainMissingExecutors(log, { placeholders: {}, secrets: NO_SECRETS })?.message).toContain("hunter 2");
  expect(explainMissingExecutors(log, { placeholders: {}, secrets: UNREAD })?.message).toMatch(
    /executors: \(its text is left/,
  );
});

test("a known secret is masked wherever its line is cut or escaped, and in the name of a missing module", () => {
  const secrets = { values: ['hun"ter', "hunter2", "a - hunt", "hunted;\nb"], areAllKnown: true };
  const logs = [
    `${MAIN}java.io.IOException: cannot log in with hunted;\nb`,
    "2026-12-24 12:00:00 ERROR cannot log in with a - hunt",
    JSON.stringify({ level: "ERROR", msg: 'cannot log in with hun"ter' }),
    `Traceback (most recent call last):\n  File "a.py", line 1\nModuleNotFoundError: No module named 'hunter2'`,
  ];
  for (const log of logs) expect(explainLog(log, "It exited", secrets).message).toMatch(/^(?!.*hun).*\*{5}/);
});

test("any mixture of the parts of traces is judged, and leaves no blank unfilled", () => {
  const part = fc.constantFrom(
    ...CRASH.split("\n"),
    ...TRACE.split("\n"),
    "Traceback (most recent call last):",
    '  File "a.py", line 1, in f',
    "KeyError: 1",
    "py4j.protocol.Py4JJavaError: An error occurred while calling o1.",
    ": java.lang.OutOfMemoryError: Java heap space",
    "During handling of the above exception, another exception occurred:",
    "26/12/24 12:00:00 WARN A: Lost task 0.0 in stage 0.0 (TID 0) (h executor 1): ",
    "26/12/24 12:00:00 INFO A: Job 1 finished: a",
    '{"level":"ERROR","msg":"","exception":{"class":"a.B","stacktrace":[1,{"class":{"toString":1}}]}}',
    "Execution halted",
    "Error: a",
  );
  const isJudged = (lines) => {
    const { message, remedy } = explainLog(lines.join("\n"));
    expect(`${message} | ${remedy}`).toMatch(/^It exited(?!.*(: {2}\||undefined|\{\w+\}))/);
  };
  fc.assert(fc.property(fc.array(part, { maxLength: 12 }), isJudged), { seed: 17, numRuns: 2000 });
});
