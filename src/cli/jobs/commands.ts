// The commands that show and steer applications.
import { type Command, Option } from "commander";
import { onCluster, withContextOptions } from "../common/cluster-command.ts";
import type { ClusterFlags } from "../common/cluster.ts";
import { serverUrl, wholeNumber } from "../common/flag-values.ts";
import type { InspectFlags } from "./inspect.ts";
import type { LogFlags } from "./logs.ts";
import type { ReportFlags } from "./report.ts";
import type { UiFlags } from "./ui.ts";

const ALL_NAMESPACES = ["-A, --all-namespaces", "of every namespace"] as const;
const ATTEMPT = ["--attempt <n>", "instead of the latest, as `status` numbers them", wholeNumber(1)] as const;
const HISTORY_SERVER = ["--history-server <url>", "instead of the one that status names", serverUrl] as const;
const SELECTOR = ["-l, --selector <labels>", "only those with these labels"] as const;

export function addJobCommands(program: Command): void {
  const clusterCommand = (usage: string, description: string): Command =>
    withContextOptions(
      program.command(usage).description(description).option("-n, --namespace <name>", "instead of the context's"),
    );

  clusterCommand("list", "list applications")
    .aliases(["ls", "get"])
    .option(...ALL_NAMESPACES)
    .option(...SELECTOR)
    .addOption(new Option("-o, --output <format>", "instead of the table").choices(["wide", "name", "json", "yaml"]))
    .action((flags: ClusterFlags & InspectFlags) =>
      onCluster(flags, async (cluster) => (await import("./inspect.ts")).list(cluster, flags)),
    );

  clusterCommand("status <name>", "show an application's attempts, executors and diagnosis")
    .addOption(new Option("-o, --output <format>", "the whole object instead").choices(["json", "yaml"]))
    .action((name: string, flags: ClusterFlags & InspectFlags) =>
      onCluster(flags, async (cluster) => (await import("./inspect.ts")).status(cluster, name, flags)),
    );

  clusterCommand("logs <name>", "print the log of an application's driver or executors")
    .option("-f, --follow", "wait for it to start, and go on until it ends")
    .option("--tail <lines>", "only the last lines", wholeNumber(0))
    .option("-e, --executor <id>", "of this executor")
    .option("--executors", "of all executors that there are now, or else of the one that failed first")
    .option(...ATTEMPT)
    .action((name: string, flags: ClusterFlags & LogFlags) =>
      onCluster(flags, async (cluster) => (await import("./logs.ts")).logs(cluster, name, flags)),
    );

  clusterCommand("report <name>", "show where a run's time and memory went and what to change, or a schedule's trend")
    .option(...ATTEMPT)
    .option(...HISTORY_SERVER)
    .addOption(new Option("-o, --output <format>", "for scripts").choices(["json"]))
    .action((name: string, flags: ClusterFlags & ReportFlags) =>
      onCluster(flags, async (cluster) => (await import("./report.ts")).report(cluster, name, flags)),
    );

  for (const [verb, description] of [
    ["kill", "end applications, and keep their history and logs"],
    ["rerun", "start applications afresh"],
    ["suspend", "stop applications until they are resumed"],
    ["resume", "start suspended applications"],
  ] as const) {
    clusterCommand(`${verb} <name...>`, description).action((names: string[], flags: ClusterFlags) =>
      onCluster(flags, async (cluster) => (await import("./requests.ts")).requestOfEach(cluster, names, verb)),
    );
  }

  clusterCommand("run-now <schedule>", "start a run of a ScheduledSparkApplication").action(
    (name: string, flags: ClusterFlags) =>
      onCluster(flags, async (cluster) => (await import("./requests.ts")).runNow(cluster, name)),
  );

  clusterCommand("ui", "serve a live dashboard on this machine")
    .option(...ALL_NAMESPACES)
    .option(...SELECTOR)
    .option("--port <n>", "on 127.0.0.1 (default: a free one)", wholeNumber(0))
    .option(...HISTORY_SERVER)
    .action((flags: ClusterFlags & UiFlags) =>
      onCluster(flags, async (cluster) => (await import("./ui.ts")).ui(cluster, flags)),
    );
}
