// Stage 1: from a spec and its properties files to submit options. The order of the calls here is the precedence.
import { type Role, ROLES, SHELLS } from "../../api/names.ts";
import { pathTo, type Problem, quote, Refusal } from "../../input/problem.ts";
import { Conf, K8S } from "../conf/conf.ts";
import { findDoubtfulLines } from "../conf/doubtful-lines.ts";
import { DYNAMIC } from "../conf/fields.ts";
import { renameOldProperties } from "../conf/old-names.ts";
import { resolveReferences } from "../conf/references.ts";
import { modeOf } from "../managers/index.ts";
import { dynamicAllocationOf, type Job, type Language, type SubmitRequest } from "../model/job.ts";
import { SPARKS_OWN, TRACKING } from "../model/labels.ts";
import { type Master, parseMaster } from "../model/master.ts";
import { attemptNames } from "../model/names.ts";
import { resolveDependencies, toUri } from "./dependencies.ts";
import { setEventLog } from "./event-log.ts";
import { setFields } from "./field-properties.ts";
import { findIdleFields } from "./idle-fields.ts";
import { findIdleProperties } from "./idle-properties.ts";
import { fillImageVersions, setDefaultImage } from "./images.ts";
import { findUnknownProperties } from "./unknown-properties.ts";

function copyApplicationLabels(conf: Conf, role: Role, labels: Record<string, string> = {}): void {
  for (const [name, value] of Object.entries(labels)) {
    // Kueue would queue each pod a second time.
    if (name.startsWith("kueue.x-k8s.io/") || SPARKS_OWN.includes(name) || TRACKING.includes(name)) continue;
    conf.set(`${K8S}.${role}.label.${name}`, value, pathTo("metadata.labels", name));
  }
}

export function resolveConf({ app, spec, files }: SubmitRequest, warnings: Problem[]): Conf {
  const conf = new Conf();
  const setProperty = (key: string, value: string, origin: string): void => {
    if (key.startsWith("spark.")) return conf.set(key, value, origin);
    const way = key.startsWith("fs.") || key.startsWith("hive.") ? "; Hadoop's belong in spec.hadoopConf" : "";
    warnings.push({
      path: origin,
      message: `is left out, as spark-submit leaves out every key that lacks "spark."${way}`,
    });
  };

  conf.set("spark.app.name", app.name, "metadata.name");
  for (const file of files) {
    for (const { key, value, line } of file.lines) setProperty(key, value, `${file.source}, line ${line}`);
    warnings.push(...findDoubtfulLines(file));
  }
  setFields(conf, spec, "belowConf");
  for (const [key, value] of Object.entries(spec.sparkConf ?? {}))
    setProperty(key, value, pathTo("spec.sparkConf", key));
  for (const role of ROLES) copyApplicationLabels(conf, role, app.labels);
  setFields(conf, spec, "aboveConf");
  warnings.push(...renameOldProperties(conf));
  return conf;
}

export function resolveMaster(text = ""): Master {
  const master = parseMaster(text);
  if (master.kind === "bad") throw new Refusal("spec.master", `${quote("", text)} ${master.why}`);
  return master;
}

export function languageOf(mainFile: string): Language {
  if (mainFile.endsWith(".py") || mainFile === "pyspark-shell") return "python";
  return /\.[rR]$/.test(mainFile) ? "r" : "java";
}

/** Spark reads no spark.cores.max on Kubernetes. Only our field for it sets a count. */
function resolveExecutorCount(conf: Conf, totalCores: number | undefined): void {
  const isDynamic = dynamicAllocationOf(conf) !== undefined;
  const instances = conf.integer("spark.executor.instances", isDynamic ? 0 : 1);
  const coresEach = conf.integer("spark.executor.cores", 1) ?? 1;
  const fitting = totalCores === undefined ? undefined : Math.floor(totalCores / coresEach);
  if (fitting === 0 && instances === undefined) {
    throw conf.refusal("spark.cores.max", `is fewer than the ${coresEach} cores of one executor`);
  }
  const setFromTotal = (key: string): void => conf.setDefault(key, fitting, conf.originOf("spark.cores.max"));

  if (!isDynamic) {
    setFromTotal("spark.executor.instances");
    return conf.setDefault("spark.executor.instances", 1);
  }
  setFromTotal(`${DYNAMIC}.maxExecutors`);
  const max = conf.integer(`${DYNAMIC}.maxExecutors`, 1) ?? Infinity;
  for (const key of [`${DYNAMIC}.minExecutors`, `${DYNAMIC}.initialExecutors`]) {
    if ((conf.integer(key, 0) ?? 0) > max) throw conf.refusal(key, `is more than maxExecutors, ${max}`);
  }
}

export function resolveOptions(request: SubmitRequest): Job {
  const { app, spec, submissionId } = request;
  const warnings: Problem[] = [];
  const conf = resolveConf(request, warnings);
  warnings.unshift(...findIdleFields(spec, conf));
  const master = resolveMaster(spec.master);
  if (spec.mode !== "cluster" && modeOf(master, spec.mode) === "cluster") {
    throw new Refusal("spec.mode", `contradicts spec.master, ${spec.master}; write yarn, and the mode that you mean`);
  }
  const file = spec.mainApplicationFile.trim();
  const mainFile = file === "spark-internal" || SHELLS.has(file) ? file : toUri(file, "spec.mainApplicationFile");

  const job = {
    ...request,
    names: attemptNames(app.name, submissionId),
    warnings,
    master,
    mode: modeOf(master, spec.mode),
    language: languageOf(mainFile),
    mainFile,
    mainClass: spec.mainClass?.trim() || undefined,
    proxyUser: spec.proxyUser || undefined,
    arguments: spec.arguments ?? [],
    conf,
  };

  resolveReferences(conf);
  setDefaultImage(conf, request);
  fillImageVersions(conf, spec);
  warnings.push(...findUnknownProperties(job));
  setEventLog(job);
  resolveDependencies(conf);
  if (master.kind === "kubernetes") {
    resolveExecutorCount(conf, spec.totalExecutorCores);
    warnings.push(...findIdleProperties(conf, spec));
  }
  return job;
}
