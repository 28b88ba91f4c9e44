// How executors are made, kept and excluded.
import { K8S } from "../conf/conf.ts";
import { DYNAMIC } from "../conf/fields.ts";
import { DRIVER_STOPS, EXECUTORS_STOP, NO_EXECUTOR, type Rule } from "./rule.ts";
import type { Settings } from "./settings.ts";

const SERVICE = "spark.shuffle.service.enabled";
const TRACKING = `${DYNAMIC}.shuffleTracking.enabled`;
const EXCLUDE = "spark.excludeOnFailure";
const FALLBACK = "spark.storage.decommission.fallbackStorage.path";
const AT_FIRST_JOB = "so the driver will stop at its first job";
const MAX_PREFIX_CHARACTERS = 237;

function isDynamic(settings: Settings): boolean {
  return settings.master !== "local" && settings.isOn(`${DYNAMIC}.enabled`);
}

/** An executor looks for the service at its own address. */
function mayHaveShuffleService({ executor, job }: Settings): boolean {
  const port = Number(job.conf.get("spark.shuffle.service.port") ?? 7337);
  const others = [...(executor?.spec.containers ?? []), ...(executor?.spec.initContainers ?? [])];
  const isServed = others.some(({ ports }) => ports?.some((each) => each["containerPort"] === port));
  return isServed || executor?.spec["hostNetwork"] === true;
}

function excludes(settings: Settings): boolean {
  const isOverruled = settings.hasAny(`${EXCLUDE}.application.enabled`);
  return !isOverruled && settings.isOn(`${EXCLUDE}.enabled`);
}

