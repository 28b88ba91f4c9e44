// Runs the demo's commands in its namespace, and shows those that a user would type.
import { PlainError } from "../command.ts";
import { PROGRAM, PROJECT_DIR } from "../paths.ts";
import { type Argv, run, runAttached } from "../processes.ts";
import type { Target } from "../target.ts";

export const NAMESPACE = "firesteel-demo";
/** Not the usual one, so that the demo never takes a real install for its own. */
export const OPERATOR_NAMESPACE = "firesteel-demo-operator";

export interface Terminal {
  kubectl: (...args: string[]) => Promise<string>;
  firesteel: (...args: string[]) => Promise<string>;
  create: (objects: object[]) => Promise<string>;
  /** With its output as it comes. Fails if the command does. */
  type: (line: ["kubectl" | "firesteel", ...string[]], cwd?: string) => Promise<void>;
}

export function terminalOf(target: Target): Terminal {
  const options = { env: target.env, cwd: PROJECT_DIR };
  function argvOf([program, command = "", ...args]: string[]): Argv {
    const start: Argv = program === "kubectl" ? [program] : [process.execPath, PROGRAM];
    // Before the arguments, since all that follows a script is the script's.
    const scope = command.endsWith("install") ? [] : [`--namespace=${NAMESPACE}`];
    return target.wrap([...start, command, ...target.flags, ...scope, ...args]);
  }
  return {
    kubectl: (...args) => run(argvOf(["kubectl", ...args]), options),
    firesteel: (...args) => run(argvOf(["firesteel", ...args]), options),
    create: (items) =>
      run(argvOf(["kubectl", "create", "-f", "-"]), {
        ...options,
        input: JSON.stringify({ apiVersion: "v1", kind: "List", items }),
      }),
    async type(line, cwd = PROJECT_DIR) {
      console.log(`\n$ ${line.join(" ")}`);
      const exitCode = await runAttached(argvOf(line), { ...options, cwd, stdio: ["ignore", 1, 2] });
      if (exitCode !== 0) throw new PlainError(`${line.slice(0, 2).join(" ")} ended with code ${exitCode}`);
    },
  };
}
