import { Command, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { SHELLS } from "../api/names.ts";
import { printable } from "../text/printable.ts";
import { maskSecrets } from "../text/secrets.ts";
import { addAuthoringCommands } from "./authoring-commands.ts";
import type { CheckFlags } from "./check.ts";
import { onCluster, withContextOptions } from "./cluster-command.ts";
import type { ClusterFlags } from "./cluster.ts";
import {
  address,
  boolean,
  buckets,
  gateway,
  instant,
  jsonList,
  jsonMap,
  list,
  seconds,
  serverUrl,
  wholeNumber,
} from "./flag-values.ts";
import type { InspectFlags } from "./inspect.ts";
import type { LogFlags } from "./logs.ts";
import type { OperatorFlags } from "./operator.ts";
import type { RenderFlags } from "./render.ts";
import type { ReportFlags } from "./report.ts";
import { addSetupCommands } from "./setup-commands.ts";
import type { UiFlags } from "./ui.ts";

/** An option whose default is given as a user would type it. */
function parsed(flags: string, description: string, parse: (text: string) => unknown, fallback: string): Option {
  return new Option(flags, description).argParser(parse).default(parse(fallback), fallback);
}

const DEFAULT_PROPERTIES = [
  "--default-properties <file>",
  "Spark properties for every job, below all of its own",
] as const;
const DEFAULT_IMAGE = ["--default-image <name>", "for jobs that name none"] as const;

/** The settings for what is kept around a driver, which `render` prints too. */
function withExposureOptions(command: Command): Command {
  return command
    .option("--enable-ui-service [boolean]", "give each running driver's Spark UI a Service", boolean, true)
    .option(
      "--ingress-url-format <url>",
      "also route to it from here, as spark.example.com/{{$appNamespace}}/{{$appName}}",
    )
    .option("--ingress-class-name <name>", "for the Ingresses")
    .option("--ingress-tls <json>", "their TLS settings, where an application has none", jsonList)
    .option("--ingress-annotations <json>", "their annotations, where an application has none", jsonMap)
    .option("--gateway <[namespace/]name[:listener]>", "make HTTPRoutes on this Gateway instead of Ingresses", gateway)
    .option("--enable-driver-pdb [boolean]", "honour spec.driverPodDisruptionBudget", boolean, true)
    .option(
      "--server-peers <json>",
      "the NetworkPolicy peers that may connect to every Connect and Thrift server",
      jsonList,
    );
}

export const program = new Command(/kubectl-spark(\.\w+)?$/.test(process.argv[1] ?? "") ? "kubectl spark" : "firesteel")
  .description(manifest.description)
  .version(manifest.version)
  // An error quotes the option that it is about.
  .configureOutput({ outputError: (text, write) => write(printable(maskSecrets(text))) });

// Each command loads its own code, so that none pays for another's libraries.
addSetupCommands(program);

withExposureOptions(program.command("operator"))
  .description("run applications, schedules and Connect servers")
  .option("--kubeconfig <file>", "instead of $KUBECONFIG, ~/.kube/config or the pod's service account")
  .option("--context <name>", "instead of the kubeconfig's current context")
  .option("--namespaces <list>", "the namespaces to serve (default: all)", list)
  .option("--namespace-selector <selector>", "also serve the namespaces with these labels, as they come and go")
  .addOption(
    parsed(
      "--health-probe-bind-address <address>",
      "where to serve /healthz and /readyz; 0 for nowhere",
      address,
      ":8081",
    ),
  )
  .addOption(parsed("--metrics-bind-address <address>", "where to serve /metrics; 0 for nowhere", address, ":8080"))
  .option("--metrics-prefix <text>", "put before the names of the spark_* metrics", "")
  .addOption(
    parsed("--metrics-labels <list>", "labels of applications to put on the spark_* metrics", list, "app_type"),
  )
  .addOption(
    parsed("--metrics-job-submit-latency-buckets <list>", "in seconds", buckets, "0.5,1,2,4,8,16,32,64,128,256"),
  )
  .addOption(
    parsed("--metrics-job-start-latency-buckets <list>", "in seconds", buckets, "30,60,90,120,150,180,210,240,270,300"),
  )
  .option("--kube-api-qps <n>", "the most requests a second; 0 for no limit", wholeNumber(0), 500)
  .option("--kube-api-burst <n>", "how many requests may go at once beyond that rate", wholeNumber(1), 1000)
  .option(...DEFAULT_PROPERTIES)
  .option("--default-properties-sha256 <hex>", "refuse that file if it has another digest")
  .option("--deployment <name>", "its own, as the chart makes it; when that is removed, it takes its finalizers off")
  .option(...DEFAULT_IMAGE)
  .option("--default-service-account <name>", "for drivers that name none, instead of their namespace's `default`")
  .option("--default-time-to-live-seconds <n>", "for applications that set none; 0 keeps them", wholeNumber(0))
  .option(
    "--taken-over-at <time>",
    "when the CRDs replaced another operator's; what that one ignored is not started",
    instant,
  )
  .option("--default-fast-start [boolean]", "for applications that do not set spec.fastStart", boolean, false)
  .option("--history-server <url>", "Spark's history server, for links, reports and sizing", serverUrl)
  .option("--history-public-url <url>", "its address for browsers, if that is another", serverUrl)
  .option("--event-log-dir <url>", "where that server reads event logs; every job then writes its own there")
  .option("--event-log-conf <json>", "the Spark properties that a driver needs to write there", jsonMap)
  .option("--keep-logs [boolean]", "keep the end of a failed pod's log in a Secret", boolean, true)
  .option("--enable-batch-scheduler [boolean]", "honour spec.batchScheduler", boolean, true)
  .option("--default-batch-scheduler <name>", "for applications that name no scheduler")
  .option("--kube-scheduler-names <list>", "the schedulers with the coscheduling plugin (default: any name)", list)
  .option("--openshift [boolean]", "leave the user of a job's pods to the cluster (default: on OpenShift)", boolean)
  .option("--leader-election", "work only while holding a Lease, so that several replicas can run")
  .option("--leader-election-lock-name <name>", "the Lease's name", "firesteel")
  .option("--leader-election-lock-namespace <name>", "the Lease's namespace (default: the operator's own)")
  .option("--leader-election-lease-duration <seconds>", "how long a dead leader's Lease lasts", seconds, 15)
  .option(
    "--watch-timeout <seconds>",
    "how often watches are renewed, which is how a dead connection is found",
    seconds,
    60,
  )
  .option("--workers <n>", "how many applications are worked on at once", wholeNumber(1), 32)
  .addOption(
    new Option("--log-level <level>", "the least that is logged")
      .choices(["debug", "info", "warn", "error"])
      .default("info"),
  )
  .action(async (flags: OperatorFlags) => {
    const { runOperator } = await import("./operator.ts");
    process.exit(await runOperator(flags));
  });

withExposureOptions(program.command("render"))
  .description("print the objects that a manifest would create, without a cluster")
  .argument(
    "<file...>",
    "YAML or JSON with applications, schedules or Connect servers, and any ConfigMaps that they name; - for standard input; with --check, also folders",
  )
  .addOption(
    new Option("--check", "print only problems, each with its file and line, and exit with 1 on an error").conflicts([
      "verbose",
      "command",
    ]),
  )
  .addOption(
    new Option("--strict", "check, and exit with 1 on a warning too")
      .implies({ check: true })
      .conflicts(["verbose", "command"]),
  )
  .addOption(
    new Option("--exclude <glob>", "check, but not these files or folders, such as charts or '*.j2'; may be repeated")
      .argParser((glob, earlier: string[] | undefined) => [...(earlier ?? []), glob])
      .implies({ check: true })
      .conflicts(["verbose", "command"]),
  )
  .option("-v, --verbose", "add the submit options and where each value came from, and mask secrets")
  .addOption(new Option("--command", "print the command line that would submit it instead").conflicts("verbose"))
  .option("-n, --namespace <name>", "for manifests that name none", "default")
  .option(...DEFAULT_PROPERTIES)
  .option(...DEFAULT_IMAGE)
  .addOption(new Option("--openshift", "print the pods as on OpenShift, which assigns their user").conflicts("check"))
  .action(async (files: string[], flags: RenderFlags & CheckFlags) => {
    const run = flags.check ? (await import("./check.ts")).check : (await import("./render.ts")).render;
    process.exitCode = await run(files, flags);
  });

// Listed for the help alone: main.ts hands these their words unparsed.
program.command("submit").description("run a job from spark-submit's arguments; see submit --help");
for (const shell of SHELLS.values()) program.command(shell).description("open that shell in a pod");

function clusterCommand(usage: string, description: string): Command {
  return withContextOptions(
    program.command(usage).description(description).option("-n, --namespace <name>", "instead of the context's"),
  );
}

const ALL_NAMESPACES = ["-A, --all-namespaces", "of every namespace"] as const;
const ATTEMPT = ["--attempt <n>", "instead of the latest, as `status` numbers them", wholeNumber(1)] as const;
const HISTORY_SERVER = ["--history-server <url>", "instead of the one that status names", serverUrl] as const;
const SELECTOR = ["-l, --selector <labels>", "only those with these labels"] as const;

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

addAuthoringCommands(program);
