// docs/reference/troubleshooting.md, from the reasons and the rules.
import { ADMISSION } from "../../src/diagnosis/rules/admission.ts";
import { fill } from "../../src/diagnosis/rules/placeholders.ts";
import { RULES } from "../../src/diagnosis/rules/index.ts";
import { SUBJECTS } from "../../src/diagnosis/subjects/index.ts";
import type { Subject } from "../../src/diagnosis/subjects/subject.ts";

const OPENING = `# Troubleshooting

\`kubectl get sparkapp\` shows the reason, and \`-o wide\` the message and the remedy. They are in \`status.diagnosis\`, and in a Warning event. Earlier failures are in \`status.attempts\`. [Diagnosis](../design/diagnosis.md) says how a cause is chosen, and what is kept secret.

If an application has no status at all, or \`observedGeneration: -1\`, no operator is watching its namespace, or [its Role there is missing](../start/install.md#a-listed-namespace-that-is-missing).

In status, a remedy has the job's own values where this page has CAPITALS, and says how much memory to try. ROLE is \`driver\` or \`executor\`. Where a section has a second table, that lists the errors that are recognised by their text, each with a more exact remedy.`;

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
