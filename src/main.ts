import { inspect } from "node:util";
import { SHELLS } from "./api/names.ts";
import { say } from "./cli/common/terminal.ts";
import { Refusal } from "./input/problem.ts";
import { SetupError } from "./kube/errors.ts";

/** kubectl takes these before the command too, and so do we. */
function withCommandFirst(words: string[]): string[] {
  let index = 0;
  while (/^(-n|--(namespace|context|kubeconfig))(=|$)/.test(words[index] ?? ""))
    index += words[index]?.includes("=") ? 1 : 2;
  return [...words.slice(index, index + 1), ...words.slice(0, index), ...words.slice(index + 1)];
}

async function main(words: string[]): Promise<void> {
  const [command, ...rest] = words;
  const shell = [...SHELLS].find(([, script]) => script === command)?.[0];
  if (command === "submit" || shell)
    process.exitCode = await (await import("./cli/submit/submit.ts")).submit(rest, shell);
  else await (await import("./cli/commands.ts")).program.parseAsync(words, { from: "user" });
}

// `firesteel render | head` closes the pipe early, which is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

main(withCommandFirst(process.argv.slice(2))).catch((error: unknown) => {
  say(error instanceof SetupError || error instanceof Refusal ? `error: ${error.message}` : inspect(error));
  process.exit(1);
});
