// Spark tells its JVMs to ignore the -XX options that they do not know, so those stop nothing.
import type { Role } from "../../api/names.ts";
import { hasOpenQuote, type JavaOption } from "../conf/java-options.ts";
import { DRIVER_STOPS, type Violation, type Rule } from "./rule.ts";
import type { Settings } from "./settings.ts";

const COLLECTOR = /^-XX:\+Use(Serial|Parallel|G1|Z|Shenandoah)GC$/;
const TAKES_A_WORD = /^(--[a-z-]+|-cp|-classpath|-p|-m|-d)$/;
const NO_JVM = { driver: "so the driver's JVM will not start", executor: "so no executor's JVM will start" };

/** Those that no later option turns off again, each once. */
export function collectorsOf(settings: Settings, role: Role): JavaOption[] {
  const chosen = new Map<string, JavaOption>();
  for (const option of settings.javaOptions[role]) {
    if (COLLECTOR.test(option.word)) chosen.set(option.word, option);
    else chosen.delete(option.word.replace("-XX:-", "-XX:+"));
  }
  return [...chosen.values()];
}

function inEachJvm(find: (settings: Settings, role: Role) => Violation | undefined): Rule["find"] {
  return (settings) => settings.roles.flatMap((role) => find(settings, role) ?? []);
}

export const JVM: Rule[] = [
  {
    id: "two-collectors",
    when: "A role's `javaOptions` and `defaultJavaOptions` name two garbage collectors",
    find: inEachJvm((settings, role) => {
      const [first, second] = collectorsOf(settings, role);
      if (first === undefined || second === undefined) return undefined;
      const where = first.key === second.key ? "" : ` in ${settings.nameOf(first.key)}`;
      return {
        keys: [second.key],
        what: `${second.word} comes after ${first.word}${where}, and there can be only one collector, ${NO_JVM[role]}`,
        advice: [`take ${second.word} out`, `add ${first.word.replace("+", "-")}`],
      };
    }),
  },
  {
    id: "stray-word",
    when: "A word in a role's Java options is not an option. For example, `-Dname=a b` without quotes leaves the stray word `b`",
    find: inEachJvm((settings, role) => {
      const options = settings.javaOptions[role];
      // Only its place is told, as it may be the rest of a password.
      const stray = options.find(
        ({ word }, index) => /^[^-@$]/.test(word) && !TAKES_A_WORD.test(options[index - 1]?.word ?? ""),
      );
      if (stray === undefined || hasOpenQuote(settings.job.conf.get(stray.key) ?? "")) return undefined;
      const place = options.filter(({ key }) => key === stray.key).indexOf(stray) + 1;
      return {
        keys: [stray.key],
        what: `word ${place} does not begin with "-" and is taken for the main class, ${NO_JVM[role]}`,
        advice: ["put quotes around an option that holds blanks"],
      };
    }),
  },
  {
    id: "open-quote",
    when: "The driver's Java options have a quote that is not closed",
    find: (settings) =>
      ["spark.driver.defaultJavaOptions", "spark.driver.extraJavaOptions"]
        .filter((key) => hasOpenQuote(settings.job.conf.get(key) ?? ""))
        .map((key) => ({
          keys: [key],
          what: `a quote is not closed, ${NO_JVM.driver}`,
          advice: ["close it", "put a backslash before it"],
        })),
  },
  {
    id: "heap-in-default-options",
    when: "`spark.driver.defaultJavaOptions` holds `-Xmx`. Spark 4.3 also refuses `-Xmx` in `spark.executor.defaultJavaOptions`",
    find: (settings) =>
      (["driver", "executor"] as const).flatMap((role) => {
        const key = `spark.${role}.defaultJavaOptions`;
        const option = /-Xmx(\d+[kmg]\b)?/i.exec(settings.job.conf.get(key) ?? "");
        if (!option?.[0].startsWith("-Xmx") || (role === "executor" && !settings.isSince(4, 3))) return [];
        const heap = settings.set(`spark.${role}.memory`, option[1] ?? "the size");
        return {
          keys: [key],
          what: `Spark allows no -Xmx here, ${DRIVER_STOPS}`,
          advice: [`take ${option[0]} out and ${heap}`],
        };
      }),
  },
  {
    id: "property-in-default-options",
    when: "In Spark 4.3, `spark.executor.defaultJavaOptions` holds `-Dspark`",
    find(settings) {
      const key = "spark.executor.defaultJavaOptions";
      return (
        settings.isSince(4, 3) &&
        settings.job.conf.get(key)?.includes("-Dspark") && {
          keys: [key],
          what: `Spark allows no -Dspark option here, ${DRIVER_STOPS}`,
          advice: ["give it as a Spark property instead"],
        }
      );
    },
  },
];
