// SPARK_CONF_DIR and HADOOP_CONF_DIR, on their way into the pods.
import { join } from "node:path";
import { Refusal } from "../input/problem.ts";
import { K8S } from "../spark/conf/conf.ts";
import { attach, type AttachedFile, type Draft, mountVolume, podRoles, toKey } from "./attachments.ts";
import { confDirectory } from "./gather.ts";
import { A_PASSWORD, findKeyMaterial, hasKeysName } from "./key-material.ts";
import { MAX_INLINE_KIB } from "./local-files.ts";

/** How the name of its ConfigMap ends. */
export const HADOOP_CONF = "hadoop-conf";
const HADOOP_DIR = "/etc/hadoop/conf";
const SPARK_SECRETS_DIR = "/opt/firesteel/conf";

interface ConfFile extends AttachedFile {
  secret: string | undefined;
}

function readDirectory(
  { submitter }: Draft,
  directory: string,
  origin: string,
  isWanted: (name: string) => boolean,
): ConfFile[] {
  const names = submitter
    .list(directory)
    .filter((name) => toKey(name) === name && !/^\.|\.(template|example|sh|cmd)$/.test(name) && isWanted(name))
    .filter((name) => submitter.inspect(join(directory, name))?.isDirectory === false);
  const size = names.reduce((sum, name) => sum + (submitter.inspect(join(directory, name))?.bytes ?? 0), 0);
  if (size > MAX_INLINE_KIB * 1024)
    throw new Refusal(origin, `${directory} holds more than ${MAX_INLINE_KIB} KiB, too much for a ConfigMap`);
  return names.sort().map((key) => {
    const path = join(directory, key);
    const bytes = submitter.read(path);
    return { key, path, bytes, secret: findKeyMaterial(key, bytes) };
  });
}

function attachSparkDirectory(draft: Draft): void {
  const { submitter, conf } = draft;
  const directory = confDirectory(submitter);
  if (!directory || !submitter.inspect(directory)?.isDirectory) return;
  // Spark's own properties have gone into the manifest.
  const files = readDirectory(
    draft,
    directory,
    "$SPARK_CONF_DIR",
    (name) => !/^spark.*\.(conf|properties)$/.test(name),
  );
  const [secrets, others] = [files.filter(({ secret }) => secret), files.filter(({ secret }) => !secret)];
  if (others.length > 0) draft.set("sparkConfigMap", attach(draft, "ConfigMap", "spark-conf", others));
  if (secrets.length === 0) return;

  // The driver copies its own directory into a ConfigMap for the executors. Spark finds these by the class path too.
  const secret = { secretName: attach(draft, "Secret", "spark-conf", secrets) };
  mountVolume(draft, "spark-conf-secrets", { secret }, SPARK_SECRETS_DIR, podRoles(draft));
  for (const key of podRoles(draft).map((role) => `spark.${role}.extraClassPath`))
    conf.rewrite(key, [conf.get(key) ?? [], SPARK_SECRETS_DIR].flat().join(":"));
  for (const file of secrets) {
    const where = `it is on the class path, in ${SPARK_SECRETS_DIR}`;
    draft.notes.push(`${file.path} goes into a Secret, as it seems to hold ${file.secret}; ${where}`);
  }
}

function attachHadoopDirectory(draft: Draft): void {
  const { submitter, conf, notes } = draft;
  const variable = ["HADOOP_CONF_DIR", "YARN_CONF_DIR"].find((name) => submitter.env[name]);
  const directory = variable && submitter.env[variable];
  if (!directory || conf.has(`${K8S}.hadoop.configMapName`)) return;
  if (!submitter.inspect(directory)?.isDirectory)
    throw new Refusal(`$${variable}`, `there is no directory ${directory}`);
  // The keys that lie there are those of Hadoop's servers, which a job has no use for, and often may not read.
  const isKey = (name: string): boolean => hasKeysName(name) || name === "ssl-server.xml";
  const files = readDirectory(draft, directory, `$${variable}`, (name) => !isKey(name));
  const keys = files.filter(({ key, secret }) => secret && secret !== A_PASSWORD && !key.endsWith(".xml"));
  for (const name of [...submitter.list(directory).filter(isKey), ...keys.map(({ key }) => key)])
    notes.push(`${name} of $${variable} is left out, as it may hold a key; --files would send it in a Secret`);

  const secrets = files.filter((file) => file.secret && !keys.includes(file));
  const name = attach(
    draft,
    "ConfigMap",
    HADOOP_CONF,
    files.filter(({ secret }) => !secret),
  );
  if (secrets.length === 0) return draft.set("hadoopConfigMap", name);
  const sources = [{ configMap: { name } }, { secret: { name: attach(draft, "Secret", HADOOP_CONF, secrets) } }];
  mountVolume(draft, HADOOP_CONF, { projected: { sources } }, HADOOP_DIR, podRoles(draft));
  for (const role of podRoles(draft)) draft.append(`${role}.env`, { name: "HADOOP_CONF_DIR", value: HADOOP_DIR });
  for (const { path, secret } of secrets) notes.push(`${path} goes into a Secret, as it seems to hold ${secret}`);
}

export function attachConfiguration(draft: Draft): void {
  attachSparkDirectory(draft);
  attachHadoopDirectory(draft);
}
