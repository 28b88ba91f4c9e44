// The built program as a user's command.
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as vitest from "vitest";
import { SYSTEM_PATH } from "../../dev/cluster/host.ts";
import { PROGRAM } from "../../dev/paths.ts";
import { KUBECONFIG } from "./target.ts";
import { eventually } from "./kube.ts";

export const IN_A_TERMINAL = [
  "python3",
  "-c",
  "import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))",
];

/** A concurrent test gives its own `onTestFinished`. */
export function startCli(
  args,
  {
    cwd = undefined as any,
    program = PROGRAM,
    kubeconfig = KUBECONFIG,
    onTestFinished = vitest.onTestFinished,
    inTerminal = false,
    env = {},
    nodeFlags = [] as string[],
  } = {},
) {
  const [command, ...words] = [...(inTerminal ? IN_A_TERMINAL : []), process.execPath, ...nodeFlags, program, ...args];
  const child = spawn(command, words, { cwd, env: { KUBECONFIG: kubeconfig, PATH: SYSTEM_PATH, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (output[name] += chunk));
  return {
    child,
    output,
    ended: once(child, "close").then(([status]) => ({ status, ...output })),
    prints: (text, timeoutMs?) =>
      eventually(() => vitest.expect(output.stdout + output.stderr).toContain(text), timeoutMs),
  };
}

export const cli = (args, options?) => startCli(args, options).ended;
