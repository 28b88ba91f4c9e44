// One run of a container: its image under a writable layer, in process and mount namespaces of its own.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { isWithin } from "../../src/spark/model/pod-draft.ts";
import { CONTAINERS_DIR } from "./layout.ts";
import { watchMemory } from "./memory.ts";
import { type Command, type Process, signal, startProcess } from "./process.ts";
import type { Mount } from "./volumes.ts";

const MESSAGE_BYTES = 4096;
// In memory, because overlayfs cannot write to every kind of disk. The size protects the host.
const MOUNT_ROOT = `mount -t tmpfs -o size=4g tmpfs "$0"; mkdir -m 755 "$0/root" "$0/upper" "$0/work"
mount -t overlay -o "userxattr,lowerdir=$1,upperdir=$0/upper,workdir=$0/work" overlay "$0/root"; shift; exec "$@"`;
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

export async function runContainer(plan: ContainerPlan): Promise<Running> {
  const at = (name: string): string => join(CONTAINERS_DIR, plan.id, name);
  const remove = (): Promise<void> => rm(at(""), { recursive: true, force: true });
  mkdirSync(at("layer"), { recursive: true });
  writeFileSync(at("message"), "", { mode: 0o666 });
  const mounts = [...plan.mounts, { source: at("message"), target: plan.messagePath }];
  const wrapper = [
    ...[...plan.enterPod, "unshare", "--mount"],
    ...["sh", "-ec", MOUNT_ROOT, at("layer"), plan.layers.join(":")],
    ...bubblewrap({ ...plan, mounts }, at("layer/root")),
  ];
  const main = await startProcess(wrapper, plan.command).catch((error) => remove().then(() => Promise.reject(error)));
  const pid: number = JSON.parse(await main.info)["child-pid"];

  let [isRunning, isOutOfMemory] = [true, false];
  // bubblewrap passes no signal on. The end of process 1 ends all the others.
  const send = (name: NodeJS.Signals): void => (isRunning ? signal(pid, name) : undefined);
  const guard = watchMemory(pid, plan.memoryLimit, () => {
    isOutOfMemory = true;
    send("SIGKILL");
  });
  const ended = main.exitCode.then(async (exitCode) => {
    isRunning = false;
    clearInterval(guard);
    const message = readFileSync(at("message")).subarray(-MESSAGE_BYTES).toString();
    await remove();
    return { exitCode, isOutOfMemory, message };
  });
  const enter = ["nsenter", `--target=${pid}`, "--mount", "--pid", "--net", "--uts", "--ipc"];
  return {
    main,
    ended,
    signal: send,
    exec: (command) =>
      isRunning
        ? startProcess(enter, { ...plan.command, hasInput: false, hasTerminal: false, ...command })
        : Promise.reject(new Error("cannot exec in a stopped container")),
  };
}
