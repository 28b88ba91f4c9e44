// Stage 2: refuses what spark-submit would refuse, what the driver would die of, and what we cannot honour.
import { ROLES, SHELLS } from "../../api/names.ts";
import { needsClientMode, pathTo, type Problem, quote, Refusal } from "../../input/problem.ts";
import { K8S } from "../conf/conf.ts";
import { REPL_CLASS, SERVER_CLASSES, SQL_CLASS } from "../model/classes.ts";
import type { CheckedJob, Job } from "../model/job.ts";
import { DNS_SUBDOMAIN, DNS_SUBDOMAIN_RULE, POD_NAME_KEY } from "../model/names.ts";
import { checkSubmitterProperties } from "./submitter.ts";

const UNSUPPORTED: [key: RegExp, why: string][] = [
  [
    /^spark\.kubernetes\.(driver|executor)\.podTemplateContainerName$/,
    "is not read; in spec.$1.template, name the Spark container spark-kubernetes-$1 or put it first",
  ],
  [
    /^spark\.kubernetes\.authenticate\.(?:driver\.|executor\.)?oauthToken(?:File)?$/,
    "would go around the pod's service account; use spec.driver.serviceAccount",
  ],
  [
    /^spark\.remote$/,
    "cannot be combined with a master; set spec.master to local and call builder.remote() in the program",
  ],
];

const CHOICES = {
  [`${K8S}.container.image.pullPolicy`]: ["Always", "IfNotPresent", "Never"],
  [`${K8S}.driver.service.ipFamilyPolicy`]: ["SingleStack", "PreferDualStack", "RequireDualStack"],
};

const CLIENT_MODE_CLASSES = [...SERVER_CLASSES, SQL_CLASS, REPL_CLASS];

// Linux refuses to start a program with a longer argument, or, by default, with more than 2 MiB of them.
const MAX_ARGUMENT_BYTES = 128 * 1024 - 1;
const MAX_ARGUMENTS_BYTES = 512 * 1024;

const MAX_PROPERTIES = 5000;
const MAX_LIST_ENTRIES = 1000;

function checkKeys({ conf, mode, master, app }: Job): Problem[] {
  const warnings: Problem[] = [];
  const runsSteps = mode === "cluster" && master.kind === "kubernetes";
  for (const [key, { origin }] of conf.settings()) {
    const unsupported = UNSUPPORTED.find(([pattern]) => pattern.test(key));
    if (unsupported) throw new Refusal(origin, key.replace(...unsupported));
  }
  for (const [key, choices] of Object.entries(CHOICES)) {
    const value = conf.get(key);
    if (value && !choices.includes(value)) throw conf.refusal(key, `must be one of ${choices.join(", ")}`);
  }
  if ((conf.get(`${K8S}.namespace`) ?? app.namespace) !== app.namespace) {
    throw conf.refusal(`${K8S}.namespace`, `must be the application's own namespace, ${app.namespace}`);
  }
  if (conf.has("spark.driver.bindAddress")) {
    const path = conf.originOf("spark.driver.bindAddress");
    if (runsSteps) throw new Refusal(path, "cannot be set in cluster mode");
    warnings.push({ path, message: "has no effect: the driver binds to its pod's address" });
  }
  return warnings;
}

function checkNames({ conf }: Job): void {
  for (const key of [POD_NAME_KEY, `${K8S}.executor.podNamePrefix`]) {
    if (conf.has(key) && !DNS_SUBDOMAIN.test(conf.get(key) ?? "")) throw conf.refusal(key, DNS_SUBDOMAIN_RULE);
  }
  if (conf.has(POD_NAME_KEY) && !conf.originOf(POD_NAME_KEY).startsWith("spec.")) {
    throw new Refusal(conf.originOf(POD_NAME_KEY), "cannot name the driver's pod from a file; use spec.driver.podName");
  }
}

