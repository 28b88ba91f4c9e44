// docs/reference/foreseen.md
import { RULES } from "../../src/spark/foreseen/foresee.ts";
import { GROUPS } from "../../src/spark/foreseen/typed.ts";

const INTRODUCTION = `# Foreseen failures

Spark checks many of its settings only when the driver starts, so you would normally find a mistake only after the job has failed. Firesteel finds the mistakes on this page earlier, in the job's YAML file. For example, this heap is too small for Spark:

\`\`\`yaml
# Wrong:
spec:
  driver:
    memory: 256m
\`\`\`

Firesteel warns:

\`\`\`text
spec.driver.memory: "256m" is less than the 450 MiB of heap that Spark demands, so the driver will stop as it starts; set spec.driver.memory to 512m
\`\`\`

You get the warning from \`firesteel submit\`, \`firesteel render\` and [\`firesteel render --check\`](../how-to/check-manifests.md). On the cluster, the warning is in \`firesteel status\` and in the application's condition \`HasWarnings\`, before the driver starts.

Firesteel still starts the job, because your program may set the property to another value. To treat these warnings as errors in CI, run \`firesteel render --check --strict\`. If Firesteel cannot run a job at all, it [refuses the job](submission.md#bad-input) instead.

You get a warning only if the job's master and Spark version would refuse the setting. You get no warning if Firesteel cannot see the value. That is the case for a value from a Secret, from a file that Firesteel has not read, or from a Connect server's image, and for a value with \`\${...}\` in it.

Each line below describes a mistake that gives a warning. "A role" means the driver or the executors.
`;

export function foreseen(): string {
  const sections = Object.entries(RULES).map(
    ([subject, rules]) => `## ${subject}\n\n${rules.map(({ when }) => `- ${when}.\n`).join("")}`,
  );
  const count = (isForSession: boolean): number =>
    new Set(GROUPS.filter(({ when }) => (when === "session") === isForSession).flatMap(({ keys }) => keys)).size;
  const table = `Firesteel knows the types and ranges of ${count(false)} properties that Spark reads as it starts, and of ${count(true)} properties that a SparkSession checks when it is first used.\n`;
  return [INTRODUCTION, ...sections, table].join("\n");
}
