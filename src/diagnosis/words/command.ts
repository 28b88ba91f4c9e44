// Advice for someone who typed `firesteel submit`, and wrote no manifest.
import { ROLES } from "../../api/names.ts";
import { envPrefix } from "../../spark/conf/fields.ts";
import { K8S } from "../../spark/conf/conf.ts";
import { inPodTemplate, lookUp, propertyOf, type Rename, renameFields, rewordAdvice, rowOf } from "./fields.ts";

/** What the table of fields does not give. */
const OPTIONS: Record<string, string> = {
  mainApplicationFile: "the main file",
  mainClass: "--class",
  arguments: "the arguments after the main file",
  proxyUser: "--proxy-user",
  sparkVersion: "--spark-version",
  supervise: "--supervise",
  propertiesFile: "--properties-file",
  sparkConfFrom: "--conf",
  sparkConfigMap: "SPARK_CONF_DIR",
  hadoopConfigMap: "HADOOP_CONF_DIR",
  "kerberos.krb5ConfigMap": `--conf ${K8S}.kerberos.krb5.path`,
  ...Object.fromEntries(ROLES.map((role) => [`${role}.env`, `--conf ${envPrefix(role)}NAME`])),
};
/** Only for the field as a whole. */
const GROUPS = new Map([
  ["sparkConf", "--conf"],
  ["deps", "--jars, --files, --py-files or --archives"],
  ["kerberos", "--principal and --keytab"],
  ["restartPolicy", "--supervise"],
]);

const PHRASES: [RegExp, string][] = [
  [/\bapply the manifest again\b/g, "submit again"],
  [/\bCorrect the field\b/g, "Correct that"],
  [/\bout of the manifest\b/g, "out of the pod templates"],
  [/\bset spec\.supervise to true\b/g, "add --supervise"],
  // `submit` moves a secret out of its properties by itself.
  [/; for a secret, use spec\.sparkConfFrom\b/g, ""],
  [/ Each word is an item of that list\./g, ""],
  [/(?<![\w.])([a-z]\w*(?:\.[\w-]+)+)((?: to \w+)?) in spec\.hadoopConf\b(?![.[]\S)/g, "--conf spark.hadoop.$1$2"],
  [
    /\b([A-Z][A-Z\d_]+) in spec\.driver\.env and spec\.executor\.env\b/g,
    "spec.driver.envVars.$1 and spec.executor.envVars.$1",
  ],
  [/\b([A-Z][A-Z\d_]+) in spec\.(driver|executor)\.env\b/g, "spec.$2.envVars.$1"],
  [/\bthe annotation (\S+) in spec\.(driver|executor)\.annotations\b/g, 'spec.$2.annotations["$1"]'],
];
const IN_A_MANIFEST = "No option does this, so start from the manifest that --dry-run prints.";

function toOption(advice: string): Rename {
  return (path) => {
    const own = /^sparkConf\["(.*)"\]$/.exec(path)?.[1];
    const option = GROUPS.get(path) ?? lookUp(OPTIONS, path) ?? rowOf(path)?.option;
    const property = own ?? propertyOf(path);
    if (option ?? property) return option ?? `--conf ${property}`;
    const found = inPodTemplate(path, advice);
    if (found === undefined) return undefined;
    const template = found.roles.length > 1 ? "a pod template" : `the ${found.roles.join()}'s pod template`;
    return found.place ? `${found.place.replace(/^spec\./, "")} of ${template}` : template;
  };
}

function whereTemplatesGo(advice: string): string {
  const named = ROLES.filter((role) => advice.includes(`${role}'s pod template`));
  const options = (named.length > 0 ? named : ROLES).map((role) => `--conf ${K8S}.${role}.podTemplateFile`);
  return `A pod template is the file in ${options.join(" or ")}.`;
}

export function fieldsAsOptions(text: string): string {
  return renameFields(text, toOption(text));
}

export function inCommandWords(advice: string): string {
  if (advice.startsWith(IN_A_MANIFEST)) return advice;
  const phrased = PHRASES.reduce((text, [pattern, words]) => text.replace(pattern, words), advice);
  const worded = rewordAdvice(phrased, toOption(phrased)).replace(/(--conf [\w.]+) to (true|false)\b/g, "$1=$2");
  if (worded === "") return `${IN_A_MANIFEST} ${advice}`;
  const needsNote = worded.includes("pod template") && !worded.includes("podTemplateFile");
  return needsNote ? `${worded} ${whereTemplatesGo(worded)}` : worded;
}
