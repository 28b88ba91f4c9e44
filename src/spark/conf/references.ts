// Spark replaces ${spark.x}, ${env:X} and ${system:x} as it reads a property. Where we read one in its place, so do we.
import { Refusal } from "../../input/problem.ts";
import type { Conf } from "./conf.ts";

const FOR_THE_POD =
  /^spark\.kubernetes\.(namespace|memoryOverheadFactor|local\.dirs\.tmpfs|(driver\.)?(container\.image(\.pull\w+)?|scheduler\.name|securityContext\.\w+)|driver\.service\.\w+|authenticate\.driver\.serviceAccountName|(hadoop|kerberos\.krb5)\.configMapName|kerberos\.tokenSecret\.\w+)$/;
const FOR_ITS_SIZE =
  /^spark\.(kubernetes\.\w+\.(request|limit)\.cores|(driver|executor)\.(cores|memory|memoryOverhead(Factor)?|minMemoryOverhead)|executor\.(instances|pyspark\.memory)|memory\.offHeap\.\w+|dynamicAllocation\.(enabled|\w+Executors))$/;
const REFERENCE = /\$\{(?:(\w+):)?([^\s}]+)\}/g;

// These values are names and numbers. The limits end a circle, and references that multiply.
const MAX_REFERENCES = 100;
const MAX_CHARACTERS = 4096;

function expand(conf: Conf, key: string, env: Record<string, string | undefined> | undefined): string {
  let references = 0;
  const replaceIn = (text: string): string => {
    if (references > MAX_REFERENCES || text.length > MAX_CHARACTERS)
      throw conf.refusal(key, "refers to itself, or to too much");
    return text.replace(REFERENCE, (reference, source: string | undefined, name: string) => {
      references++;
      const value = source === undefined ? conf.get(name) : source === "env" ? env?.[name] : undefined;
      if (value !== undefined) return replaceIn(value);
      // Whoever reads a size refuses this, and some are read only by the driver.
      if (FOR_ITS_SIZE.test(key)) return reference;
      const why =
        source === undefined || (source === "env" && env)
          ? "which is not set"
          : "which spark-submit takes from the machine that it runs on";
      throw new Refusal(conf.originOf(key), `refers to ${reference}, ${why}; write the value itself`);
    });
  };
  return replaceIn(conf.get(key) ?? "");
}

/** `env` is the submitter's, if there is one. */
export function resolveReferences(conf: Conf, env?: Record<string, string | undefined>): void {
  for (const [key, { value }] of conf.settings()) {
    if (value.includes("${") && (FOR_THE_POD.test(key) || FOR_ITS_SIZE.test(key)))
      conf.rewrite(key, expand(conf, key, env));
  }
}
