// Advice for the author of a SparkConnect, which has few of an application's fields.
import { K8S } from "../../spark/conf/conf.ts";
import { inPodTemplate, propertyOf, type Rename, rewordAdvice, rowOf } from "./fields.ts";

const SAME_IN_BOTH =
  /^(sparkVersion|image|sparkConf|sparkConfFrom|hadoopConf|dynamicAllocation|networkPolicy|executor\.instances|(driver|executor)($|\.(cores|memory)))\b/;
const PROPERTIES = new Map([["hadoopConfigMap", `${K8S}.hadoop.configMapName`]]);

const ofServer = (path: string): string => `spec.${path.replace(/^driver\b/, "server")}`;

function toServerField(advice: string): Rename {
  return (path) => {
    if (SAME_IN_BOTH.test(path)) return ofServer(path);
    if (path === "deps") return "spark.jars or spark.files in spec.sparkConf";
    const found = inPodTemplate(path, advice);
    if (found)
      return found.roles
        .map((role) => ofServer([role, "template", found.place].filter(Boolean).join(".")))
        .join(" or ");
    // The operator names the server's pod.
    const isSettable = rowOf(path)?.kind !== "own" && !rowOf(path)?.isGuarded && path !== "driver.podName";
    const property = PROPERTIES.get(path) ?? (isSettable ? propertyOf(path) : undefined);
    return property && `spec.sparkConf["${property}"]`;
  };
}

/** Empty if a SparkConnect has no way to follow any of it. */
export function inConnectWords(advice: string): string {
  return rewordAdvice(advice, toServerField(advice));
}
