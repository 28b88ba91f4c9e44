import { type ChildProcess, spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { PlainError } from "./command.ts";

export type Argv = readonly [string, ...string[]];

const OUTPUT_TAIL_CHARACTERS = 4000;

const running = new Set<ChildProcess>();
process.on("exit", () => running.forEach(kill));

/** Kills a child of `start`, with its descendants if it leads a process group. */
export function kill(child: ChildProcess): void {
  if (child.pid === undefined || !running.has(child)) return;
  try {
    process.kill(-child.pid, "SIGKILL");
  } catch {
    child.kill("SIGKILL");
  }
}

/** Starts a program that does not outlive this process. */
export function start([program, ...args]: Argv, options: SpawnOptions = {}): ChildProcess {
  const child = spawn(program, args, { detached: true, ...options });
  running.add(child);
  child.on("close", () => running.delete(child));
  return child;
}

export interface RunOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  input?: string | Buffer;
  onOutput?: (text: string) => void;
}

/** Runs a program to its end and returns its standard output. A failure carries the end of what it printed. */
export async function run(argv: Argv, { input, onOutput, ...options }: RunOptions = {}): Promise<string> {
  const child = start(argv, options);
  let stdout = "";
  let tail = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (text: string) => {
      if (stream === child.stdout) stdout += text;
      tail = (tail + text).slice(-OUTPUT_TAIL_CHARACTERS);
      onOutput?.(text);
    });
  }
  // A program that exits without reading its input is judged by its exit code.
  child.stdin?.on("error", () => {}).end(input);
  const [code] = await once(child, "close");
  if (code !== 0) throw new PlainError(`${argv.join(" ").slice(0, 300)} failed:\n${tail.trim()}`);
  return stdout;
}

export function succeeds(argv: Argv, options?: RunOptions): Promise<boolean> {
  return run(argv, options).then(
    () => true,
    () => false,
  );
}

/** Runs a program on this terminal and returns its exit code. */
export async function runAttached(argv: Argv, options: SpawnOptions = {}): Promise<number> {
  const [code] = await once(start(argv, { stdio: "inherit", detached: false, ...options }), "close");
  return typeof code === "number" ? code : 1;
}

export async function waitUntil(
  what: string,
  isTrue: () => Promise<boolean> | boolean,
  timeoutMs = 180_000,
): Promise<void> {
  const deadlineMs = Date.now() + timeoutMs;
  while (!(await isTrue())) {
    if (Date.now() > deadlineMs) throw new PlainError(`Gave up after ${timeoutMs / 1000} s of waiting for ${what}`);
    await delay(250);
  }
}
