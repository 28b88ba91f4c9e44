// Cores, and devices such as GPUs.
import { type Role, ROLES } from "../../api/names.ts";
import { isFollower } from "../model/job.ts";
import { DRIVER_STOPS, type Violation, type Rule, STOPS } from "./rule.ts";
import type { Settings } from "./settings.ts";

const [TASK_CPUS, EXECUTOR_CORES] = ["spark.task.cpus", "spark.executor.cores"];
const STOCK_SCRIPT = "/opt/spark/examples/src/main/scripts/getGpusResources.sh";

const keyOf = (owner: Role | "task", device: string, setting = "amount"): string =>
  `spark.${owner}.resource.${device}.${setting}`;

function devicesOf({ job }: Settings, owner: Role | "task"): string[] {
  return [...new Set(job.conf.under(`spark.${owner}.resource.`).flatMap(([key]) => /^([^.]+)\./.exec(key)?.[1] ?? []))];
}

function inEachTaskDevice(
  find: (settings: Settings, device: string, amount: number) => Violation | false,
): Rule["find"] {
  return (settings) =>
    devicesOf(settings, "task").flatMap(
      (device) => find(settings, device, settings.number(keyOf("task", device), 0)) || [],
    );
}

function findMissingScripts(settings: Settings, role: Role): Violation[] {
  // A standalone worker hands out its own devices, and YARN's may.
  const looksItself = role === "driver" ? !isFollower(settings.job) : settings.master === "kubernetes";
  if (!looksItself || settings.hasAny("spark.resources.discoveryPlugin", `spark.${role}.resourcesFile`)) return [];
  return devicesOf(settings, role)
    .filter((device) => settings.number(keyOf(role, device), 0) > 0)
    .filter((device) => !settings.text(keyOf(role, device, "discoveryScript")))
    .map((device) => ({
      keys: [keyOf(role, device)],
      what: `Spark has no script to find the device with, ${STOPS[role]}`,
      advice: [
        settings.set(
          keyOf(role, device, "discoveryScript"),
          `a script in the image${device === "gpu" ? `, such as ${STOCK_SCRIPT}` : ""}`,
        ),
      ],
    }));
}

export const RESOURCES: Rule[] = [
  {
    id: "task-cpus",
    when: "`spark.task.cpus` is more than `executor.cores`",
    find(settings) {
      const cpus = settings.number(TASK_CPUS, 1);
      // Under the other masters, an executor takes all the cores that there are.
      const byDefault = ["kubernetes", "yarn"].includes(settings.master) ? 1 : Infinity;
      const cores = settings.number(EXECUTOR_CORES, byDefault);
      return (
        cpus > cores && {
          keys: [TASK_CPUS],
          what: `a task needs ${cpus} cores and an executor has ${cores}, ${DRIVER_STOPS}`,
          advice: [settings.set(EXECUTOR_CORES, Math.ceil(cpus)), settings.set(TASK_CPUS, cores)],
        }
      );
    },
  },
  {
    id: "task-cpus-local",
    when: "`spark.task.cpus` is more than the threads of a local master",
    find(settings) {
      const { master } = settings.job;
      if (master.kind !== "local") return undefined;
      const [cpus, threads] = [settings.number(TASK_CPUS, 1), Number(/\[([*\d]+)/.exec(master.url)?.[1] ?? 1)];
      const enough = master.url.replace(/^local(\[\d+)?/, `local[${Math.ceil(cpus)}`).replace(/(?<!\])$/, "]");
      return (
        cpus > threads && {
          keys: [TASK_CPUS],
          what: `a task needs ${cpus} cores and ${master.url} has ${threads}, ${DRIVER_STOPS}`,
          advice: [`set spec.master to ${enough}`, settings.set(TASK_CPUS, threads)],
        }
      );
    },
  },
  {
    id: "device-without-amount",
    when: "A device, such as a GPU, has properties under `spark.*.resource.NAME`, but no `amount`",
    find: (settings) =>
      ([...ROLES, "task"] as const).flatMap((owner) =>
        devicesOf(settings, owner)
          .filter((device) => settings.text(keyOf(owner, device)) === undefined)
          .map((device) => {
            const stem = keyOf(owner, device, "");
            const keys = settings.job.conf.under(stem).map(([setting]) => stem + setting);
            const what = `${keyOf(owner, device)} is missing, ${DRIVER_STOPS}`;
            return { keys, what, advice: [settings.set(keyOf(owner, device), 0)] };
          }),
      ),
  },
  {
    id: "task-devices",
    when: "A task needs more of a device than an executor has",
    find: inEachTaskDevice((settings, device, needed) => {
      const [task, executor] = [keyOf("task", device), keyOf("executor", device)];
      const had = settings.number(executor, 0);
      return (
        needed > had && {
          keys: [task],
          what: `a task needs ${needed} and ${executor} gives an executor ${had}, ${DRIVER_STOPS}`,
          advice:
            had > 0
              ? [settings.set(executor, Math.ceil(needed)), settings.set(task, had)]
              : [`give ${executor}, with its vendor and discoveryScript`, settings.remove(task)],
        }
      );
    }),
  },
  {
    id: "task-device-share",
    when: "`spark.task.resource.NAME.amount` is above 1, and is not a whole number. Before Spark 4, a fraction above 0.5 is a mistake too",
    find: inEachTaskDevice((settings, device, needed) => {
      const [key, most] = [keyOf("task", device), settings.isBefore(4, 0) ? 0.5 : 1];
      return (
        needed > most &&
        !Number.isInteger(needed) && {
          keys: [key],
          what: `${needed} is neither a whole number nor at most ${most}, ${DRIVER_STOPS}`,
          advice: [settings.set(key, Math.max(1, Math.floor(needed)))],
        }
      );
    }),
  },
  ...ROLES.map((role) => ({
    id: `${role}-discovery`,
    when: `\`spark.${role}.resource.NAME.amount\` has no \`discoveryScript\``,
    find: (settings: Settings) => findMissingScripts(settings, role),
  })),
];
