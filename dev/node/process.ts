// Starts one process of a container: its first, or one of `exec`.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, constants, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import type { Variables } from "./environment.ts";
import type { Identity } from "./images.ts";
import { CONTAINERS_DIR } from "./layout.ts";
import { shell } from "./shell.ts";
import START_SCRIPT from "./start-process.sh";

export interface Command {
  argv: string[];
  variables: Variables;
  directory: string;
  identity: Identity;
  hasInput?: boolean;
  hasTerminal?: boolean;
}

export interface Process {
  stdin?: Writable;
  stdout: Readable;
  stderr: Readable;
  /** What the wrapper wrote to descriptor 4. */
  info: Promise<string>;
  exitCode: Promise<number>;
  resize(columns: number, rows: number): Promise<void>;
  kill: () => void;
}

/** Real pipes, since Node's own are sockets, on which /dev/stdout cannot be opened. Each is [to read, to write]. */
async function createPipes(count: number): Promise<[number, number][]> {
  const paths = Array.from({ length: count }, () => `${CONTAINERS_DIR}/${randomUUID()}`);
  await shell('exec mkfifo -m 666 "$@"', ...paths);
  return paths.map((path) => {
    const ends: [number, number] = [openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), openSync(path, "w")];
    rmSync(path);
    return ends;
  });
}

/** `script` lends the terminal. Ctrl-C must not end the wrappers between it and the command. */
function onTerminal(argv: string[]): string[] {
  const quoted = argv.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
  const line = `trap '' INT QUIT TSTP; tty >&3; chmod 666 "$(tty)"; exec ${quoted}`;
  return ["script", "--quiet", "--return", "--flush", "--command", line, "/dev/null"];
}

function asUser({ argv, variables, identity: { uid, gid, groups, capabilities } }: Command): string[] {
  const kept = ["-all", ...capabilities.map((name) => `+${name}`)].join();
  return [
    ...["/usr/bin/setpriv", `--reuid=${uid}`, `--regid=${gid}`, `--groups=${groups.join()}`],
    ...["--inh-caps=-all", `--bounding-set=${kept}`, "/usr/bin/env", "--default-signal", "--ignore-environment", "--"],
    ...Array.from(variables, ([name, value]) => `${name}=${value}`),
    ...argv,
  ];
}

/** `wrapper` leads into the container. Fails, with a container runtime's words, if the command cannot be run. */
export async function startProcess(wrapper: string[], command: Command): Promise<Process> {
  const words = [command.directory, command.variables.get("PATH") ?? "", command.argv[0] ?? "", ...asUser(command)];
  if (words.some((word) => word.includes("\0"))) throw new Error("a variable or an argument contains a nul byte");
  const [output = [], errors = [], input] = await createPipes(command.hasInput ? 3 : 2);
  const argv = [...wrapper, "/bin/bash", "-c", START_SCRIPT];
  const [program = "", ...args] = command.hasTerminal ? onTerminal(argv) : argv;
  const theirs = [input?.[0], output[1], errors[1]];
  // In a session of its own, because a signal to a process group crosses namespaces.
  const child = spawn(program, args, {
    detached: true,
    stdio: [...theirs.map((fd) => fd ?? ("ignore" as const)), "pipe", "pipe"],
  });
  for (const fd of theirs) if (fd !== undefined) closeSync(fd);
  const [control, info] = child.stdio.slice(3);
  if (!(control instanceof Socket && info instanceof Socket)) throw new Error(`${program} could not be started`);

  const exitCode = once(child, "exit").then(([code]) => (typeof code === "number" ? code : 137));
  const open = (fd: number | undefined, readable: boolean): Socket =>
    new Socket({ fd, readable, writable: !readable }).on("error", () => {});
  const [stdout, stderr, stdin] = [open(output[0], true), open(errors[0], true), input && open(input[1], false)];
  void exitCode.then(() => stdin?.destroy());
  const infoText = new Promise<string>((resolve) => {
    let written = "";
    info.on("data", (chunk: Buffer) => (written += chunk.toString()).includes("}") && resolve(written));
    info.on("close", () => resolve(written));
  });
  control.on("error", () => {}).end(words.map((word) => `${word}\0`).join(""));
  const answers = createInterface({ input: control })[Symbol.asyncIterator]();
  const next = (): Promise<string | undefined> =>
    answers.next().then(
      ({ value }) => value,
      () => undefined,
    );
  const terminal = command.hasTerminal ? await next() : undefined;
  const answer = await next();
  if (answer !== "started") {
    const printed = await Promise.all([text(stdout), text(stderr)]);
    throw new Error(answer ?? printed.join("").trim());
  }
  return {
    stdin,
    stdout,
    stderr,
    exitCode,
    info: infoText,
    resize: async (columns, rows) =>
      terminal === undefined ? undefined : shell('exec stty -F "$1" cols "$2" rows "$3"', terminal, columns, rows),
    kill() {
      if (child.pid && child.exitCode === null && child.signalCode === null) signal(-child.pid, "SIGKILL");
    },
  };
}

/** A process that has just ended is no failure. */
export function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch {}
}
