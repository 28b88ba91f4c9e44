// Closes what Spark, by its own defaults, leaves open to every pod of the cluster.
import { SECRET_IN_JAVA } from "../../text/secrets.ts";
import { DEFAULT } from "../conf/conf.ts";
import { javaOptionsOf } from "../conf/java-options.ts";
import { isSparkAtLeast, type JobDraft } from "../model/job.ts";

const AUTHENTICATE = "spark.authenticate";
const SECRET_FILES = ["file", "driver.file", "executor.file"].map((name) => `${AUTHENTICATE}.secret.${name}`);
const REDACTION = "spark.redaction.regex";

/** A property of ours would outrank a `-D` among the driver's Java options. */
function ownValue({ conf }: JobDraft, key: string): string | undefined {
  if (conf.has(key)) return conf.get(key) ?? "";
  const flag = `-D${key}=`;
  return javaOptionsOf(conf, "driver")
    .findLast(({ word }) => word.startsWith(flag))
    ?.word.slice(flag.length);
}

/** Without it a driver tells anyone all its properties. Other masters need a secret or a set-up that only their owner has. */
function setAuthentication(job: JobDraft): void {
  const { conf, master, spec } = job;
  const makesSecret = master.kind === "local" || (master.kind === "kubernetes" && isSparkAtLeast(spec, 3, 0));
  if (!makesSecret || ownValue(job, AUTHENTICATE) !== undefined) return;
  conf.setDefault(AUTHENTICATE, true);
  // Spark ignores them without authentication, and with it refuses them under a local master.
  if (master.kind === "local") for (const key of SECRET_FILES) conf.delete(key);
}

/** The job's own pattern adds to ours. It comes last, so that its flags and its groups' numbers hold. */
function setRedaction(job: JobDraft): void {
  const { conf, spec } = job;
  const fromSecrets = (spec.sparkConfFrom ?? []).map(({ name }) => `^${name.replace(/\W/g, "\\$&")}$`);
  const pattern = [SECRET_IN_JAVA, ...fromSecrets, ownValue(job, REDACTION) ?? []].flat().join("|");
  conf.set(REDACTION, pattern, conf.has(REDACTION) ? conf.originOf(REDACTION) : DEFAULT);
}

export function setSafeDefaults(job: JobDraft): void {
  setAuthentication(job);
  setRedaction(job);
  // The UI asks for no login.
  if (ownValue(job, "spark.ui.killEnabled") === undefined) job.conf.setDefault("spark.ui.killEnabled", false);
}
