// SPARK_CONF_DIR and HADOOP_CONF_DIR, on their way into the pods.
import { join } from "node:path";
import { Refusal } from "../input/problem.ts";
import { K8S } from "../spark/conf/conf.ts";
import { attach, mountVolume, toKey } from "./attachments.ts";
import { type AttachedFile, type Draft, podRoles } from "./draft.ts";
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

/** Returns the files that hold secrets. The driver would copy those into a ConfigMap for its executors. */
function attachSparkDirectory(draft: Draft): ConfFile[] {
  const directory = confDirectory(draft.submitter);
  if (!directory || !draft.submitter.inspect(directory)?.isDirectory) return [];
  // Spark's own properties have gone into the manifest.
  const files = readDirectory(
    draft,
    directory,
    "$SPARK_CONF_DIR",
    (name) => !/^spark.*\.(conf|properties)$/.test(name),
  );
  const plain = files.filter(({ secret }) => !secret);
  if (plain.length > 0) draft.set("sparkConfigMap", attach(draft, "ConfigMap", "spark-conf", plain));
  return files.filter(({ secret }) => secret);
}

function readHadoopDirectory(draft: Draft, variable: string): ConfFile[] | undefined {
  const { submitter, conf, notes } = draft;
  const [directory, rival] = [submitter.env[variable], `${K8S}.hadoop.configMapName`];
  if (!directory) return undefined;
  if (conf.has(rival) || !submitter.inspect(directory)?.isDirectory) {
    notes.push(
      `$${variable} is left out: ${conf.has(rival) ? `${rival} is set` : `there is no directory ${directory}`}`,
    );
    return undefined;
  }
  // The keys that lie there are those of Hadoop's servers, which a job has no use for, and often may not read.
  const isKey = (name: string): boolean => hasKeysName(name) || name === "ssl-server.xml";
  const files = readDirectory(draft, directory, `$${variable}`, (name) => !isKey(name));
  const keys = files.filter(({ key, secret }) => secret && secret !== A_PASSWORD && !key.endsWith(".xml"));
  for (const name of [...submitter.list(directory).filter(isKey), ...keys.map(({ key }) => key)])
    notes.push(`${name} of $${variable} is left out, as it may hold a key; --files would send it in a Secret`);
  return files.filter((file) => !keys.includes(file));
}

function attachSecrets(draft: Draft, suffix: string, files: ConfFile[], directory: string): string {
  for (const { path, secret } of files)
    draft.notes.push(
      `${path} goes into a Secret, as it seems to hold ${secret}; it is on the class path, in ${directory}`,
    );
  return attach(draft, "Secret", suffix, files);
}

function attachHadoopDirectory(draft: Draft, all: ConfFile[]): void {
  // As on the class path, the first file of a name hides the others.
  const files = all.filter((file) => all.find(({ key }) => key === file.key) === file);
  const [secrets, plain] = [files.filter(({ secret }) => secret), files.filter(({ secret }) => !secret)];
  const name = attach(draft, "ConfigMap", HADOOP_CONF, plain);
  if (secrets.length === 0) return draft.set("hadoopConfigMap", name);
  const sources = [
    { configMap: { name } },
    { secret: { name: attachSecrets(draft, HADOOP_CONF, secrets, HADOOP_DIR) } },
  ];
  mountVolume(draft, HADOOP_CONF, { projected: { sources } }, HADOOP_DIR, podRoles(draft));
  for (const role of podRoles(draft)) draft.append(`${role}.env`, { name: "HADOOP_CONF_DIR", value: HADOOP_DIR });
}

function attachToClassPath(draft: Draft, files: ConfFile[]): void {
  const secret = { secretName: attachSecrets(draft, "spark-conf", files, SPARK_SECRETS_DIR) };
  mountVolume(draft, "spark-conf-secrets", { secret }, SPARK_SECRETS_DIR, podRoles(draft));
  for (const key of podRoles(draft).map((role) => `spark.${role}.extraClassPath`))
    draft.conf.rewrite(key, [draft.conf.get(key) ?? [], SPARK_SECRETS_DIR].flat().join(":"));
}

export function attachConfiguration(draft: Draft): void {
  const { env } = draft.submitter;
  const sparkSecrets = attachSparkDirectory(draft);
  const variables = ["HADOOP_CONF_DIR", ...(env["YARN_CONF_DIR"] === env["HADOOP_CONF_DIR"] ? [] : ["YARN_CONF_DIR"])];
  const directories = variables.map((name) => readHadoopDirectory(draft, name)).filter((files) => files !== undefined);
  // Hadoop's directory is on the class path already, and YARN gets a copy of it.
  if (directories.length > 0) attachHadoopDirectory(draft, [...sparkSecrets, ...directories.flat()]);
  else if (sparkSecrets.length > 0) attachToClassPath(draft, sparkSecrets);
}
