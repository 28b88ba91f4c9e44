import type { Problem } from "../../input/problem.ts";
import type { Conf } from "./conf.ts";

/** The deprecated names of the properties that we read. Those of other properties pass on to Spark, which knows them. */
const OLD_NAMES = new Map([
  ["spark.yarn.principal", "spark.kerberos.principal"],
  ["spark.yarn.keytab", "spark.kerberos.keytab"],
  ["spark.yarn.driver.memoryOverhead", "spark.driver.memoryOverhead"],
  ["spark.yarn.executor.memoryOverhead", "spark.executor.memoryOverhead"],
  ["spark.unsafe.offHeap", "spark.memory.offHeap.enabled"],
]);

/** For when all sources are read: as in Spark, the new name wins whichever of them gave it. Returns what lost. */
export function renameOldProperties(conf: Conf): Problem[] {
  const losers: Problem[] = [];
  for (const [oldKey, key] of OLD_NAMES) {
    const value = conf.get(oldKey);
    if (value !== undefined && conf.has(key) && conf.get(key) !== value)
      losers.push({ path: conf.originOf(oldKey), message: `has no effect: ${conf.originOf(key)} sets ${key}` });
    conf.setDefault(key, value, conf.originOf(oldKey));
    conf.delete(oldKey);
  }
  return losers;
}
