// The commands that help to write a manifest or a command line.
import { Argument, type Command } from "commander";
import type { InitFlags } from "./init.ts";

export function addAuthoringCommands(program: Command): void {
  program
    .command("init")
    .description("write a manifest for a script or jar")
    .argument("[file]", "a .py, .R or .jar file (default: the one in this folder)")
    .option("--class <name>", "instead of the Main-Class of the jar's manifest")
    .option("-o, --output <file>", "instead of NAME.yaml; - for standard output")
    .option("--force", "replace that file if it exists")
    .option("--schema", "also write the JSON Schema beside it, and point editors at it")
    .action(async (file: string | undefined, flags: InitFlags) => (await import("./init.ts")).init(file, flags));

  program
    .command("schema")
    .description("print the JSON Schema of the three resources, for editors")
    .action(async () => void process.stdout.write((await import("../../input/editor-schema.ts")).editorSchemaText()));

  program
    .command("completion")
    .description("print the script that completes commands, options and names in a shell")
    .addArgument(new Argument("<shell>").choices(["bash", "zsh", "fish"]))
    .action(async (shell: "bash" | "zsh" | "fish") => {
      process.stdout.write((await import("./completion.ts")).SCRIPTS[shell]);
    });

  program.command("__complete [word...]", { hidden: true }).action(async (words: string[]) => {
    const answer = await (await import("./completion.ts")).answerShell(program, words);
    // A request that was too slow must not keep the prompt waiting.
    process.stdout.write(answer, () => process.exit(0));
  });
}
