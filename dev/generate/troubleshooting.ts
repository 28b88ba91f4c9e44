// docs/reference/troubleshooting.md, from the reasons and the rules.
import { ADMISSION } from "../../src/diagnosis/rules/admission.ts";
import { fill } from "../../src/diagnosis/rules/placeholders.ts";
import { RULES } from "../../src/diagnosis/rules/index.ts";
import { SUBJECTS } from "../../src/diagnosis/subjects/index.ts";
import type { Subject } from "../../src/diagnosis/subjects/subject.ts";

const OPENING = `# Troubleshooting

When a job fails or waits, Firesteel gives a diagnosis. A diagnosis has a one-word reason, a message that says what happened, and a remedy that says what to do. To see the diagnosis:

\`\`\`sh
firesteel status NAME          # the whole diagnosis, and earlier attempts
kubectl get sparkapp           # the reason of each job
kubectl get sparkapp -o wide   # also the message and the remedy
\`\`\`

Scripts can read the diagnosis from the application's \`status.diagnosis\`, and earlier failures from \`status.attempts\`. Firesteel also records the diagnosis as a Kubernetes event of type Warning. [Diagnosis](../design/diagnosis.md) explains how Firesteel finds the cause, and how it hides secrets.

If an application has no status, or its status has \`observedGeneration: -1\`, the operator has not seen the application. Either no operator manages that namespace, or [the operator has lost its rights there](../start/install.md#a-listed-namespace-that-is-missing). Run [\`firesteel check\`](../how-to/check-a-cluster.md) to find out which.

Search this page for your job's reason. Words in CAPITALS are placeholders, and ROLE stands for \`driver\` or \`executor\`. Your job's own diagnosis has the real values, and says how much memory to try. Some sections have a second table, which lists error messages that Firesteel recognises, each with a more exact remedy. [The manual's list of terms](../README.md#terms) explains Kubernetes' words.`;

const CODE =
  /'\{.*?\}'|kubectl [a-z]+( (pvc|pod|node)\b)?( (POD|NODE)\b)?( -c CONTAINER)?|local\[\*\]|(?<![\w`/])(--?[a-zA-Z]{2}[^\s,]*[^\s,.]|[a-z]+-site\.xml|[a-z]+[./][\w:/$#.-]*\w|[a-z]+[A-Z]\w*)/g;

/** A remedy is plain text, so its fields and commands are marked here. */
function remedyCell(remedy: string): string {
  return fill(remedy, { where: "that pod" }).replace(CODE, "`$&`");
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
  const signs = Object.keys(reasons).flatMap((reason) =>
    [...RULES, ...ADMISSION].flatMap((rule) =>
      rule.reason === reason
        ? [[rule.sign, `\`${reason}\``, rule.remedy ? remedyCell(rule.remedy) : "The reason's own remedy."]]
        : [],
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
