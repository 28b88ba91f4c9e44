// From a manifest back to a command line, and from a Secret to the command that makes it.
import { KUEUE_LABEL, ROLES } from "../api/names.ts";
import type { Spec } from "../api/spec-schema.ts";
import type { Problem } from "../input/problem.ts";
import { K8S } from "../spark/conf/conf.ts";
import { DYNAMIC, FIELDS } from "../spark/conf/fields.ts";
import { modeOf } from "../spark/managers/index.ts";
import { unescapeExpansion } from "../spark/model/expansion.ts";
import type { SubmitRequest } from "../spark/model/job.ts";
import { URI_LISTS } from "../spark/options/dependencies.ts";
import { resolveConf, resolveMaster } from "../spark/options/options.ts";
import { namesIn } from "../spark/pod/variables.ts";
import { isSet } from "../text/json.ts";
import { replaceUnprintable } from "../text/printable.ts";
import { KEEP_PATHS } from "./local-paths.ts";
import { PROPERTY_OF_OPTION } from "./option-names.ts";
import type { Plan } from "./plan.ts";
import { isIdleTotal } from "./to-fields.ts";

const OPTION_OF_PROPERTY = new Map([...PROPERTY_OF_OPTION].map(([option, key]) => [key, option]));

// The fields that become options or properties.
const SAID = [
  ...["type", "sparkVersion", "mainApplicationFile", "mainClass", "arguments", "proxyUser", "supervise"],
  ...["sparkConf", "propertiesFile", ...FIELDS.flatMap(({ path }) => [path, path.split(".")[0]])],
];

function findUnsaid(spec: Spec): Problem[] {
  const fields = [
    ...Object.entries(spec),
    ...ROLES.flatMap((role) => Object.entries(spec[role]).map(([name, value]) => [`${role}.${name}`, value] as const)),
  ];
  const paths = fields.filter(([path, value]) => isSet(value) && !SAID.includes(path)).map(([path]) => path);
  return paths.map((path) => ({ path: `spec.${path}`, message: "has no option in spark-submit, and is left out" }));
}

function findVariables({ mainApplicationFile, arguments: args = [] }: Spec): Problem[] {
  return [mainApplicationFile, ...args].flatMap((word, index) => {
    const [name] = namesIn(word);
    const path = index === 0 ? "spec.mainApplicationFile" : `spec.arguments[${index - 1}]`;
    return name ? [{ path, message: `has $(${name}), which is text on a command line; put its value there` }] : [];
  });
}

/** In a manifest such a path is in the container. On a command line it would be on the user's disk. */
function inImage(location: string): string {
  return location.replace(/^(file:\/*|\/)/, "local:///");
}

/** Each option with its value, then the program with its arguments. */
export function toCommand(request: SubmitRequest, warnings: Problem[]): string[][] {
  const { spec, app } = request;
  const { [KUEUE_LABEL]: kueue } = app.labels ?? {};
  const [conf, master] = [resolveConf(request, warnings), resolveMaster(spec.master)];
  warnings.push(...findUnsaid(spec), ...findVariables(spec));
  for (const key of ROLES.map((role) => `${K8S}.${role}.container.image`))
    if (conf.originOf(key) === "spec.image") conf.delete(key);
  const tracking = `${DYNAMIC}.shuffleTracking.enabled`;
  if (spec.dynamicAllocation?.enabled && spec.dynamicAllocation.shuffleTrackingEnabled === undefined)
    conf.delete(tracking);
  if (spec.kerberos?.keytabSecret) conf.rewrite("spark.kerberos.keytab", spec.kerberos.keytabSecret.key);
  if (spec.queue && master.kind === "kubernetes")
    conf.set(`${K8S}.scheduler.name`, spec.batchScheduler, "spec.batchScheduler");

  const isClient = master.kind === "local" || modeOf(master, spec.mode) === "client";
  const plain = {
    "--master": master.kind === "kubernetes" ? undefined : master.url,
    "--deploy-mode": master.kind === "local" ? undefined : modeOf(master, spec.mode),
    "--namespace": app.namespace === "default" ? undefined : app.namespace,
    "--spark-version": spec.sparkVersion,
    "--class": spec.mainClass,
    "--proxy-user": spec.proxyUser,
    "--queue": spec.queue ?? kueue,
  };
  const properties = conf.under("").map(([key, value]) => {
    if (`${key}${value}`.includes("\0"))
      warnings.push({ path: conf.originOf(key), message: "holds a NUL character, which the shell will leave out" });
    // As an option, a YARN queue would mean another scheduler's under another master.
    const isProperty = key === "spark.yarn.queue" || isIdleTotal(key, conf.originOf(key), master);
    const option = isProperty ? undefined : OPTION_OF_PROPERTY.get(key);
    if (option === undefined) return ["--conf", `${key}=${value}`];
    return [option, URI_LISTS.includes(key) ? conf.list(key).map(inImage).join(",") : value];
  });
  return [
    ...Object.entries(plain).flatMap(([option, value]) => (value ? [[option, value]] : [])),
    ...(spec.supervise ? [["--supervise"]] : []),
    // In a manifest, a path among the arguments is the pod's.
    ...(isClient && spec.arguments?.some((word) => /[./]/.test(word)) ? [[KEEP_PATHS]] : []),
    ...properties.filter(([option]) => option !== "--conf"),
    ...properties.filter(([option]) => option === "--conf"),
    [inImage(spec.mainApplicationFile), ...(spec.arguments ?? [])].map(unescapeExpansion),
  ];
}

/** Between single quotes. Not as $'\e', which dash does not know. */
function spellForShell(character: string): string {
  const bytes = Array.from(Buffer.from(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`);
  return `'"$(printf '${bytes.join("")}')"'`;
}

export function quoteForShell(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return `'${replaceUnprintable(word.replaceAll("'", "'\\''"), spellForShell)}'`;
}

export function toSecretCommands({ secretFiles, application, context }: Plan): string[] {
  const flags = Object.entries({ namespace: application.metadata.namespace, context });
  const where = flags.flatMap(([flag, value]) => (value ? quoteForShell(`--${flag}=${value}`) : []));
  // kubectl takes these characters of a path for its own syntax.
  const source = (path: string): string =>
    /[=,"]/.test(path) ? `<(cat < ${quoteForShell(path)})` : quoteForShell(path);
  return [...secretFiles].map(([name, files]) =>
    [
      "kubectl create secret generic",
      name,
      ...where,
      ...files.map(({ key, path }) => `--from-file=${key}=${source(path)}`),
    ].join(" "),
  );
}
