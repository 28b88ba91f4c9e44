// A mount or a variable of the job's own that hides something which the image has. It would seem to be missing.
import type { Container, Volume } from "../../api/pod-schema.ts";
import { type Problem, problemAt, quote } from "../../input/problem.ts";
import { fieldsOf, textOf } from "../../text/json.ts";
import { javaOptionsOf } from "../conf/java-options.ts";
import { type GivenMount, givenMounts, givenVariables, mountOver } from "../model/given.ts";
import { isStockImage } from "../model/images.ts";
import { isConnectServer, isSparkAtLeast, type Job } from "../model/job.ts";
import { mountAt } from "../model/mounts.ts";
import { imageOf, isWithin, type PodDraft } from "../model/pod-draft.ts";
import { readConfVolumes } from "../pod/conf-volumes.ts";
import { CONF_DIR, CONF_VOLUME } from "../pod/config-and-secrets.ts";
import type { JobFile } from "./job-files.ts";

interface OwnMount extends GivenMount {
  volume: Volume;
}

const SPARK_HOME = "/opt/spark";
const JAVA_HOME = "/opt/java/openjdk";
/** Each file or variable is held against every mount. */
const MAX_CHECKED = 100;
const HOLDS_ONLY_ITS_KEYS = ["configMap", "secret", "projected", "downwardAPI"];

/** What no job of an official image starts without. */
function essentialsOf({ language }: Job, { role }: PodDraft): [path: string, what: string][] {
  const scripts: [string, string] = [`${SPARK_HOME}/bin`, "Spark's scripts"];
  const python: [string, string] = [`${SPARK_HOME}/python/lib`, "PySpark"];
  return [
    [`${SPARK_HOME}/jars`, "Spark's own jars"],
    ...(role === "driver" ? [scripts] : []),
    ...(language === "python" ? [python] : []),
    [JAVA_HOME, "Java"],
    ["/usr/bin", "the system's programs"],
  ];
}

/** Older official images were laid out otherwise. */
function hasKnownImage(job: Job, { role }: PodDraft): boolean {
  return isStockImage(imageOf(job, role)) && isSparkAtLeast(job.spec, 3, 5);
}

function ownMounts(job: Job, { role, spec: pod }: PodDraft): OwnMount[] {
  const volumes = [...(pod.volumes ?? []), ...readConfVolumes(job, role).map(({ volume }) => volume)];
  return givenMounts(job, role).flatMap((mount) => {
    const { name, source } = mount;
    const volume = source ? { name, [source]: {} } : volumes.find((each) => each.name === name);
    return volume ? { ...mount, volume } : [];
  });
}

/** The other containers that could put files there. */
function fillersOf({ spec }: PodDraft, { volume }: OwnMount): Partial<Container>[] {
  return [...(spec.initContainers ?? []), ...(spec.containers ?? [])].filter(({ volumeMounts }) =>
    volumeMounts?.some(({ name }) => name === volume.name),
  );
}

/** False for one whose command only brings single jars. */
function mayCopyImage({ command, args, volumeMounts = [] }: Partial<Container>): boolean {
  const text = JSON.stringify([command, args]);
  const seesImage = !volumeMounts.some(({ mountPath }) => isWithin(`${SPARK_HOME}/jars`, mountPath));
  return !/[\w-]\.jar\b/.test(text) || (seesImage && /\/opt\/spark|SPARK_HOME/.test(text));
}

/** False wherever the manifest leaves room for the file to be on the volume. */
function surelyLacks(pod: PodDraft, mount: OwnMount, path: string): boolean {
  const volume = fieldsOf(mount.volume);
  if ("emptyDir" in volume) return fillersOf(pod, mount).length === 0 && !pod.main["lifecycle"] && !pod.main["command"];
  const source = volume["configMap"] ?? volume["secret"];
  if (source === undefined || mount.hasSubPath) return false;
  const below = path.slice(mount.path.replace(/\/+$/, "").length + 1);
  const { items } = fieldsOf(source);
  if (!Array.isArray(items) || items.length === 0) return below.includes("/");
  return below !== "" && !items.some((item) => isWithin(textOf(fieldsOf(item)["path"]) ?? "", below));
}

function overEssentials(job: Job, pod: PodDraft, mounts: OwnMount[]): Problem[] {
  const isStock = hasKnownImage(job, pod);
  return essentialsOf(job, pod).flatMap(([path, what]) => {
    const mount = mountOver(mounts, path);
    if (mount === undefined || fillersOf(pod, mount).some(mayCopyImage)) return [];
    const volume = fieldsOf(mount.volume);
    const isSure = "emptyDir" in volume || HOLDS_ONLY_ITS_KEYS.some((kind) => kind in volume);
    // Another image may keep Spark elsewhere, or expect it on a volume.
    if (!isStock && !(isSure && mount.path.startsWith(SPARK_HOME))) return [];
    const [doubt, forJars] = [isSure ? "" : ", unless the volume has a copy", mount.path.includes("/jars")];
    const remedy = `mount it at a directory of its own${forJars ? ", and list its jars in spec.deps.jars" : ""}`;
    const message = `the volume at ${quote("", mount.path)} hides ${what}, which the image has in ${path}${doubt}; ${remedy}`;
    return [{ path: mount.origin, message }];
  });
}

