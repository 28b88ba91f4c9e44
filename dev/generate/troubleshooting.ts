// docs/reference/troubleshooting.md, from the reasons and the rules.
import { ADMISSION } from "../../src/diagnosis/rules/admission.ts";
import { fill } from "../../src/diagnosis/rules/placeholders.ts";
import { RULES } from "../../src/diagnosis/rules/index.ts";
import { SUBJECTS } from "../../src/diagnosis/subjects/index.ts";
import type { Subject } from "../../src/diagnosis/subjects/subject.ts";
import { RERUN } from "../../src/diagnosis/words/author.ts";

const OPENING = `# Troubleshooting

When a job fails or waits, Firesteel gives a diagnosis. A diagnosis has a one-word reason, a message that says what happened, and a remedy that says what to do.

## My job failed

1. Ask for the diagnosis. If you do not know the job's name, run \`firesteel list\` first. Among its other lines, \`firesteel status\` prints the reason and the message, and below them the remedy:

   \`\`\`console
   $ firesteel status etl
   DependencyMissing: The driver exited with code 1: the Python module requests is missing. …
     Install the module into spec.image, or list it in spec.deps.pyFiles, or bring a packed environment in spec.deps.archives.
   \`\`\`

2. If you need more than the message, read the log:

   \`\`\`sh
   firesteel logs etl               # the driver of the latest attempt
   firesteel logs etl --attempt 1   # the driver of an earlier attempt
   firesteel logs etl --executors   # the executors, or else the executor that failed first
   \`\`\`

   If a failed driver's pod is gone, \`firesteel logs\` prints [the end of the log, which Firesteel has kept](../how-to/history.md#logs-that-outlive-pods). \`kubectl logs\` works only while the pod exists.

3. Fix the cause, and start the job again. A changed manifest [usually starts the job by itself](life-cycle.md#edits) when you apply the manifest. If the fix was outside the manifest, run \`firesteel rerun etl\`. If the job came from \`firesteel submit\`, submit the job again.

## Other ways to see a diagnosis

\`\`\`sh
kubectl get sparkapp           # the reason of each job
kubectl get sparkapp -o wide   # also the message and the remedy
\`\`\`

Scripts can read the diagnosis from the application's \`status.diagnosis\`, and earlier failures from \`status.attempts\`. Firesteel also records the diagnosis as a Kubernetes event of type Warning. [Diagnosis](../design/diagnosis.md) explains how Firesteel finds the cause, and how it hides secrets.

If an application has no status, or its status has \`observedGeneration: -1\`, the operator has not seen the application. Either no operator manages that namespace, or [the operator has lost its rights there](../start/install.md#a-listed-namespace-that-is-missing). Run [\`firesteel check\`](../how-to/check-a-cluster.md) to find out which.

## How to read the tables

Search this page for your job's reason. Words in CAPITALS are placeholders. In a command, NAME stands for the job's name. ROLE stands for \`driver\` or \`executor\`. Your job's own diagnosis has the real values, and says how much memory to try. Some sections have a second table, which lists error messages that Firesteel recognises, each with its remedy. [The manual's list of terms](../README.md#terms) explains Kubernetes' words.`;

const CODE =
  /'\{.*?\}'|kubectl (get \w+|annotate .*|[a-z]+( (pvc|pod|node)\b)?( (POD|NODE)\b)?( -c CONTAINER| --all-containers)?)|local\[\*\]|(?<![\w`/])(--?[a-zA-Z]{2}[^\s,]*[^\s,.]|[a-z]+-site\.xml|[a-z]+[./][\w:/$#.-]*\w|[a-z]+[A-Z]\w*)/g;

/** For the placeholders whose own names, in capitals, would say nothing. */
const PLACEHOLDERS = { where: "that pod", runs: "JAVA_OF_THE_IMAGE", built: "JAVA_OF_THE_JAR" };

/** Status names what kubectl can do. The manual names the commands, as `firesteel status` does. */
function withCommands(remedy: string): string {
  return remedy
    .replace(RERUN, (_, first: string) => `${first === "G" ? "U" : "u"}se \`firesteel rerun NAME\``)
    .replace("set the annotation firesteel.dev/kill", "use `firesteel kill NAME`")
    .replace(/kubectl logs POD(?=\.)/g, "`firesteel logs NAME`");
}

/** A remedy is plain text, so its fields and commands are marked here. */
function remedyCell(remedy: string): string {
  return withCommands(fill(remedy, PLACEHOLDERS)).replace(CODE, "`$&`");
}

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function section({ title, note, reasons }: Subject): string[] {
  const rows = Object.entries(reasons).map(([reason, { meaning, remedy }]) => [
    `\`${reason}\``,
    meaning,
    remedyCell(remedy),
  ]);
  const signs = Object.entries(reasons).flatMap(([reason, { remedy }]) =>
    [...RULES, ...ADMISSION].flatMap((rule) =>
      rule.reason === reason ? [[rule.sign, `\`${reason}\``, remedyCell(rule.remedy ?? remedy)]] : [],
    ),
  );
  return [
    `## ${title}`,
    ...(note ? [note] : []),
    table(["Reason", "What happened", "What to do"], rows),
    ...(signs.length > 0 ? [table(["Recognised by", "Reason", "What to do"], signs)] : []),
  ];
}

export function troubleshooting(): string {
  return `${[OPENING, ...SUBJECTS.flatMap(section)].join("\n\n")}\n`;
}
