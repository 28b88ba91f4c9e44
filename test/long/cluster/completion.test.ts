// Completion in the real shells, with names from a real API server.
import { once } from "node:events";
import { createServer } from "node:net";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { KUBECONFIG } from "../../../dev/paths.ts";
import { cli } from "../../support/cli.ts";
import { makeFiles } from "../../support/dry-run.ts";
import { access } from "../../support/kube.ts";
import { writeKubeconfig } from "../../support/kubeconfig-file.ts";
import { closeNamespaces, Namespace } from "../../support/namespace.ts";
import { SET_UPS, typeInto } from "../../support/shells.ts";
import { MINIMAL } from "../../support/specs.ts";

const CONTEXTS = ["arn:aws:eks:eu-west-1:1:cluster/jobs", "odd $(echo name); 'x'"];
const cwd = makeFiles({
  "daily report.py": "",
  "lib/first.jar": "",
  "lib/second.jar": "",
  contexts: JSON.stringify({ contexts: CONTEXTS.map((name) => ({ name, context: {} })) }),
});

beforeAll(async () => {
  const space = await Namespace.create({}, "completed-names");
  await space.submit(MINIMAL, "sales-etl");
  await space.schedule({ schedule: "@daily", suspend: true, template: MINIMAL }, "sales-nightly");
});
afterAll(closeNamespaces);

describe.for(Object.keys(SET_UPS))("%s", (shell) => {
  test.for([
    ["rend\t--stri\t", ["render", "--strict"]],
    ["list -o wi\t", ["list", "-o", "wide"]],
    ["submit --deploy-mode=clu\t--num-ex\t2", ["submit", "--deploy-mode=cluster", "--num-executors", "2"]],
    ["submit --name 'a b' --dry\tdai\t", ["submit", "--name", "a b", "--dry-run", "daily report.py"]],
    ["submit --jars=lib/f\t", ["submit", "--jars=lib/first.jar"]],
    ["submit --jars lib/first.jar,lib/s\t", ["submit", "--jars", "lib/first.jar,lib/second.jar"]],
    ["submit --jars=lib/first.jar,lib/s\t", ["submit", "--jars=lib/first.jar,lib/second.jar"]],
    ["submit --name dai\t", ["submit", "--name", "dai"]],
    ["ls --kubeconfig contexts --context arn:aws:e\t", ["ls", "--kubeconfig", "contexts", "--context", CONTEXTS[0]]],
    ["ls --kubeconfig=contexts --context=od\t", ["ls", "--kubeconfig=contexts", `--context=${CONTEXTS[1]}`]],
    ["logs -n completed-n\t\t", ["logs", "-n", "completed-names", "sales-etl"]],
    ["--namespace=completed-names run-now sal\t", ["--namespace=completed-names", "run-now", "sales-nightly"]],
  ] as const)("completes %j", async ([keys, expected]) => {
    const { words, screen } = await typeInto(shell, keys, { cwd, env: { KUBECONFIG } });
    expect(words, screen).toEqual(expected);
  });

  test("shows nothing of a login that fails", async () => {
    const exec = {
      apiVersion: "client.authentication.k8s.io/v1",
      command: "sh",
      args: ["-c", "echo noise >&2; exit 1"],
    };
    const env = { KUBECONFIG: writeKubeconfig({ server: access.server }, { exec }) };
    const { words, screen } = await typeInto(shell, "logs sal\t", { cwd, env });
    expect(words).toEqual(["logs", "sal"]);
    expect(screen).not.toMatch(/noise|error/i);
  });
});

test("it gives up on a server that never answers", async ({ onTestFinished }) => {
  let connections = 0;
  const server = createServer((socket) => {
    socket.on("error", () => {});
    connections++;
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const kubeconfig = writeKubeconfig({ server: `https://127.0.0.1:${(server.address() as any).port}` });
  const answer = await cli(["__complete", "--", "logs", ""], { kubeconfig });
  expect([answer, connections]).toEqual([{ status: 0, stdout: "words\t\n", stderr: "" }, 1]);
});
