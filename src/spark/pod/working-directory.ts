// Spark puts a job's files into the working directory, and first deletes whatever has their names there.
import { unescape } from "node:querystring";
import { quote, Refusal } from "../../input/problem.ts";
import { textOf } from "../../text/json.ts";
import { bash } from "../../text/sources.ts";
import { isStockImage, STOCK_WORK_DIR } from "../model/images.ts";
import { isSparkAtLeast, type Job } from "../model/job.ts";
import { holdsData, mountAt, placeOf } from "../model/mounts.ts";
import { imageOf, isWithin, type PodDraft } from "../model/pod-draft.ts";
import { URI_LISTS } from "../options/dependencies.ts";
import { readConfVolumes } from "./conf-volumes.ts";
import { scriptContainer } from "./draft.ts";
import { hasStockImage } from "./hardening.ts";
import { addStartHook } from "./start-hook.ts";
import { mount } from "./volumes.ts";
import MOVE_SCRIPT from "./scripts/move-aside.sh";

export const MOVING_CONTAINER = "working-directory";
const OWN_DIR = "/opt/firesteel/aside";
const STAND_IN = `${OWN_DIR}/work-dir`;

interface Copy {
  /** In the working directory. */
  name: string;
  /** Where the file is in the container, unless it is downloaded. */
  source: string | undefined;
  origin: string;
}

/** Absolute, and without `.` or `..`. */
function joinPath(...parts: string[]): string {
  const names: string[] = [];
  for (const name of parts.join("/").split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}

function copiesOf({ conf, mainFile }: Job, keys: string[]): Copy[] {
  return keys.flatMap((key) =>
    conf.list(key).map((uri) => {
      const [location = "", alias] = uri.split("#").map((part) => unescape(part));
      const source = /^(file|local):/i.test(location) ? joinPath(location.replace(/^\w+:/, "")) : undefined;
      const origin = uri === mainFile ? "spec.mainApplicationFile" : conf.originOf(key);
      return { name: alias ?? location.replace(/\/+$/, "").split("/").at(-1) ?? "", source, origin };
    }),
  );
}

/** Undefined where only the image knows it. */
export function workingDirectoryOf(pod: PodDraft, job: Job): string | undefined {
  return textOf(pod.main["workingDir"]) || (hasStockImage(pod, job) ? STOCK_WORK_DIR : undefined);
}

function dataMounts(pod: PodDraft): string[] {
  return (pod.main.volumeMounts ?? []).filter((each) => holdsData(pod, each)).map(({ mountPath }) => mountPath);
}

function refuseWiping(copies: Copy[], workDir: string, mountPaths: string[]): void {
  for (const { name, origin } of copies) {
    const wiped = mountPaths.find((path) => isWithin(path, joinPath(workDir, name)));
    if (wiped === undefined) continue;
    const what = `Spark would delete all of the volume at ${wiped}, to make room for ${quote("", name)}`;
    throw new Refusal(origin, `${what}; mount the volume elsewhere, or give an archive another name with #`);
  }
}

/** An executor deletes only to unpack an archive. */
export function guardExecutorFiles(pod: PodDraft, job: Job): void {
  const fromConf = readConfVolumes(job, "executor").filter(
    ({ volume, where }) => !("emptyDir" in volume || where.readOnly),
  );
  const mountPaths = [...dataMounts(pod), ...fromConf.map(({ where }) => where.mountPath)];
  refuseWiping(copiesOf(job, ["spark.archives"]), workingDirectoryOf(pod, job) ?? STOCK_WORK_DIR, mountPaths);
}

function findInTheWay(pod: PodDraft, copies: Copy[], workDir: string): Copy | undefined {
  const targets = copies.map(({ name }) => joinPath(workDir, name));
  const isHit = (source: string, target: string): boolean =>
    isWithin(source, target) || isWithin(placeOf(pod, source), placeOf(pod, target));
  return copies.find(({ source }) => source !== undefined && targets.some((target) => isHit(source, target)));
}

function scriptWords(pod: PodDraft, copies: Copy[]): string[] {
  const paths = dataMounts(pod);
  return [String(paths.length), ...paths, ...copies.flatMap(({ name, source = "" }) => [name, source])];
}

/** An init container looks, and can stop the job before Spark starts. That costs time, so not every job gets one. */
function moveAside(pod: PodDraft, copies: Copy[]): void {
  const words = [STAND_IN, ...scriptWords(pod, copies)];
  mount(pod, { name: "firesteel-aside", emptyDir: {} }, { mountPath: OWN_DIR });
  const { env, envFrom, volumeMounts = [], workingDir } = pod.main;
  (pod.spec.initContainers ??= []).push({
    ...scriptContainer(pod, MOVING_CONTAINER, MOVE_SCRIPT, words),
    ...(volumeMounts.some((each) => each["subPathExpr"]) && { env, envFrom }),
    volumeMounts: [...volumeMounts],
    workingDir,
  });
  pod.main["workingDir"] = STAND_IN;
}

/** Under a read-only root, Spark works on copies of the image's files anyway. */
function isCopied(pod: PodDraft, workDir: string): boolean {
  return pod.main.securityContext?.["readOnlyRootFilesystem"] === true && mountAt(pod, workDir) === undefined;
}

function mayHitData(pod: PodDraft, { name, source }: Copy): boolean {
  const isMountPoint = dataMounts(pod).some((path) => path.split("/").includes(name));
  return isMountPoint || (source !== undefined && holdsData(pod, mountAt(pod, source)));
}

/** From Spark 3.4. Manifests often keep an old sparkVersion when their image moves on, so its tag counts too. */
function copiesAllFiles(job: Job): boolean {
  const image = imageOf(job, "driver");
  const tag = isStockImage(image) ? /:(\d+\.\d+)[^/]*$/.exec(image ?? "")?.[1] : undefined;
  return isSparkAtLeast(tag ? { sparkVersion: tag } : job.spec, 3, 4);
}

/** In cluster mode the driver would delete a file that lies there already, and then fail to copy it. */
export function guardDriverFiles(pod: PodDraft, job: Job): void {
  if (job.master.kind !== "kubernetes" || job.mode !== "cluster") return;
  const copies = copiesOf(job, copiesAllFiles(job) ? URI_LISTS : ["spark.archives"]);
  const known = workingDirectoryOf(pod, job);
  if (known === undefined && copies.some((copy) => mayHitData(pod, copy))) return moveAside(pod, copies);
  if (known !== undefined) refuseWiping(copies, known, dataMounts(pod));

  // Most other images are built on an official one.
  const workDir = known ?? STOCK_WORK_DIR;
  const found = findInTheWay(pod, copies, workDir);
  if (isCopied(pod, workDir)) return;
  if (found === undefined) {
    // No data is at stake here, only the job.
    const mayBeInTheWay = known === undefined && copies.some(({ source }) => source !== undefined);
    return mayBeInTheWay ? addStartHook(pod, bash(MOVE_SCRIPT), scriptWords(pod, copies)) : undefined;
  }
  if (!holdsData(pod, mountAt(pod, workDir))) return moveAside(pod, copies);
  // From another directory, what the program writes to relative paths would miss the volume.
  const what = `${quote("", found.source)} lies in the driver's working directory, where Spark would delete it`;
  throw new Refusal(found.origin, `${what}; move it into a subdirectory, or mount its volume elsewhere`);
}
