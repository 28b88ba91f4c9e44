import { constants } from "node:os";

/** A failure whose message is all that the user needs: it is printed without a stack trace. */
export class PlainError extends Error {}

interface CommandModule {
  default(args: string[]): Promise<number>;
}

export async function runCommand(name: string, args: string[]): Promise<never> {
  // Exiting, unlike dying of the signal, runs the "exit" handlers that stop what we started.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
  try {
    const command: CommandModule = await import(`./commands/${name}.ts`);
    return process.exit(await command.default(args));
  } catch (error) {
    const isBadFlag = error instanceof Error && "code" in error && String(error.code).startsWith("ERR_PARSE_ARGS");
    console.error(error instanceof PlainError || isBadFlag ? error.message : error);
    return process.exit(1);
  }
}
