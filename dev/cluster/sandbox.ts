// The namespaces that hold the whole cluster. Killing their init ends everything in them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { PlainError } from "../command.ts";
import { CONFIG_DIR, NODE_IP, NODE_NAME, SERVICE_RANGE, VOLUMES_DIR } from "../node/layout.ts";
import { LOG_DIR, STATE_DIR } from "../paths.ts";
import { type Argv, run, waitUntil } from "../processes.ts";
import { readScript } from "./artifacts.ts";
import { claimCache } from "./cache.ts";
import { IS_ROOT } from "./host.ts";
import { EMPTY_ENV, runUnprivileged, withUserNamespace } from "./user-namespace.ts";

/** On disk, and writable by the mapped root. */
export const DISK_DIR = join(STATE_DIR, "disk");

const INIT_FILE = join(STATE_DIR, "init");

/** Tells a process from a later one with the same id, also after a reboot. */
function identify(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    const [state, startTicks] = [fields[0], fields[19]];
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
    return state === "Z" ? undefined : `${pid} ${startTicks} ${boot}`;
  } catch {
    return undefined;
  }
}

function runningInit(): number | undefined {
  if (!existsSync(INIT_FILE)) return undefined;
  const recorded = readFileSync(INIT_FILE, "utf8");
  const pid = Number.parseInt(recorded);
  return identify(pid) === recorded ? pid : undefined;
}

export function isUp(): boolean {
  return runningInit() !== undefined;
}

function enter(...flags: string[]): Argv {
  const init = runningInit();
  if (init === undefined) throw new PlainError("The local cluster is not up; start it with: npm run cluster -- up");
  return ["nsenter", "--target", String(init), ...flags];
}

/** The command as the cluster's root, in all of its namespaces. */
export function inside(argv: Argv): Argv {
  return [...enter("--user", "--net", "--mount", "--uts", "--ipc", "--pid"), ...argv];
}

/** The command on the cluster's network, but as the caller and with the caller's files. */
export function beside(argv: Argv): Argv {
  return [...(IS_ROOT ? enter("--net") : enter("--user", "--preserve-credentials", "--net")), ...argv];
}

/** As `beside`, for a command that calls `inside` itself, which only a process of the host's user namespace may. */
export function besideWithAccess(argv: Argv, { PATH, TMPDIR }: NodeJS.ProcessEnv): Argv {
  if (IS_ROOT) return beside(argv);
  const { uid, gid } = userInfo();
  const asCaller = ["setpriv", `--reuid=${uid}`, `--regid=${gid}`, "--init-groups"];
  // sudo replaces or drops these two, even when told to preserve all.
  return [
    "sudo",
    "--non-interactive",
    "--preserve-env",
    ...enter("--net"),
    ...asCaller,
    "env",
    `PATH=${PATH}`,
    `TMPDIR=${TMPDIR}`,
    ...argv,
  ];
}

export function runInside(argv: Argv, input?: string): Promise<string> {
  return run(inside(argv), { env: EMPTY_ENV, input });
}

/** Writes a file that only the cluster sees, and returns its path there. Objects become JSON, which is also YAML. */
export async function writeInside(name: string, content: string | object): Promise<string> {
  const path = join(CONFIG_DIR, name);
  const text = typeof content === "string" ? content : JSON.stringify(content);
  await runInside(["sh", "-c", 'mkdir -p "${1%/*}" && cat > "$1" && chmod 700 "$1"', "sh", path], text);
  return path;
}

/**
 * Starts the namespaces. They end with this process, however it ends, until the returned function is called:
 * the init reads a pipe from us, and stays on only if we tell it to.
 */
export async function startSandbox(): Promise<{ keep(): Promise<void> }> {
  await removeSandbox();
  rmSync(LOG_DIR, { recursive: true, force: true });
  for (const directory of [DISK_DIR, LOG_DIR]) mkdirSync(directory, { recursive: true });
  chmodSync(DISK_DIR, 0o1777);

  const isolate = ["--net", "--mount", "--uts", "--ipc", "--pid", "--fork", "--kill-child", "--mount-proc"];
  const settings = [NODE_NAME, NODE_IP, SERVICE_RANGE, DISK_DIR, VOLUMES_DIR];
  const init = ["tini", "--", "bash", "-c", readScript("init.sh"), "init", ...settings];
  return withUserNamespace(async ([nsenter, ...flags]) => {
    const child = spawn(nsenter, [...flags, "unshare", ...isolate, ...init], {
      cwd: "/",
      env: EMPTY_ENV,
      detached: true,
    });
    let errors = "";
    child.stderr.on("data", (chunk: Buffer) => (errors += chunk.toString()));
    const ready = once(child.stdout, "data").then(() => true);
    if (!(await Promise.race([ready, once(child, "close").then(() => false)]))) {
      throw new PlainError(`The cluster's namespaces could not be set up: ${errors.trim()}`);
    }
    const pid = Number(await run(["pgrep", "--parent", String(child.pid)]));
    writeFileSync(INIT_FILE, identify(pid) ?? "");
    return { keep: () => new Promise((resolve) => child.stdin.end("stay\n", resolve)) };
  });
}

export async function removeSandbox(): Promise<void> {
  claimCache();
  const init = runningInit();
  if (init !== undefined) process.kill(init, "SIGKILL");
  await waitUntil("the cluster's processes to end", () => !isUp());
  // The mapped ids own these files, so only they can remove them.
  if (existsSync(DISK_DIR)) await runUnprivileged(["find", DISK_DIR, "-mindepth", "1", "-delete"]);
  rmSync(STATE_DIR, { recursive: true, force: true });
}

/** Starts a server under the cluster's init, logging to LOG_DIR. Its command is kept, so that it can be restarted. */
export async function startService(name: string, argv?: Argv): Promise<void> {
  const commandFile = join(STATE_DIR, `${name}.json`);
  if (argv !== undefined) writeFileSync(commandFile, JSON.stringify(argv));
  const command: string[] = JSON.parse(readFileSync(commandFile, "utf8"));
  const log = openSync(join(LOG_DIR, `${name}.log`), "a");
  const [nsenter, ...args] = inside(["sh", "-c", '"$@" & echo $! > "$0"', `${CONFIG_DIR}/${name}.pid`, ...command]);
  const env = { ...EMPTY_ENV, TMPDIR: "/run/tmp" };
  await once(spawn(nsenter, args, { env, stdio: ["ignore", log, log], detached: true }), "exit");
  closeSync(log);
}

export async function killService(name: string): Promise<void> {
  const script = 'pid=$(cat "$0") && kill -9 "$pid" && exec tail --pid "$pid" -s 0.1 -f /dev/null';
  await runInside(["sh", "-c", script, `${CONFIG_DIR}/${name}.pid`]);
}

export function hasService(name: string): boolean {
  return isUp() && existsSync(join(STATE_DIR, `${name}.json`));
}

export function toFlags(values: Record<string, string | number | boolean>): string[] {
  return Object.entries(values).map(([name, value]) => `--${name}=${value}`);
}
