import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../package.json" with { type: "json" };
import { Refusal } from "./api/problem.ts";
import type { OperatorFlags } from "./cli/operator.ts";
import type { RenderFlags } from "./cli/render.ts";
import { SetupError } from "./kube/errors.ts";
import type { Address } from "./telemetry/endpoints.ts";

function wholeNumber(min: number): (text: string) => number {
  return (text) => {
    if (!/^\d{1,9}$/.test(text) || Number(text) < min)
      throw new InvalidArgumentError(`It must be a whole number of at least ${min}.`);
    return Number(text);
  };
}

function seconds(text: string): number {
  return wholeNumber(1)(text.replace(/s$/, ""));
}

function address(text: string): Address | false {
  if (text === "0") return false;
  const [, host, port] = /^(?:\[?(.*?)\]?:)?(\d{1,5})$/.exec(text) ?? [];
  if (port === undefined || Number(port) > 65_535)
    throw new InvalidArgumentError("It must be HOST:PORT, :PORT, or 0 for none.");
  return { host: host || undefined, port: Number(port) };
}

function addressOption(flags: string, what: string, fallback: string): Option {
  return new Option(flags, `where to serve ${what}; 0 for nowhere`)
    .argParser(address)
    .default(address(fallback), fallback);
}

const DEFAULT_PROPERTIES = [
  "--default-properties <file>",
  "Spark properties for every job, below all of its own",
] as const;

const program = new Command("firesteel").description(manifest.description).version(manifest.version);

// Each command loads its own code, so that none pays for another's libraries.
program
  .command("operator")
  .description("run SparkApplications, in all namespaces")
  .option("--kubeconfig <file>", "instead of $KUBECONFIG, the pod's service account or ~/.kube/config")
  .option("--context <name>", "instead of the kubeconfig's current context")
  .addOption(addressOption("--metrics-bind-address <address>", "/metrics", ":8080"))
  .addOption(addressOption("--health-probe-bind-address <address>", "/healthz and /readyz", ":8081"))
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
