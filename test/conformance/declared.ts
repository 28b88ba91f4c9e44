// The properties that Spark itself declares, so that a new version's need no one to list them.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { JAVA_HOME } from "../../dev/cluster/layers.ts";
import { sparkHome } from "../../dev/cluster/spark-layers.ts";
import { run } from "../../dev/processes.ts";
import { K } from "./options.ts";

/** They need the submitter's disk or JVM, or have a field that admission policies read. */
export const REFUSED =
  /podTemplate|krb5\.path|driver\.pod\.\w*[fF]eatureSteps|container\.image$|driver\.master|serviceAccountName|\.namespace$/;

/** Both submissions set these for themselves. */
const SET_BY_THE_TEST = /^spark\.kubernetes\.(scheduler\.name|submission\.waitAppCompletion|context)$/;

/** For the properties whose default suggests no other value. */
const VALUES: [key: RegExp, value: string][] = [
  [/pullPolicy$/, "Always"],
  [/ipFamilyPolicy$/, "PreferDualStack"],
  [/request\.cores$/, "250m"],
  [/limit\.cores$/, "2"],
  [/resource\.type$/, "r"],
  [/allowPrivilegeEscalation$|recoveryMode\.enabled$/, "true"],
  [/pythonVersion$/, "3"],
  [/podDeletionCost$|GracePeriod$/, "7"],
];

export async function declaredProperties(version) {
  const source = fileURLToPath(new URL("../fixtures/Declared.java", import.meta.url));
  const output = await run([join(JAVA_HOME, "bin/java"), "-cp", `${sparkHome(version)}/jars/*`, source]);
  return output
    .split("\n")
    .map((line) => line.split("\t"))
    .filter(([key]) => key.startsWith(K))
    .map(([key, byDefault = ""]) => ({ key, byDefault }));
}

function unusualValue({ key, byDefault }) {
  const listed = VALUES.find(([pattern]) => pattern.test(key));
  if (listed) return listed[1];
  if (/^(true|false)$/.test(byDefault)) return String(byDefault === "false");
  if (/^0\.\d+$/.test(byDefault)) return "0.25";
  if (/^\d/.test(byDefault)) return byDefault.replace(/^\d+/, (number) => String(Math.abs(number - 1)));
  return /^(<|$)/.test(byDefault) ? "unusual" : byDefault;
}

export function unusualValues(declared) {
  const settable = declared.filter(({ key }) => !REFUSED.test(key) && !SET_BY_THE_TEST.test(key));
  return Object.fromEntries(settable.map((property) => [property.key, unusualValue(property)]));
}
