import { Command, Option } from "commander";
import manifest from "../package.json" with { type: "json" };
import { Refusal } from "./api/problem.ts";
import { address, buckets, list, seconds, wholeNumber } from "./cli/flag-values.ts";
import type { OperatorFlags } from "./cli/operator.ts";
import type { RenderFlags } from "./cli/render.ts";
import { SetupError } from "./kube/errors.ts";

/** An option whose default is given as a user would type it. */
function parsed(flags: string, description: string, parse: (text: string) => unknown, fallback: string): Option {
  return new Option(flags, description).argParser(parse).default(parse(fallback), fallback);
}

const DEFAULT_PROPERTIES = [
  "--default-properties <file>",
  "Spark properties for every job, below all of its own",
] as const;

const program = new Command("firesteel").description(manifest.description).version(manifest.version);

// Each command loads its own code, so that none pays for another's libraries.
program
  .command("operator")
  .description("run SparkApplications")
  .option("--kubeconfig <file>", "instead of $KUBECONFIG, the pod's service account or ~/.kube/config")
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
  .option("--default-time-to-live-seconds <n>", "for applications that set none; 0 keeps them", wholeNumber(0))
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
    const { runOperator } = await import("./cli/operator.ts");
    process.exit(await runOperator(flags));
  });

program
  .command("render")
  .description("print the objects that a manifest would create, without a cluster")
  .argument("<file...>", "YAML or JSON with SparkApplications, and any ConfigMaps that they name; - for standard input")
  .option("-v, --verbose", "add the submit options and where each value came from, and mask secrets")
  .option("-n, --namespace <name>", "for manifests that name none", "default")
  .option(...DEFAULT_PROPERTIES)
  .action(async (files: string[], flags: RenderFlags) => {
    const { render } = await import("./cli/render.ts");
    process.exitCode = await render(files, flags);
  });

// `firesteel render | head` closes the pipe early, which is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

program.parseAsync().catch((error: unknown) => {
  console.error(error instanceof SetupError || error instanceof Refusal ? `error: ${error.message}` : error);
  process.exit(1);
});
