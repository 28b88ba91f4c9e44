// What a diagnosis knows of the job itself, for the values in its remedy.
import type { Role } from "../api/names.ts";
import type { AcceptedJob } from "../job/resolve.ts";
import type { Pod } from "../kube/model/objects.ts";
import { sparkContainer } from "../kube/model/pod-state.ts";
import type { Given } from "../spark/model/given.ts";
import { HADOOP_VERSIONS } from "../spark/model/images.ts";
import { isPlatformEventLog } from "../spark/options/event-log.ts";
import type { JobSecrets } from "./quote.ts";
import { type Placeholders, UNKNOWN } from "./rules/placeholders.ts";

export interface JobFacts {
  placeholders: Placeholders;
  secrets: JobSecrets;
  /** Undefined if the spec is no longer that of the attempt. */
  setup?: Given;
}

export function versionPlaceholders(version: string | undefined, image = ""): Placeholders {
  const [spark, sparkMinor = "", major] = /^((\d+)\.\d+)\.\d+/.exec(version ?? "") ?? [];
  if (spark === undefined) return {};
  const scala = Number(major) >= 4 || image.includes("2.13") ? "2.13" : "2.12";
  return { spark, sparkMinor, scala, hadoop: HADOOP_VERSIONS[sparkMinor] };
}

function doubled(field: string, mebibytes: number): string {
  const size = (value: number): string => (value % 1024 === 0 ? `${value / 1024}g` : `${value}m`);
  return `${field} from ${size(mebibytes)} to ${size(mebibytes * 2)}`;
}

function sizePlaceholders(job: AcceptedJob, role: Role): Placeholders {
  const { memory, memoryOverhead } = job.sizes(role);
  if (memory === undefined) return {};
  const overhead = memoryOverhead === undefined ? undefined : doubled(UNKNOWN[`${role}Overhead`], memoryOverhead);
  return { [`${role}Heap`]: doubled(UNKNOWN[`${role}Heap`], memory), [`${role}Overhead`]: overhead };
}

export function podPlaceholders(driver: Pod): Placeholders {
  const others = driver.status.containerStatuses?.filter((container) => container !== sparkContainer(driver)) ?? [];
  // A proxy that is an init container has started before the driver, and need not be ready.
  const proxies = driver.status.initContainerStatuses?.filter(({ name }) => name.includes("proxy")) ?? [];
  return { pod: driver.metadata.name, sidecars: [...others, ...proxies].map(({ name }) => name).join(", ") };
}

export function jobPlaceholders(job: AcceptedJob): Placeholders {
  const { spec, conf } = job.submission.job;
  const imageOf = (role: Role): string => (spec[role].image ? `spec.${role}.image` : "spec.image");
  return {
    ...versionPlaceholders(spec.sparkVersion, spec.driver.image ?? spec.image),
    ...sizePlaceholders(job, "driver"),
    ...sizePlaceholders(job, "executor"),
    driverImage: imageOf("driver"),
    executorImage: imageOf("executor"),
    imageName: spec.driver.image ?? spec.image,
    executorCores: conf.get("spark.executor.cores"),
    eventLogOwner: isPlatformEventLog(conf) ? "operator" : "job",
  };
}

/** For what happened in that role's JVM. */
export function inRole(job: JobFacts, role: Role): JobFacts {
  const { placeholders } = job;
  const where = role === "driver" ? "the driver" : "the executors";
  const taskOverhead = placeholders[`${role}Overhead`] ?? UNKNOWN[`${role}Overhead`];
  return { ...job, placeholders: { ...placeholders, role, where, image: placeholders[`${role}Image`], taskOverhead } };
}
