// From a spec and its properties files to submit options. The order of the calls here is the precedence.
import { ROLES, SHELLS } from "../../api/names.ts";
import { pathTo, type Problem, quote, Refusal } from "../../input/problem.ts";
import { Conf } from "../conf/conf.ts";
import { modeOf } from "../managers/index.ts";
import type { Language, SubmitOptions, SubmitRequest } from "../model/job.ts";
import { type Master, parseMaster } from "../model/master.ts";
import { copyApplicationLabels } from "../properties/labels.ts";
import { resolveDependencies, toUri } from "./dependencies.ts";
import { setFieldsAboveSparkConf, setFieldsBelowSparkConf } from "./field-properties.ts";

export const OLD_KEYS = new Map([
  ["spark.yarn.principal", "spark.kerberos.principal"],
  ["spark.yarn.keytab", "spark.kerberos.keytab"],
]);

export function resolveConf({ app, spec, files }: SubmitRequest, warnings: Problem[]): Conf {
  const conf = new Conf();
  const setProperty = (key: string, value: string, origin: string): void => {
    if (key.startsWith("spark.")) return conf.set(OLD_KEYS.get(key) ?? key, value, origin);
    const way = key.startsWith("fs.") || key.startsWith("hive.") ? "; Hadoop's belong in spec.hadoopConf" : "";
    warnings.push({
      path: origin,
      message: `is left out, as spark-submit leaves out every key that lacks "spark."${way}`,
    });
  };

  conf.set("spark.app.name", app.name, "metadata.name");
  for (const { source, lines } of files) {
    for (const { key, value, line } of lines) setProperty(key, value, `${source}, line ${line}`);
  }
  setFieldsBelowSparkConf(conf, spec);
  for (const [key, value] of Object.entries(spec.sparkConf ?? {}))
    setProperty(key, value, pathTo("spec.sparkConf", key));
  for (const role of ROLES) copyApplicationLabels(conf, role, app.labels);
  setFieldsAboveSparkConf(conf, spec);
  return conf;
}

export function resolveMaster(text = ""): Master {
  const master = parseMaster(text);
  if (typeof master === "string") throw new Refusal("spec.master", `${quote("", text)} ${master}`);
  return master;
}

function languageOf(mainFile: string): Language {
  if (mainFile.endsWith(".py") || mainFile === "pyspark-shell") return "python";
  return /\.[rR]$/.test(mainFile) ? "r" : "java";
}

function resolveExecutorCount(conf: Conf): void {
  const stem = "spark.dynamicAllocation";
  const isDynamic = conf.boolean(`${stem}.enabled`) || conf.boolean("spark.streaming.dynamicAllocation.enabled");
  const instances = conf.integer("spark.executor.instances", isDynamic ? 0 : 1);
  const [coresEach, totalCores] = [conf.integer("spark.executor.cores", 1) ?? 1, conf.integer("spark.cores.max", 1)];
  const fitting = totalCores === undefined ? undefined : Math.floor(totalCores / coresEach);
  if (fitting === 0 && instances === undefined) {
    throw conf.refusal("spark.cores.max", `is fewer than the ${coresEach} cores of one executor`);
  }
  const setFromTotal = (key: string): void => {
    if (!conf.has(key)) conf.set(key, fitting, conf.originOf("spark.cores.max"));
  };

  if (!isDynamic) {
    setFromTotal("spark.executor.instances");
    return conf.setDefault("spark.executor.instances", 1);
  }
  setFromTotal(`${stem}.maxExecutors`);
  const max = conf.integer(`${stem}.maxExecutors`, 1) ?? Infinity;
  for (const key of [`${stem}.minExecutors`, `${stem}.initialExecutors`]) {
    if ((conf.integer(key, 0) ?? 0) > max) throw conf.refusal(key, `is more than maxExecutors, ${max}`);
  }
}

export function resolveOptions(request: SubmitRequest, warnings: Problem[]): SubmitOptions {
  const { spec } = request;
  const conf = resolveConf(request, warnings);
  const master = resolveMaster(spec.master);
  if (spec.mode !== "cluster" && modeOf(master, spec.mode) === "cluster") {
    throw new Refusal("spec.mode", `contradicts spec.master, ${spec.master}; write yarn, and the mode that you mean`);
  }
  const file = spec.mainApplicationFile.trim();
  const mainFile = file === "spark-internal" || SHELLS.has(file) ? file : toUri(file, "spec.mainApplicationFile");

  resolveDependencies(conf);
  if (master.kind === "kubernetes") resolveExecutorCount(conf);
  return {
    master,
    mode: modeOf(master, spec.mode),
    language: languageOf(mainFile),
    mainFile,
    mainClass: spec.mainClass?.trim() || undefined,
    proxyUser: spec.proxyUser || undefined,
    arguments: spec.arguments ?? [],
    conf,
  };
}
