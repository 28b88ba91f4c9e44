// `firesteel check`
import manifest from "../../../package.json" with { type: "json" };
import type { Finding } from "../../input/problem.ts";
import { counted } from "../../report/units.ts";
import { checkCluster } from "../../setup/effects/check.ts";
import { printable, printableJson } from "../../text/printable.ts";
import { maskSecrets } from "../../text/secrets.ts";
import type { Cluster } from "../common/cluster.ts";
import { table } from "../common/terminal.ts";

export interface CheckClusterFlags {
  serviceAccount?: string;
  image?: string;
  output?: "json";
}

/** Under the names that `-o json` documents. */
function toLine({
  path,
  level,
  message,
  remedy,
}: Finding): Record<"subject" | "verdict" | "says", string> & { cure?: string } {
  return { subject: path, verdict: level === "error" ? "problem" : level, says: maskSecrets(message), cure: remedy };
}

export function describeFindings(findings: Finding[]): string {
  return table(
    findings
      .map(toLine)
      .flatMap(({ verdict, subject, says, cure }) => [[verdict, subject, says], ...(cure ? [["", "", cure]] : [])]),
  );
}

function conclude(findings: Finding[]): string {
  const count = (level: Finding["level"]): number => findings.filter((each) => each.level === level).length;
  if (count("error") > 0) return `Found ${counted(count("error"), "problem")}.`;
  return count("unknown") > 0
    ? `Found no problem, but left ${counted(count("unknown"), "point")} open.`
    : "Found no problem.";
}

export async function check({ access, client, namespace }: Cluster, flags: CheckClusterFlags): Promise<number> {
  const findings = await checkCluster(client, { ...flags, namespace, version: manifest.version });
  const heading = printable(`Namespace ${namespace} of ${access.context} (${access.server})`);
  console.log(
    flags.output === "json"
      ? printableJson(findings.map(toLine), 2)
      : [heading, describeFindings(findings), conclude(findings)].join("\n\n"),
  );
  return findings.some(({ level }) => level === "error") ? 1 : 0;
}
