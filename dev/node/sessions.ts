// What exec, attach and port-forward do with their streams.
import { spawn } from "node:child_process";
import type { Duplex, Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { messageOf } from "../../src/text/error-message.ts";
import type { Session } from "./channels.ts";
import type { PodNetwork } from "./network.ts";
import { type Process, signal } from "./process.ts";
import type { Running } from "./runtime.ts";

// From inside the pod, which is the only way to a server that listens on loopback.
const RELAY = 'exec 3<>"/dev/tcp/127.0.0.1/$0" || exit; cat <&0 >&3 2>&- & exec cat <&3 2>&-';
const LINGER_MS = 1000;

function end(stream?: Writable, last?: string): Promise<unknown> {
  return new Promise((resolve) => (stream ? stream.end(last, () => resolve(true)) : resolve(true)));
}

function closing(stream: Readable): Promise<unknown> {
  return new Promise((resolve) => (stream.closed ? resolve(true) : stream.on("close", resolve)));
}

/** Until the process ends or the client leaves. */
async function join({ streams, closed }: Session, child: Process, endsInput: boolean): Promise<void> {
  if (child.stdin) streams.get("stdin")?.pipe(child.stdin, { end: endsInput });
  streams.get("resize")?.on("data", (message: Buffer) => {
    const sizes = message.toString().matchAll(/"Width":(\d+),"Height":(\d+)/g);
    for (const [, columns, rows] of sizes) child.resize(Number(columns), Number(rows)).catch(() => {});
  });
  const outputs = (["stdout", "stderr"] as const).map((name) => [child[name], streams.get(name)] as const);
  for (const [from, to] of outputs) {
    if (to) from.pipe(to, { end: false });
    else from.resume();
  }
  await Promise.race([closed, Promise.all([child.exitCode, closing(child.stdout), closing(child.stderr)])]);
  for (const [from, to] of outputs) if (to) from.unpipe(to).resume();
}

async function finish({ streams, close }: Session, result: object): Promise<void> {
  streams.get("stdin")?.resume();
  await Promise.all([end(streams.get("stdout")), end(streams.get("stderr"))]);
  await end(streams.get("error"), JSON.stringify({ metadata: {}, ...result }));
  close();
}

async function execute(session: Session, running: Running, argv: string[]): Promise<object> {
  const { streams } = session;
  const child = await running.exec({ argv, hasInput: streams.has("stdin"), hasTerminal: streams.has("resize") });
  await join(session, child, true);
  const exitCode = await child.exitCode;
  if (exitCode === 0) return { status: "Success" };
  return {
    status: "Failure",
    reason: "NonZeroExitCode",
    message: `command terminated with non-zero exit code: ${exitCode}`,
    details: { causes: [{ reason: "ExitCode", message: String(exitCode) }] },
  };
}

export async function exec(session: Session, running: Running, argv: string[]): Promise<void> {
  const failure = (error: unknown): object => ({ status: "Failure", message: messageOf(error) });
  await finish(session, await execute(session, running, argv).catch(failure));
}

export async function attach(session: Session, { main }: Running, isOnlyInput: boolean): Promise<void> {
  await join(session, main, isOnlyInput);
  await finish(session, { status: "Success" });
}

export async function forward({ enter }: PodNetwork, port: number, data: Duplex, error?: Duplex): Promise<void> {
  const [nsenter, ...flags] = enter;
  const relay = spawn(nsenter, [...flags, "bash", "--norc", "-c", RELAY, String(port)], { detached: true });
  let isOver = false;
  const stop = (): void => {
    if (!isOver && relay.pid) signal(-relay.pid, "SIGKILL");
  };
  data.pipe(relay.stdin.on("error", () => {}));
  relay.stdout.pipe(data, { end: false });
  data.on("end", () => setTimeout(stop, LINGER_MS)).on("close", () => (stop(), relay.stdout.resume()));
  const [failure] = await Promise.all([text(relay.stderr), closing(relay.stdout)]);
  stop();
  isOver = true;
  await end(
    error,
    failure ? `error forwarding port ${port}: dial tcp4 127.0.0.1:${port}: connection refused` : undefined,
  );
  await end(data.resume());
}
