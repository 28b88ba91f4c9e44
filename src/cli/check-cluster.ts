// `firesteel check`
import manifest from "../../package.json" with { type: "json" };
import { counted } from "../report/units.ts";
import type { Finding } from "../setup/decide/finding.ts";
import { checkCluster } from "../setup/effects/check.ts";
import { printableJson } from "../text/printable.ts";
import { maskSecrets } from "../text/secrets.ts";
import type { Cluster } from "./cluster.ts";
import { printable, table } from "./terminal.ts";

export interface CheckClusterFlags {
  serviceAccount?: string;
  image?: string;
  output?: "json";
}

export function describeFindings(findings: Finding[]): string {
  return table(
    findings.flatMap(({ verdict, subject, says, cure }) => [
      [verdict, subject, maskSecrets(says)],
      ...(cure ? [["", "", cure]] : []),
    ]),
  );
}

function conclude(findings: Finding[]): string {
  const count = (verdict: Finding["verdict"]): number => findings.filter((each) => each.verdict === verdict).length;
  if (count("problem") > 0) return `Found ${counted(count("problem"), "problem")}.`;
  return count("unknown") > 0
    ? `Found no problem, but left ${counted(count("unknown"), "point")} open.`
    : "Found no problem.";
}

export async function check({ access, client, namespace }: Cluster, flags: CheckClusterFlags): Promise<number> {
  const findings = await checkCluster(client, { ...flags, namespace, version: manifest.version });
  const heading = printable(`Namespace ${namespace} of ${access.context} (${access.server})`);
  console.log(
    flags.output === "json"
      ? printableJson(
          findings.map((each) => ({ ...each, says: maskSecrets(each.says) })),
          2,
        )
      : [heading, describeFindings(findings), conclude(findings)].join("\n\n"),
  );
  return findings.some(({ verdict }) => verdict === "problem") ? 1 : 0;
}
