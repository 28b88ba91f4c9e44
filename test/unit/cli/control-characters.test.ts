// Text that would command a terminal: it keeps its value where it is data, and is defused where it is a message.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { PROGRAM } from "../../../dev/paths.ts";
import { after, diagnose, withSentence } from "../../../src/diagnosis/reasons.ts";
import { readManifests } from "../../../src/input/manifests.ts";
import { describeProblem } from "../../../src/input/problem.ts";
import { toApiError } from "../../../src/kube/errors.ts";
import { EventRecorder } from "../../../src/kube/event-recorder.ts";
import { printable, printableJson } from "../../../src/text/printable.ts";
import { cli } from "../../support/cli.ts";
import { writeKubeconfig } from "../../support/kubeconfig-file.ts";

const RAW = /[^\P{Cc}\n\t]|[\u2028\u2029\u202E]/u;
const TEXT = "a\x1b]0;it's\x07\r\x7f\x85\x9b\u2028\u202E %s\\n\n";
const [EXAMPLE]: any = readManifests(readFileSync("examples/spark-pi.yaml"), "f");
const manifest = (spec, metadata = EXAMPLE.metadata) =>
  JSON.stringify({ ...EXAMPLE, metadata, spec: { ...EXAMPLE.spec, ...spec } });
const SOUND = manifest({ arguments: [TEXT], sparkConf: { "spark.a": TEXT }, driver: { envVars: { A: TEXT } } });
const UNSOUND = manifest({ [TEXT]: 1, driver: { memory: TEXT } }, { name: TEXT });
const SUBMIT = ["submit", "--dry-run", "--image=i", "--class=a.B"];

const run = (words, input = "") => spawnSync(process.execPath, [PROGRAM, ...words], { input, encoding: "utf8" });

test.for([
  ["render", ["render", "-"], SOUND, 0],
  ["render --verbose", ["render", "--verbose", "-"], SOUND, 0],
  ["render --command", ["render", "--command", "-"], SOUND, 0],
  ["render's errors", ["render", "-"], UNSOUND, 1],
  ["render --check", ["render", "--check", "-"], UNSOUND, 1],
  ["a file's name", ["render", TEXT], "", 1],
  ["submit", [...SUBMIT, "--verbose", `--conf=spark.a=${TEXT}`, "local:///a.jar", TEXT], "", 0],
  ["an unknown option", ["list", `--${TEXT}`], "", 1],
  ["an unknown command", [TEXT], "", 1],
] as const)("no control character comes raw from %s", ([, words, input, code]) => {
  const { status, stdout, stderr } = run(words, input);
  expect([status, stdout + stderr]).toEqual([code, expect.stringContaining("]0;it")]);
  expect(stdout + stderr).not.toMatch(RAW);
});

test.for(["sh", "bash"])("%s gives the command that render prints the manifest's own text", (shell) => {
  const script = `firesteel() { printf '%s\\0' "$@"; }\n${run(["render", "--command", "-"], SOUND).stdout}`;
  const words = spawnSync(shell, ["-c", script], { encoding: "utf8" }).stdout.split("\0");
  expect(words).toEqual(expect.arrayContaining([TEXT, `spark.a=${TEXT}`]));
});

test.for([
  ["\x1b[1;31mred\x1b[0m", "red"],
  ["\x1b[2Ja\x07", "\uFFFD[2Ja\uFFFD"],
  ["a\r\nb\rc", "a\nb\nc"],
  ["\u202Egpj.exe \uD83D", "\uFFFDgpj.exe \uFFFD"],
  ["数据\t👩‍🔬 می‌خواهم\n", "数据\t👩‍🔬 می‌خواهم\n"],
])("a message shows %j as %j", ([text, shown]) => {
  expect(printable(text!)).toBe(shown);
});

test("a log is defused on a terminal, and kept as it is in a pipe", async () => {
  const line = "\x1b[31mred\x1b[0m \x1b]0;title\x07";
  const metadata = { name: "a", namespace: "default", uid: "1", resourceVersion: "1" };
  const containerStatuses = [{ name: "spark-kubernetes-driver", state: { running: {} } }];
  // One answer does for the application, for its list and for its pod.
  const status = { applicationState: { state: "RUNNING" }, driverInfo: { podName: "a" }, containerStatuses };
  const item = { metadata, spec: { containers: containerStatuses }, status };
  const object = JSON.stringify({ ...item, items: [item] });
  const server = createServer(({ url }, response) => {
    if (url!.includes("watch=")) response.flushHeaders();
    else response.end(url!.includes("/log?") ? `${line}\n` : object);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const kubeconfig = writeKubeconfig({ server: `http://127.0.0.1:${(server.address() as AddressInfo).port}` }, {});
  expect((await cli(["logs", "a"], { kubeconfig })).stdout).toBe(`${line}\n`);
  expect((await cli(["logs", "a"], { kubeconfig, inTerminal: true })).stdout).toBe("red \uFFFD]0;title\uFFFD\r\n");
});

test("JSON keeps its value", () => {
  expect(printableJson({ [TEXT]: TEXT }, 2)).not.toMatch(RAW);
  expect(JSON.parse(printableJson({ [TEXT]: TEXT }, 2))).toEqual({ [TEXT]: TEXT });
});

test("none reaches a status", () => {
  const { message, remedy } = withSentence(after(TEXT, diagnose("Evicted", TEXT, TEXT)), TEXT);
  const refusal = toApiError(400, JSON.stringify({ message: TEXT }));
  for (const text of [message, remedy, refusal.message, describeProblem({ path: TEXT, message: TEXT })])
    expect([text?.includes("]0;it"), RAW.test(text!)]).toEqual([true, false]);
});

test("none reaches an event", async () => {
  const sent: string[] = [];
  const client: any = { text: async ({ body }) => sent.push(body.message) };
  const recorder = new EventRecorder({ client, isBusy: () => false, onDropped: () => {} });
  recorder.record(EXAMPLE, { type: "Warning", reason: "Evicted", message: "low on \x1b[2Jmemory" });
  await recorder.flush();
  expect(sent).toEqual(["low on \uFFFD[2Jmemory"]);
});