function overFiles(job: Job, pod: PodDraft, mounts: OwnMount[], files: JobFile[]): Problem[] {
  const isRead = ({ scheme, key }: JobFile): boolean =>
    pod.role === "driver" ? /^(local|file)$/.test(scheme) : scheme === "local" && key === "spark.jars";
  return files
    .filter(isRead)
    .slice(0, MAX_CHECKED)
    .flatMap(({ path }) => {
      const mount = mountOver(mounts, path);
      if (mount === undefined || /[$*]/.test(path) || (mountAt(pod, path)?.mountPath.length ?? 0) > mount.path.length)
        return [];
      if (!surelyLacks(pod, mount, path)) return [];
      const message = `the volume at ${quote("", mount.path)} lacks ${quote("", path)}, and hides what the image has there; mount it at a directory of its own, or correct the file's path`;
      return [{ path: mount.origin, message }];
    });
}

/** As under spark-submit, the driver's conf directory is a volume with its properties alone. */
function underConfDirectory(job: Job, driver: PodDraft, files: JobFile[]): Problem[] {
  const { conf } = job;
  if (isConnectServer(job) || isStockImage(imageOf(job, "driver"))) return [];
  const mentions = [
    ...files.filter(({ scheme }) => /^(local|file)$/.test(scheme)).map(({ path, origin }) => [path, origin]),
    ...javaOptionsOf(conf, "driver").map(({ word, key }) => [word, conf.originOf(key)]),
    ...["spark.metrics.conf", "spark.scheduler.allocation.file"].map((key) => [conf.get(key), conf.originOf(key)]),
  ];
  return mentions.slice(0, MAX_CHECKED).flatMap(([text = "", origin = ""]) => {
    const path = /(?:^|[=:])(?:\/\/)?(\/opt\/spark\/conf\/(?!spark\.properties$)[\w./-]+)/.exec(text)?.[1];
    if (path === undefined || mountAt(driver, path)?.name !== CONF_VOLUME) return [];
    const message = `${quote("", path)} is hidden, as the driver gets a volume of Spark's at ${CONF_DIR}; keep the file in another directory of the image`;
    return [{ path: origin, message }];
  });
}

function checkVariable(name: string, value: string, isStock: boolean, isFirst: boolean): string | undefined {
  // Kubernetes knows only the manifest's earlier variables, and never the image's.
  const forms = [`$${name}`, `\${${name}}`, ...(isFirst ? [`$(${name})`] : [])];
  const own = value.split(":").find((entry) => forms.includes(entry));
  const kept = own === undefined ? "" : `keeps ${own} as text, and `;
  if (name === "PATH") {
    const hasPrograms = value.split(":").some((entry) => /^(\/usr)?\/bin\/?$/.test(entry));
    const isWhole = hasPrograms || (own === undefined && (!isStock || value.includes("$(")));
    return isWhole
      ? undefined
      : `${kept}replaces the image's PATH, so its programs are not found; write out all directories, with /usr/local/bin:/usr/bin:/bin`;
  }
  if (own !== undefined && !isStock && /^(PYTHONPATH|LD_LIBRARY_PATH|SPARK_\w*CLASSPATH)$/.test(name))
    return `${kept}replaces the image's ${name}; write out the entries that the image has`;
  const home = { SPARK_HOME, JAVA_HOME, PYTHONHOME: "/usr" }[name];
  return isStock && home && value.replace(/\/+$/, "") !== home && !value.includes("$(")
    ? `sets ${name} to ${quote(name, value)}, and the image has that in ${home}; remove it`
    : undefined;
}

function inVariables(job: Job, pod: PodDraft, mounts: OwnMount[]): Problem[] {
  const isStock = hasKnownImage(job, pod);
  const variables = givenVariables(job, pod.role)
    .filter(({ name }) => /^[A-Z_]*(PATH|HOME)$/.test(name))
    .slice(0, MAX_CHECKED);
  return variables.flatMap(({ name, value = "", origin }, index) => {
    // A volume may bring another Java, and an archive another Python.
    if (value === "" || (name.endsWith("HOME") && (!value.startsWith("/") || mountOver(mounts, value)))) return [];
    const isFirst = variables.findIndex((each) => each.name === name) === index && !pod.main.envFrom?.length;
    return problemAt(origin, checkVariable(name, value, isStock, isFirst));
  });
}

export function findHidden(job: Job, pod: PodDraft, files: JobFile[]): Problem[] {
  const mounts = ownMounts(job, pod);
  const found = [
    ...(mounts.length > 0 ? [...overEssentials(job, pod, mounts), ...overFiles(job, pod, mounts, files)] : []),
    ...(pod.role === "driver" ? underConfDirectory(job, pod, files) : []),
    ...inVariables(job, pod, mounts),
  ];
  return found.filter(({ path }, index) => found.findIndex((other) => other.path === path) === index);
}
