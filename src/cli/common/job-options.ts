// The operator's settings that shape a job, which `render` takes too.
import type { Command } from "commander";
import { boolean, gateway, jsonList, jsonMap } from "./flag-values.ts";

export const DEFAULT_PROPERTIES = [
  "--default-properties <file>",
  "Spark properties for every job, below all of its own",
] as const;
export const DEFAULT_IMAGE = ["--default-image <name>", "for jobs that name none"] as const;

/** The settings for what is kept around a driver, which `render` prints too. */
export function withExposureOptions(command: Command): Command {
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
