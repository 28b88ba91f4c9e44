// One run of a container: its image under a writable layer, in process and mount namespaces of its own.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { isWithin } from "../../src/spark/model/pod-draft.ts";
import { CONTAINERS_DIR } from "./layout.ts";
import { type Command, type Process, signal, startProcess } from "./process.ts";
import type { Mount } from "./volumes.ts";

const MEMORY_POLL_MS = 200;
const MESSAGE_BYTES = 4096;
const CPUS = "/sys/devices/system/cpu";

export interface ContainerPlan {
  id: string;
  command: Command;
  layers: string[];
  enterPod: string[];
  mounts: Mount[];
  isRootReadOnly?: boolean;
  messagePath: string;
  memoryLimit: number;
}

export interface Running {
  main: Process;
  ended: Promise<{ exitCode: number; isOutOfMemory: boolean; message: string }>;
  signal(name: NodeJS.Signals): void;
  exec(command: Pick<Command, "argv" | "hasInput" | "hasTerminal">): Promise<Process>;
}

function bubblewrap({ mounts, command, isRootReadOnly }: ContainerPlan, root: string): string[] {
  const outerFirst = mounts.toSorted((a, b) => a.target.split("/").length - b.target.split("/").length);
  // Last, since a mount point cannot be made in what is read-only.
  const readOnly = [
    ...mounts.flatMap((mount) => (mount.isReadOnly ? mount.target : [])),
    ...(isRootReadOnly ? ["/"] : []),
  ];
  return [
    ...["bwrap", "--unshare-pid", "--as-pid-1", "--info-fd", "4", "--cap-add", "ALL"],
    ...(command.hasTerminal ? [] : ["--new-session"]),
    ...["--bind", root, "/", "--proc", "/proc", "--dev", "/dev", "--dir", CPUS, "--ro-bind-try", CPUS, CPUS],
    // Left to itself, bubblewrap makes a mount point's parents for root alone.
    ...outerFirst.flatMap(({ source, target }) => ["--dir", dirname(target), "--bind", source, target]),
    // In a volume, it may be a link, which bubblewrap would refuse.
    ...(mounts.some(({ target }) => isWithin(command.directory, target)) ? [] : ["--dir", command.directory]),
    ...readOnly.flatMap((target) => ["--remount-ro", target]),
  ];
}

/** Summed over the processes that the container's own /proc lists. */
function memoryOf(pid: number, file: string, field: RegExp): number {
  const proc = `/proc/${pid}/root/proc`;
  const orNothing = <T>(read: () => T): T | undefined => {
    try {
      return read();
    } catch {
      return undefined;
    }
  };
  const processes = orNothing(() => readdirSync(proc))?.filter((name) => /^\d/.test(name)) ?? [];
  const texts = processes.map((name) => orNothing(() => readFileSync(join(proc, name, file), "utf8")) ?? "");
  return texts.reduce((sum, text) => sum + Number(field.exec(text)?.[1] ?? 0) * 1024, 0);
}

/** The first reading is cheap, but counts the pages that forks share once for each. */
function isOver(limit: number, pid: number): boolean {
  return (
    memoryOf(pid, "status", /^RssAnon:\s*(\d+)/m) > limit &&
    memoryOf(pid, "smaps_rollup", /^Pss_Anon:\s*(\d+)/m) > limit
  );
}

export async function runContainer(plan: ContainerPlan): Promise<Running> {
  const at = (name: string): string => join(CONTAINERS_DIR, plan.id, name);
  const remove = (): Promise<void> => rm(at(""), { recursive: true, force: true });
  for (const name of ["root", "upper", "work"]) mkdirSync(at(name), { recursive: true, mode: 0o755 });
  writeFileSync(at("message"), "", { mode: 0o666 });
  const mounts = [...plan.mounts, { source: at("message"), target: plan.messagePath }];
  const overlay = `userxattr,lowerdir=${plan.layers.join(":")},upperdir=${at("upper")},workdir=${at("work")}`;
  const wrapper = [
    ...[...plan.enterPod, "unshare", "--mount"],
    ...["sh", "-ec", 'mount -t overlay -o "$0" overlay "$1"; shift; exec "$@"', overlay, at("root")],
    ...bubblewrap({ ...plan, mounts }, at("root")),
  ];
  const main = await startProcess(wrapper, plan.command).catch((error) => remove().then(() => Promise.reject(error)));
  const pid: number = JSON.parse(await main.info)["child-pid"];

  let [isRunning, isOutOfMemory] = [true, false];
  // bubblewrap passes no signal on. The end of process 1 ends all the others.
  const send = (name: NodeJS.Signals): void => (isRunning ? signal(pid, name) : undefined);
  const guard = setInterval(() => {
    isOutOfMemory ||= plan.memoryLimit < Infinity && isOver(plan.memoryLimit, pid);
    if (isOutOfMemory) send("SIGKILL");
  }, MEMORY_POLL_MS);
  const ended = main.exitCode.then(async (exitCode) => {
    isRunning = false;
    clearInterval(guard);
    const message = readFileSync(at("message")).subarray(-MESSAGE_BYTES).toString();
    await remove();
    return { exitCode, isOutOfMemory, message };
  });
  const enter = ["nsenter", `--target=${pid}`, "--mount", "--pid", "--net", "--uts", "--ipc"];
  return {
    ...{ main, ended, signal: send },
    exec: (command) =>
      isRunning
        ? startProcess(enter, { ...plan.command, hasInput: false, hasTerminal: false, ...command })
        : Promise.reject(new Error("cannot exec in a stopped container")),
  };
}
