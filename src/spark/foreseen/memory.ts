import { type Role, ROLES } from "../../api/names.ts";
import { collectorsOf } from "./jvm.ts";
import { DRIVER_STOPS, type Violation, type Rule, STOPS } from "./rule.ts";
import type { Settings } from "./settings.ts";
import { parseSize } from "./values.ts";

const LEAST_MIB = 450;
const RESIZES_HEAP = /^-(Xmn|XX:\w*(MaxHeapSize|NewSize|Ratio)=)/;
const FOR_SPARKS_TESTS = ["spark.testing", "spark.testing.memory", "spark.testing.reservedMemory"];

function heapMiB(settings: Settings, role: Role): number {
  return settings.parsed(`spark.${role}.memory`, 2 ** 30, (text) => parseSize(text, "b", true)) / 2 ** 20;
}

/** Two collectors keep a survivor space out of the heap that they report. Its size depends on the initial heap. */
function leastMiBUnder(collector: string, hasInitialHeap: boolean): number {
  if (collector === "-XX:+UseParallelGC") return hasInitialHeap ? 469 : 505;
  return collector === "-XX:+UseSerialGC" ? 465 : LEAST_MIB;
}

function findSmallHeap(settings: Settings, role: Role): Violation | undefined {
  const [key, mebibytes] = [`spark.${role}.memory`, heapMiB(settings, role)];
  if (mebibytes >= 512 || settings.hasAny(...FOR_SPARKS_TESTS)) return undefined;
  const hasJvm = settings.roles.includes(role);
  if (hasJvm && settings.javaOptions[role].some(({ word }) => RESIZES_HEAP.test(word))) return undefined;
  const collector = (hasJvm && collectorsOf(settings, role)[0]?.word) || "";
  // The entrypoint gives an executor all of its heap at once.
  const hasInitialHeap = role === "executor" || settings.javaOptions[role].some(({ word }) => word.startsWith("-Xms"));
  if (mebibytes >= leastMiBUnder(collector, hasInitialHeap)) return undefined;
  // The driver also checks what executors are to get, even under a local master.
  const what =
    mebibytes < LEAST_MIB
      ? `is less than the ${LEAST_MIB} MiB of heap that Spark demands, ${DRIVER_STOPS}`
      : `leaves less than the ${LEAST_MIB} MiB that Spark demands under ${collector}, ${STOPS[role]}`;
  return { keys: [key], what: `${settings.quote(key)} ${what}`, advice: [settings.set(key, "512m")] };
}

export const MEMORY: Rule[] = [
  ...ROLES.map((role) => ({
    id: `small-${role}-heap`,
    when: `\`${role}.memory\` is under 450 MiB. If \`javaOptions\` names the serial or the parallel garbage collector, the minimum is a little higher`,
    find: (settings: Settings) => findSmallHeap(settings, role),
  })),
  {
    id: "initial-heap",
    when: "`-Xms` in the driver's options is more than `driver.memory`",
    find(settings) {
      const option = settings.javaOptions.driver.findLast(({ word }) => word.startsWith("-Xms"));
      const mebibytes = (parseSize(option?.word.slice("-Xms".length) ?? "", "b", false) ?? 0) / 2 ** 20;
      if (option === undefined || mebibytes <= heapMiB(settings, "driver")) return undefined;
      return {
        keys: [option.key],
        what: `${option.word} is more than the driver's heap, so its JVM will not start`,
        advice: [`take ${option.word} out`, settings.set("spark.driver.memory", `${Math.ceil(mebibytes)}m`)],
      };
    },
  },
  {
    id: "no-off-heap-size",
    when: "`spark.memory.offHeap.enabled` is on, and `spark.memory.offHeap.size` is unset or under 1 MiB",
    find(settings) {
      const [enabled, size] = ["spark.memory.offHeap.enabled", "spark.memory.offHeap.size"];
      return (
        settings.isOn(enabled) &&
        settings.parsed(size, 0, (text) => parseSize(text, "b", true)) === 0 && {
          keys: [size, enabled],
          what: `off-heap memory is enabled with a size of 0 (a bare number means bytes), ${DRIVER_STOPS}`,
          advice: [settings.set(size, "1g"), settings.set(enabled, false)],
        }
      );
    },
  },
  {
    id: "memory-fraction",
    when: "`spark.memory.fraction` is 0 or less, or above 1",
    find(settings) {
      const key = "spark.memory.fraction";
      const fraction = settings.number(key, 0.6);
      return (
        (fraction <= 0 || fraction > 1) && {
          keys: [key],
          what: `${settings.quote(key)} is not above 0 and at most 1, ${DRIVER_STOPS}`,
          advice: [settings.set(key, fraction >= 10 && fraction <= 100 ? fraction / 100 : 0.6)],
        }
      );
    },
  },
];
