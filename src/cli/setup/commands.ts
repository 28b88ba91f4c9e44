// The commands that put Firesteel on a cluster, check it and take it off.
import { type Command, InvalidArgumentError, Option } from "commander";
import { NODE_IMAGE, SPARK_IMAGE } from "../../setup/decide/names.ts";
import { DNS_SUBDOMAIN, DNS_SUBDOMAIN_RULE } from "../../spark/model/names.ts";
import type { CheckClusterFlags } from "./check.ts";
import { onCluster, withContextOptions } from "../common/cluster-command.ts";
import type { ClusterFlags } from "../common/cluster.ts";
import { list, seconds } from "../common/flag-values.ts";
import type { InstallFlags } from "./install.ts";
import type { UninstallFlags } from "./uninstall.ts";

function matching(pattern: RegExp, rule: string): (text: string) => string {
  return (text) => {
    if (!pattern.test(text)) throw new InvalidArgumentError(`It ${rule}.`);
    return text;
  };
}

const namespace = matching(
  /^[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?$/,
  "must be up to 63 lower-case letters, digits and dashes",
);
const image = matching(/^\w[\w.:/@-]*$/, `must be an image's name, such as ${SPARK_IMAGE}`);
const account = matching(DNS_SUBDOMAIN, DNS_SUBDOMAIN_RULE);

function jobAccount(text: string): string {
  if (text.startsWith("firesteel-controller")) throw new InvalidArgumentError("That name is the operator's own.");
  return account(text);
}

function property(text: string, earlier: [string, string][] = []): [string, string][] {
  const [, key, value] = /^(spark\.[^=]+)=(.*)$/s.exec(text) ?? [];
  if (key === undefined || value === undefined) throw new InvalidArgumentError("It must be like spark.some.key=value.");
  return [...earlier, [key, value]];
}

const YES = ["-y, --yes", "do not ask"] as const;
const TIMEOUT = ["--timeout <time>", "how long to wait at each step, such as 90s or 10m", seconds, 300] as const;

export function addSetupCommands(program: Command): void {
  withContextOptions(program.command("install"))
    .description("put Firesteel on a cluster, or upgrade it; what you leave out stays as it was")
    .option("-n, --namespace <name>", "the operator's (default: firesteel)", namespace)
    .addOption(new Option("--image <name>", "a built image of the operator").argParser(image).conflicts("nodeImage"))
    .option("--node-image <name>", `without one, the Node.js to run this program on (default: ${NODE_IMAGE})`, image)
    .option("--spark-image <name>", `for jobs that name none (default: ${SPARK_IMAGE})`, image)
    .option("--job-account <name>", "the jobs' service account (default: firesteel-spark)", jobAccount)
    .option(
      "--job-namespace <name>",
      "make that account here; may be repeated (default: the context's)",
      (text, earlier: string[] | undefined) => [...(earlier ?? []), ...list(text).map(namespace)],
    )
    .option("--default-account", "give it to jobs that name none (default, on a cluster without jobs)")
    .option("--no-default-account", "leave such jobs their namespace's `default`")
    .option(
      "--conf <key=value>",
      "a Spark property for every job, and no secret; may be repeated; no value removes it",
      property,
    )
    .option(...YES)
    .option("--dry-run", "print the objects instead")
    .addOption(
      new Option("--offline", "the same, as for an empty cluster, without asking one").implies({ dryRun: true }),
    )
    .option(...TIMEOUT)
    .action(async (flags: InstallFlags) => {
      process.exitCode = await (await import("./install.ts")).install(flags);
    });

  withContextOptions(program.command("check"))
    .description("say whether a job would run in a namespace, and what to mend if not")
    .option("-n, --namespace <name>", "instead of the context's", namespace)
    .option("--service-account <name>", "instead of the one that jobs get by default", account)
    .option("--image <name>", "instead of the one that jobs get by default", image)
    .addOption(new Option("-o, --output <format>", "for scripts").choices(["json"]))
    .action((flags: ClusterFlags & CheckClusterFlags) =>
      onCluster(flags, async (cluster) => (await import("./check.ts")).check(cluster, flags)),
    );

  withContextOptions(program.command("uninstall"))
    .description("remove what `install` made, and keep the applications")
    .option("--delete-applications", "also delete every application, schedule and Connect server, and the CRDs")
    .option(...YES)
    .option("--dry-run", "only say what would go")
    .option(...TIMEOUT)
    .action((flags: ClusterFlags & UninstallFlags) =>
      onCluster(flags, async (cluster) => (await import("./uninstall.ts")).uninstall(cluster, flags)),
    );
}
