// Judges a planned manifest as the operator will, and answers in the words of the command line.
import { parseSpec } from "../input/parse.ts";
import { type Problem, Refusal } from "../input/problem.ts";
import { K8S } from "../spark/conf/conf.ts";
import { FIELDS } from "../spark/conf/fields.ts";
import { buildSubmission, NO_ID, TRIAL } from "../spark/submission.ts";
import { HADOOP_CONF } from "./conf-directories.ts";
import type { Plan } from "./to-manifest.ts";

function translate({ path, message, forCommandLine = message }: Problem, { origins }: Plan): Problem {
  const originOf = (field: string): string => {
    if (field === "spec.kerberos") return "--principal and --keytab";
    const below = [...origins].filter(([each]) => each.startsWith(`${field}.`)).map(([, origin]) => origin);
    const option = FIELDS.find((each) => `spec.${each.path}` === field)?.option;
    return origins.get(field) ?? option ?? (field === path && below.length > 0 ? below.join(" and ") : field);
  };
  const advice = forCommandLine
    .replace(/spec\.(driver|executor)\.memory\b/, "--$1-memory")
    .replace(/spec(\.\w+)+/g, originOf);
  return { path: originOf(path), message: advice };
}

/** Returns the warnings. What only the operator's defaults can supply, such as the image, is not demanded. */
export function reviewPlan(plan: Plan): Problem[] {
  const { metadata, spec: given } = plan.application;
  const spec = parseSpec(given);
  const request = { ...TRIAL, app: { namespace: "default", uid: NO_ID, ...metadata } };
  const built = spec.ok ? buildSubmission({ ...request, spec: spec.value, files: [], hasUnreadFiles: true }) : spec;
  const problems = (built.ok ? built.value.warnings : built.problems).map((problem) => translate(problem, plan));
  const [first] = problems;
  if (built.ok || first === undefined) return [...plan.warnings, ...problems];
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
