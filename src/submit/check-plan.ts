// Checks a planned manifest as the operator will, and answers in the words of the command line.
import { fieldsAsOptions } from "../diagnosis/words/command.ts";
import { renameFields } from "../diagnosis/words/fields.ts";
import { type Problem, Refusal } from "../input/problem.ts";
import { resolveJob } from "../job/resolve.ts";
import { K8S } from "../spark/conf/conf.ts";
import { HADOOP_CONF } from "./conf-directories.ts";
import type { Plan } from "./plan.ts";

/** As in `--conf spark.x: 2`, where a field and its value have become an option. */
const ASSIGNMENT = /(--conf spark\.[\w.]+|(?<!\S)--[a-z-]+): "?([^\s";]+)"?/g;

function withValues(advice: string): string {
  return advice
    .replace("set --supervise: true", "add --supervise")
    .replace(ASSIGNMENT, (_, option: string, value: string) => `${option}${option.includes(" ") ? "=" : " "}${value}`);
}

/** Advice follows a semicolon, and is left out where no option can follow it. */
export function inOptions(message: string, origins: Plan["origins"]): string {
  // A size is best given on the command line, wherever it came from.
  const asGiven = (text: string): string =>
    renameFields(text, (field) => (field.endsWith(".memory") ? undefined : origins.get(`spec.${field}`)));
  const hasOptions = (part: string): boolean => renameFields(part, () => "") === part;
  const [finding = "", ...advice] = message
    .replace("neither spec.volumes nor", "none of")
    .split("; ")
    // `submit` puts a secret property into a Secret unasked.
    .filter((part, index) => index === 0 || !part.includes("spec.sparkConfFrom"))
    .map((part) => fieldsAsOptions(asGiven(part)));
  return [finding, ...advice.filter(hasOptions).map(withValues)].join("; ");
}

function translate({ path, message, forCommandLine = message }: Problem, { origins }: Plan): Problem {
  const below = [...origins].filter(([each]) => each.startsWith(`${path}.`)).map(([, origin]) => origin);
  const group = path === "spec.kerberos" || below.length === 0 ? undefined : [...new Set(below)].join(" and ");
  const index = /^spec\.arguments\[(\d+)\]$/.exec(path)?.[1];
  const argument = index && `the program's argument ${Number(index) + 1}`;
  const [template, inFile] = /^(spec\.\w+\.template)\.(.+)/.exec(path)?.slice(1) ?? [];
  const inTemplate = template && origins.has(template) ? `${origins.get(template)}, ${inFile}` : undefined;
  const whole = path === "spec" ? "the command line" : undefined;
  return {
    path: origins.get(path) ?? argument ?? inTemplate ?? whole ?? group ?? fieldsAsOptions(path),
    message: inOptions(forCommandLine, origins),
  };
}

/** Returns the warnings. What only the operator's defaults can supply, such as the image, is not demanded. */
export function checkPlan(plan: Plan): Problem[] {
  const { metadata, spec } = plan.application;
  const app = { metadata: { namespace: "default", ...metadata }, spec };
  const job = resolveJob(app, { defaultProperties: [], isIncomplete: true });
  const problems = job.findings.map((finding) => translate(finding, plan));
  const [first] = problems;
  if (job.ok || first === undefined) return [...plan.warnings, ...problems];
  // A warning about the same line is the likely cause.
  const messages = [first, ...plan.warnings.filter(({ path }) => path === first.path)].map(({ message }) => message);
  throw new Refusal(first.path, messages.join("; "));
}

export function findMissingHadoopConf({ master, application, attachments, settings }: Plan): Refusal | undefined {
  const isThere =
    attachments.some(({ metadata }) => metadata.name === `${application.metadata.name}-${HADOOP_CONF}`) ||
    settings.some(([key]) => key === `${K8S}.hadoop.configMapName`);
  return master.kind === "yarn" && !isThere
    ? new Refusal(
        "--master yarn",
        "needs HADOOP_CONF_DIR, or in a manifest hadoopConfigMap, to find the ResourceManager",
      )
    : undefined;
}
