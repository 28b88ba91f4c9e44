// Under readOnlyRootFilesystem, each directory that Spark must write to becomes a volume.
import type { Container, VolumeMount } from "../../api/pod-schema.ts";
import { javaOptionsOf } from "../conf/java-options.ts";
import { STOCK_WORK_DIR } from "../model/images.ts";
import type { ConfiguredJob, Job } from "../model/job.ts";
import { imageOf, isWithin, type PodDraft, pullPolicyOf, variableOf } from "../model/pod-draft.ts";
import { URI_LISTS } from "../options/dependencies.ts";
import { append, scriptContainer, withResources } from "./draft.ts";
import { hasStockImage } from "./hardening.ts";
import { mount } from "./volumes.ts";
import { workingDirectoryOf } from "./working-directory.ts";
import FILL_SCRIPT from "./scripts/fill-volumes.sh";

/** The entrypoint, the JVM, Python and by default Ivy write there. */
const TMP = "/tmp";
const OWN_DIR = "/opt/firesteel/writable";
const STAND_IN = `${OWN_DIR}/work-dir`;

function toLocalPath(location: string): string {
  return location.replace(/^(file|local):\/+/i, "/").replace(/\/+$/, "");
}

/** None is inside another. */
function writtenDirectories(pod: PodDraft, { conf }: Job): string[] {
  const ofDriver = [
    conf.get("spark.jars.ivy"),
    conf.get("spark.sql.warehouse.dir"),
    conf.get("spark.driver.log.localDir"),
    conf.get("spark.eventLog.enabled")?.toLowerCase() === "true" ? conf.get("spark.eventLog.dir") : undefined,
    ...(variableOf(pod, "SPARK_LOCAL_DIRS")?.split(",") ?? []),
  ];
  const ofJvm = javaOptionsOf(conf, pod.role).map(({ word }) => /^-Djava\.io\.tmpdir=(.+)/.exec(word)?.[1]);
  const paths = [TMP, variableOf(pod, "TMPDIR"), ...ofJvm, ...(pod.role === "driver" ? ofDriver : [])]
    .map((location = "") => toLocalPath(location))
    .filter((path) => /^\/[^$:]+$/.test(path));
  return [...new Set(paths)].filter((path) => !paths.some((other) => other !== path && isWithin(path, other)));
}

/** An official image has nothing there, unless the manifest says so. */
function isSurelyEmpty(directory: string, pod: PodDraft, job: Job): boolean {
  const files = [job.mainFile, ...URI_LISTS.flatMap((key) => job.conf.list(key))];
  const isUsed = files.some((file) => isWithin(toLocalPath(file), directory));
  return hasStockImage(pod, job) && [TMP, STOCK_WORK_DIR].includes(directory) && !isUsed;
}

/** It sees what the Spark container would see, but for mounts that it would copy, or that only Spark can complete. */
function fillingContainer(pod: PodDraft, job: ConfiguredJob, copied: string[], words: string[]): Container {
  const { main, role, spec } = pod;
  const isKept = (each: VolumeMount): boolean =>
    each["subPathExpr"] === undefined &&
    !copied.some((directory) => isWithin(each.mountPath, directory)) &&
    (spec.volumes ?? []).some(({ name }) => name === each.name);
  return {
    ...scriptContainer(pod, "writable-directories", FILL_SCRIPT, words),
    // Spark fills these in only for its own container of an executor.
    image: imageOf(job, role),
    imagePullPolicy: main["imagePullPolicy"] ?? pullPolicyOf(job),
    resources: withResources(main, job.resources[role]),
    workingDir: main["workingDir"],
    volumeMounts: main.volumeMounts?.filter(isKept),
  };
}

/**
 * A volume hides what the image has at its path, so an init container copies that in. Only the image knows its working
 * directory, so that one is not covered: Spark works in another, which has the same entries.
 */
export function addWritableDirectories(pod: PodDraft, job: ConfiguredJob, addedBySpark: VolumeMount[] = []): void {
  const { main } = pod;
  if (main.securityContext?.["readOnlyRootFilesystem"] !== true) return;
  const mounted = [...(main.volumeMounts ?? []), ...addedBySpark];
  const isOnVolume = (path: string): boolean => mounted.some(({ mountPath }) => isWithin(path, mountPath));
  const directories = writtenDirectories(pod, job).filter((path) => !isOnVolume(path));
  const volumes = directories.map((mountPath, index) => ({ name: `firesteel-writable-${index + 1}`, mountPath }));
  const toFill = volumes.filter(({ mountPath }) => !isSurelyEmpty(mountPath, pod, job));

  const workDir = workingDirectoryOf(pod, job);
  const isWritable = workDir !== undefined && (isOnVolume(workDir) || directories.some((up) => isWithin(workDir, up)));
  const isMoved = !isWritable && !(workDir !== undefined && isSurelyEmpty(workDir, pod, job));
  if (!isWritable) volumes.push({ name: "firesteel-work-dir", mountPath: isMoved ? OWN_DIR : STOCK_WORK_DIR });

  for (const { name, mountPath } of volumes) mount(pod, { name, emptyDir: {} }, { mountPath });
  if (toFill.length === 0 && !isMoved) return;
  const aside = toFill.map(({ name }) => ({ name, mountPath: `/mnt/${name}` }));
  const pairs = toFill.flatMap(({ name, mountPath }) => [mountPath, `/mnt/${name}`]);
  const copied = toFill.map(({ mountPath }) => mountPath);
  const container = fillingContainer(pod, job, copied, [isMoved ? STAND_IN : "-", ...pairs]);
  (pod.spec.initContainers ??= []).push({ ...container, volumeMounts: append(container.volumeMounts, aside) });
  if (isMoved) main["workingDir"] = STAND_IN;
}
