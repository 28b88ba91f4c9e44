import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { SHELLS } from "../api/names.ts";
import { printable } from "../text/printable.ts";
import { maskSecrets } from "../text/secrets.ts";
import { addAuthoringCommands } from "./authoring/commands.ts";
import { addJobCommands } from "./jobs/commands.ts";
import { addOperatorCommand } from "./operator/commands.ts";
import { addRenderCommand } from "./render/commands.ts";
import { addSetupCommands } from "./setup/commands.ts";

export const program = new Command(/kubectl-spark(\.\w+)?$/.test(process.argv[1] ?? "") ? "kubectl spark" : "firesteel")
  .description(manifest.description)
  .version(manifest.version)
  // An error quotes the option that it is about.
  .configureOutput({ outputError: (text, write) => write(printable(maskSecrets(text))) });

// Each command loads its own code, so that none pays for another's libraries.
addSetupCommands(program);
addOperatorCommand(program);
addRenderCommand(program);
// Listed for the help alone: main.ts hands these their words unparsed.
program.command("submit").description("run a job from spark-submit's arguments; see submit --help");
for (const shell of SHELLS.values()) program.command(shell).description("open that shell in a pod");
addJobCommands(program);
addAuthoringCommands(program);
