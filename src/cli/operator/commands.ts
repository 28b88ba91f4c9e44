import { type Command, Option } from "commander";
import {
  address,
  boolean,
  buckets,
  instant,
  jsonMap,
  list,
  seconds,
  serverUrl,
  wholeNumber,
} from "../common/flag-values.ts";
import { DEFAULT_IMAGE, DEFAULT_PROPERTIES, withExposureOptions } from "../common/job-options.ts";
import type { OperatorFlags } from "./operator.ts";

/** An option whose default is given as a user would type it. */
function parsed(flags: string, description: string, parse: (text: string) => unknown, fallback: string): Option {
  return new Option(flags, description).argParser(parse).default(parse(fallback), fallback);
}

export function addOperatorCommand(program: Command): void {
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
      parsed(
        "--metrics-job-start-latency-buckets <list>",
        "in seconds",
        buckets,
        "30,60,90,120,150,180,210,240,270,300",
      ),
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
}