export const EXECUTORS: Rule[] = [
  {
    id: "shuffle-service",
    when: "`spark.shuffle.service.enabled` is on under Kubernetes. There is no warning if the executors use the host's network, or have a sidecar with the shuffle service's port",
    find(settings) {
      if (settings.master !== "kubernetes" || !settings.isOn(SERVICE) || mayHaveShuffleService(settings)) return false;
      const instead = settings.isGivenAs(TRACKING, false) ? ` and ${settings.set(TRACKING, true)}` : "";
      return {
        keys: [SERVICE],
        what: `Kubernetes has no external shuffle service, ${EXECUTORS_STOP}; dynamic allocation uses shuffle tracking (${TRACKING}) here`,
        advice: [settings.remove(SERVICE) + instead],
      };
    },
  },
  {
    id: "unkept-shuffle-files",
    when: "Dynamic allocation is on, shuffle tracking is off, and nothing else keeps the shuffle files",
    find: (settings) =>
      isDynamic(settings) &&
      !settings.isOn(TRACKING, true) &&
      !settings.isOn(SERVICE) &&
      !(
        settings.isOn("spark.decommission.enabled") &&
        settings.isOn("spark.storage.decommission.shuffleBlocks.enabled", !settings.isBefore(3, 4))
      ) &&
      !settings.hasAny("spark.shuffle.sort.io.plugin.class", `${DYNAMIC}.testing`) && {
        keys: [TRACKING],
        what: `dynamic allocation has nothing that keeps an executor's shuffle files, ${DRIVER_STOPS}`,
        advice: [settings.set(TRACKING, true)],
      },
  },
  {
    id: "executor-bounds",
    when: "Under standalone, YARN or Mesos, `minExecutors` is more than `maxExecutors`. Under Kubernetes, Firesteel refuses such a job",
    find(settings) {
      const [minKey, maxKey] = [`${DYNAMIC}.minExecutors`, `${DYNAMIC}.maxExecutors`];
      if (!isDynamic(settings)) return undefined;
      const [min, max] = [settings.number(minKey, 0), settings.number(maxKey, Infinity)];
      const what = `at least ${min} and at most ${max} executors are asked for, ${DRIVER_STOPS}`;
      return min > max && { keys: [minKey], what, advice: [settings.set(maxKey, min)] };
    },
  },
  ...["schedulerBacklogTimeout", "sustainedSchedulerBacklogTimeout"].map((name) => ({
    id: name,
    when: `\`${DYNAMIC}.${name}\` is under a second`,
    find(settings: Settings) {
      const key = `${DYNAMIC}.${name}`;
      if (!isDynamic(settings) || settings.time(key, "s", 1000) > 0) return undefined;
      const what = `${settings.quote(key)} is less than a whole second, ${DRIVER_STOPS}`;
      return { keys: [key], what, advice: [settings.set(key, "1s")] };
    },
  })),
  {
    id: "allocation-ratio",
    when: `\`${DYNAMIC}.executorAllocationRatio\` is 0 or less, or above 1`,
    find(settings) {
      const key = `${DYNAMIC}.executorAllocationRatio`;
      const ratio = isDynamic(settings) ? settings.number(key, 1) : 1;
      const what = `${ratio} is not above 0 and at most 1, ${DRIVER_STOPS}`;
      return (ratio <= 0 || ratio > 1) && { keys: [key], what, advice: [settings.set(key, 1)] };
    },
  },
  {
    id: "attempts-per-node",
    when: `With \`${EXCLUDE}.enabled\`, \`spark.task.maxFailures\` is not more than the number of times that a task may be tried on one node. That number is 2 by default`,
    find(settings) {
      const [perNodeKey, key] = [`${EXCLUDE}.task.maxTaskAttemptsPerNode`, "spark.task.maxFailures"];
      if (!excludes(settings) || settings.hasAny("spark.blacklist.task.maxTaskAttemptsPerNode")) return undefined;
      const [perNode, failures] = [settings.number(perNodeKey, 2), settings.number(key, 4)];
      return (
        perNode >= failures && {
          keys: [key, perNodeKey],
          what: `one bad node could use ${perNode} of a task's ${failures} attempts, ${AT_FIRST_JOB}`,
          advice: [settings.set(key, perNode + 1)],
        }
      );
    },
  },
  {
    id: "exclusion-limits",
    when: `A property that matches \`${EXCLUDE}.*.max*\` is 0 or less`,
    find: (settings) =>
      (excludes(settings) ? settings.job.conf.under(`${EXCLUDE}.`) : [])
        .filter(([name]) =>
          /^(task\.maxTaskAttemptsPer(Executor|Node)|(stage|application)\.maxFailed(TasksPerExecutor|ExecutorsPerNode))$/.test(
            name,
          ),
        )
        .map(([name]) => `${EXCLUDE}.${name}`)
        .filter((key) => settings.number(key, 1) <= 0)
        .map((key) => ({
          keys: [key],
          what: `Spark takes only 1 or more, ${AT_FIRST_JOB}`,
          advice: [settings.set(key, 1)],
        })),
  },
  {
    id: "fallback-path",
    when: `\`${FALLBACK}\` does not end in a slash`,
    find(settings) {
      const path = settings.text(FALLBACK);
      if (path === undefined || path.endsWith("/")) return undefined;
      const what = `${settings.quote(FALLBACK)} does not end in a slash, ${DRIVER_STOPS}`;
      return { keys: [FALLBACK], what, advice: ["end it with one"] };
    },
  },
  {
    id: "long-pod-name-prefix",
    when: `\`${K8S}.executor.podNamePrefix\` has more than ${MAX_PREFIX_CHARACTERS} characters`,
    find(settings) {
      const key = `${K8S}.executor.podNamePrefix`;
      const { length } = settings.text(key) ?? "";
      const what = `has ${length} characters and Spark takes ${MAX_PREFIX_CHARACTERS}, ${NO_EXECUTOR}`;
      const isLong = settings.master === "kubernetes" && length > MAX_PREFIX_CHARACTERS;
      return isLong && { keys: [key], what, advice: [settings.remove(key)] };
    },
  },
  {
    id: "claim-size-without-unit",
    when: "In Spark 4.3, an executor's claim has an `options.sizeLimit` under 1024 with no unit",
    find(settings) {
      const prefix = `${K8S}.executor.volumes.persistentVolumeClaim.`;
      return (settings.master === "kubernetes" && settings.isSince(4, 3) ? settings.job.conf.under(prefix) : [])
        .filter(([name, size]) => name.endsWith(".options.sizeLimit") && /^\d+$/.test(size) && Number(size) < 1024)
        .map(([name, size]) => ({
          keys: [prefix + name],
          what: `${size} has no unit and means bytes, ${NO_EXECUTOR}`,
          advice: [settings.set(prefix + name, `${Number(size) || 1}Gi`)],
        }));
    },
  },
  {
    id: "two-sub-paths",
    when: "In Spark 4.3, an executor's volume has both `mount.subPath` and `mount.subPathExpr`",
    find(settings) {
      const prefix = `${K8S}.executor.volumes.`;
      return (settings.master === "kubernetes" && settings.isSince(4, 3) ? settings.job.conf.under(prefix) : [])
        .map(([name]) => prefix + name)
        .filter((key) => key.endsWith(".mount.subPath") && settings.hasAny(`${key}Expr`))
        .map((key) => ({ keys: [key], what: `excludes subPathExpr, ${NO_EXECUTOR}`, advice: [settings.remove(key)] }));
    },
  },
  {
    id: "deployment-without-cost",
    when: "In Spark 4.3, a job uses the `deployment` allocator with dynamic allocation, and does not set `spark.kubernetes.executor.podDeletionCost`",
    find(settings) {
      const [key, cost] = [`${K8S}.allocation.pods.allocator`, `${K8S}.executor.podDeletionCost`];
      return (
        settings.master === "kubernetes" &&
        settings.isSince(4, 3) &&
        settings.text(key) === "deployment" &&
        isDynamic(settings) &&
        settings.text(cost) === undefined && {
          keys: [key],
          what: `a Deployment cannot shrink under dynamic allocation without ${cost}, ${DRIVER_STOPS}`,
          advice: [settings.set(cost, -1), settings.remove(key)],
        }
      );
    },
  },
  {
    id: "pending-pods",
    when: `In Spark 4.3, \`${K8S}.allocation.maxPendingPodsPerRp\` is more than \`maxPendingPods\``,
    find(settings) {
      const [all, key] = [`${K8S}.allocation.maxPendingPods`, `${K8S}.allocation.maxPendingPodsPerRp`];
      if (settings.master !== "kubernetes" || !settings.isSince(4, 3)) return undefined;
      const [most, each] = [settings.number(all, Infinity), settings.number(key, 0)];
      const what = `${each} is more than the ${most} of ${all}, ${DRIVER_STOPS}`;
      return each > most && { keys: [key], what, advice: [settings.set(key, most)] };
    },
  },
];
