// Runs a program that prints credentials. What it says on stderr, such as a code to enter, is shown at once.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { decodeText } from "../../input/decode.ts";
import { messageOf } from "../../text/error-message.ts";
import type { Fields } from "../../text/json.ts";
import { parseFields } from "../config/document.ts";
import type { Environment } from "../config/proxy.ts";

// As long as a code for a login in the browser lasts.
const TIME_LIMIT_MINUTES = 15;
const MAX_OUTPUT_BYTES = 2 ** 20;

export interface Program {
  command: string;
  args: string[];
  env: Environment;
  isInteractive?: boolean;
  installHint?: string;
}

/** Its output as JSON. No error quotes that, or the arguments. */
export async function runForJson({ command, args, env, isInteractive, installHint }: Program): Promise<Fields> {
  const failure = (what: string): Error => new Error(`The login program ${command} ${what}`);
  const child = spawn(command, args, { env, stdio: [isInteractive ? "inherit" : "ignore", "pipe", "inherit"] });
  let broken: string | undefined;
  const stop = (why: string): void => {
    broken = why;
    child.kill("SIGKILL");
    child.stdout.destroy();
  };
  const timer = setTimeout(stop, TIME_LIMIT_MINUTES * 60_000, `did not end within ${TIME_LIMIT_MINUTES} minutes`);
  let output = Buffer.alloc(0);
  child.stdout.on("data", (chunk: Buffer) => {
    output = Buffer.concat([output, chunk]);
    if (output.length > MAX_OUTPUT_BYTES) stop("printed more than 1 MiB");
  });
  const [code, signal] = await once(child, "close")
    .catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ENOENT") throw failure(`cannot be started: ${messageOf(error)}`);
      throw failure(`was not found. ${installHint?.trim() || "Install it, or correct its path in the kubeconfig"}`);
    })
    .finally(() => clearTimeout(timer));
  if (broken) throw failure(broken);
  if (code !== 0) throw failure(signal ? `was ended by ${signal}` : `failed with exit code ${code}`);
  try {
    return parseFields(decodeText(output, command));
  } catch {
    throw failure("printed something that is not a JSON object; its messages belong on stderr");
  }
}
