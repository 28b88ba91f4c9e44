import { type Command, Option } from "commander";
import { DEFAULT_IMAGE, DEFAULT_PROPERTIES, withExposureOptions } from "../common/job-options.ts";
import type { CheckFlags } from "./check-files.ts";
import type { RenderFlags } from "./render.ts";

export function addRenderCommand(program: Command): void {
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
      const run = flags.check ? (await import("./check-files.ts")).check : (await import("./render.ts")).render;
      process.exitCode = await run(files, flags);
    });
}