function checkJavaOptions({ conf }: Job): void {
  for (const role of ROLES) {
    const key = `spark.${role}.extraJavaOptions`;
    const options = conf.get(key) ?? "";
    if (options.includes("-Xmx")) throw new Refusal(conf.originOf(key), `cannot hold -Xmx; use spec.${role}.memory`);
    if (role === "executor" && options.includes("-Dspark")) {
      throw new Refusal(conf.originOf(key), "cannot hold -Dspark options; use spec.sparkConf");
    }
  }
}

function checkProgram(job: Job): void {
  const { mainClass, mainFile, spec, conf } = job;
  const isClusterMode = job.mode === "cluster" && job.master.kind !== "local";
  if (isClusterMode && CLIENT_MODE_CLASSES.includes(mainClass ?? ""))
    throw needsClientMode("spec.mainClass", `Spark does not run ${mainClass} in cluster mode`);
  if (isClusterMode && SHELLS.has(mainFile)) throw needsClientMode("spec.mode", "Spark runs no shell in cluster mode");
  if (spec.pipedInput && !SHELLS.has(mainFile))
    throw new Refusal("spec.pipedInput", `is only for a session: ${[...SHELLS.keys()].join(", ")}`);
  if (job.language === "java" && mainClass === undefined) {
    if (mainFile === "spark-internal") throw new Refusal("spec.mainClass", "is required with spark-internal");
    if (spec.type === "Python" || spec.type === "R") {
      const rule = `must end in ${spec.type === "R" ? ".R" : ".py"}, or Spark takes it for a jar`;
      throw new Refusal("spec.mainApplicationFile", `${quote("", spec.mainApplicationFile)} ${rule}`);
    }
  }
  const principal = conf.get("spark.kerberos.principal");
  if (job.proxyUser && principal) throw new Refusal("spec.proxyUser", "cannot be combined with a Kerberos principal");
  if ((principal === undefined) !== (conf.get("spark.kerberos.keytab") === undefined)) {
    const origin = conf.originOf(principal ? "spark.kerberos.principal" : "spark.kerberos.keytab");
    throw new Refusal(origin, "needs a principal and a keytab together; use spec.kerberos");
  }
}

function checkArguments(job: Job): void {
  let totalBytes = 0;
  for (const [index, argument] of job.arguments.entries()) {
    const [path, bytes] = [`spec.arguments[${index}]`, Buffer.byteLength(argument)];
    if (argument.includes("\0")) throw new Refusal(path, "holds a NUL character, which no command line can carry");
    if (bytes > MAX_ARGUMENT_BYTES)
      throw new Refusal(path, `has ${bytes} bytes, and Linux allows ${MAX_ARGUMENT_BYTES}; pass a file`);
    totalBytes += bytes + 1;
  }
  if (totalBytes > MAX_ARGUMENTS_BYTES) {
    throw new Refusal(
      "spec.arguments",
      `have ${totalBytes} bytes together, and the limit is ${MAX_ARGUMENTS_BYTES}; pass a file`,
    );
  }
}

function checkLengths(value: unknown, path: string): void {
  if (typeof value !== "object" || value === null) return;
  const isList = Array.isArray(value);
  if (isList && value.length > MAX_LIST_ENTRIES)
    throw new Refusal(path, `has ${value.length} entries, and the limit is ${MAX_LIST_ENTRIES}`);
  for (const [key, child] of Object.entries(value)) {
    if (typeof child === "object") checkLengths(child, pathTo(path, isList ? Number(key) : key));
  }
}

function checkCounts({ conf, spec }: Job): void {
  const count = conf.settings().length;
  if (count > MAX_PROPERTIES)
    throw new Refusal("spec", `gives ${count} Spark properties, and the limit is ${MAX_PROPERTIES}`);
  for (const field of ["driver", "executor", "volumes", "sparkConfFrom"] as const)
    checkLengths(spec[field], `spec.${field}`);
}

export function checkJob(job: Job): CheckedJob {
  checkCounts(job);
  const warnings = [...job.warnings, ...checkSubmitterProperties(job), ...checkKeys(job)];
  for (const check of [checkNames, checkJavaOptions, checkProgram, checkArguments]) check(job);
  return { ...job, warnings, isChecked: true };
}
