// Logins as a person at the built program meets them.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { PROGRAM } from "../../dev/paths.ts";
import { IN_A_TERMINAL } from "../support/cli.ts";
import { base64, credential, plugin, startMachine, V1BETA1 } from "../support/kubeconfigs.ts";
import { granting, jwt, PKI } from "../support/loopback.ts";

const LIST = [process.execPath, PROGRAM, "list"];

async function start([command, ...words], login, exec = {}) {
  const machine = await startMachine(onTestFinished);
  const user = { exec: { apiVersion: V1BETA1, command: "login", ...exec } };
  machine.write({ ".kube/config": machine.config({ user }), "bin/login": login });
  const child = spawn(command, words, { env: machine.env, cwd: machine.at(".") });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const ended = once(child, "close").then(([status]) => ({ status, output }));
  const shows = (text) => expect.poll(() => output, { timeout: 30_000 }).toContain(text);
  return { ...machine, child, ended, shows };
}

test("a plugin's login code is shown while it waits", async () => {
  const waiting = 'echo "Enter ABC-123" >&2; until [ -e "$HOME/entered" ]; do sleep 0.05; done';
  const { shows, write, ended } = await start(LIST, plugin(undefined, waiting));
  await shows("Enter ABC-123");
  write({ entered: "" });
  expect((await ended).status).toBe(0);
});

test("a plugin reads the terminal, and is told that it may", async () => {
  const asking = `printf 'Code: ' >&2; read code; echo '${credential({ token: "CODE" })}' | sed "s/CODE/$code/"; exit`;
  const { shows, child, ended, seen, runs } = await start([...IN_A_TERMINAL, ...LIST], plugin("", asking));
  await shows("Code: ");
  child.stdin.write("typed\n");
  await ended;
  expect(seen.requests).toMatchObject([{ authorization: "Bearer typed" }]);
  expect(runs()).toMatchObject([{ info: { spec: { interactive: true } } }]);
});

test.for([
  ["a terminal with interactiveMode: Never", [...IN_A_TERMINAL, ...LIST], "Never"],
  ["piped input", LIST, "IfAvailable"],
] as const)("a plugin does not get %s", async ([, command, interactiveMode]) => {
  const { child, ended, seen, runs } = await start(command, plugin(undefined, "read line && exit 1"), {
    interactiveMode,
  });
  child.stdin.write("for the job\n");
  await ended;
  expect([seen.requests.length, runs()]).toMatchObject([1, [{ info: { spec: { interactive: false } } }]]);
});

test("a plugin that fails runs once, and its words come before ours", async () => {
  const { ended, at } = await start(LIST, plugin("", "echo Session expired >&2; exit 255"));
  expect(await ended).toEqual({
    status: 1,
    output: `Session expired\nerror: The login program ${at("bin/login")} failed with exit code 255\n`,
  });
});

test("a kubeconfig from a pipe is read once", async () => {
  const { ended } = await start(["bash", "-c", '"$@" --kubeconfig <(cat .kube/config)', "bash", ...LIST], plugin());
  expect((await ended).status).toBe(0);
});

// The build leaves parts of the official client out, so these run the built program.
const RENEWED = jwt("renewed", 3600);
test.for<[string, (machine) => object, string]>([
  ["gcp", ({ at }) => ({ "cmd-path": at("helper"), "token-key": "{.credential.access_token}" }), "helped"],
  [
    "oidc",
    ({ ports }) => ({
      ...{ "idp-issuer-url": `https://127.0.0.1:${ports.issuer}`, "client-id": "cli", "refresh-token": "first" },
      "idp-certificate-authority-data": base64(PKI.ca.cert),
    }),
    RENEWED,
  ],
])("the auth-provider %s gets a new token", async ([name, configOf, token]) => {
  const machine = await startMachine(onTestFinished);
  machine.rules.grant = () => granting({ id_token: RENEWED });
  machine.write({
    ".kube/config": machine.config({ user: { "auth-provider": { name, config: configOf(machine) } } }),
    helper: `#!/bin/sh\necho '{"credential":{"access_token":"helped"}}'\n`,
  });
  await promisify(execFile)(process.execPath, LIST.slice(1), { env: machine.env });
  expect(machine.seen.requests).toMatchObject([{ authorization: `Bearer ${token}` }]);
});
