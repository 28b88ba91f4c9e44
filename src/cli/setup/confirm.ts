// Shows what is about to happen to which cluster, and asks.
import { createInterface } from "node:readline";
import { SetupError } from "../../kube/errors.ts";
import type { Row } from "../../setup/decide/plan.ts";
import type { Cluster } from "../common/cluster.ts";
import { say, table } from "../common/terminal.ts";

export function showPlan({ access }: Cluster, rows: Row[], notes: string[] = []): void {
  say(table([["Context", `${access.context} (${access.server})`], ...rows]));
  for (const note of notes) say(`note: ${note}`);
}

/** The end of the input, and Ctrl-C, mean no. */
export async function confirm(question: string): Promise<boolean> {
  if (!process.stdin.isTTY) throw new SetupError("Nothing was changed, as there is no terminal to ask in; give --yes");
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) => {
    terminal.once("close", () => resolve(""));
    terminal.question(`\n${question} [y/N] `, resolve);
  });
  terminal.close();
  const isAgreed = /^y(es)?$/i.test(answer.trim());
  if (!isAgreed) say("Nothing was changed.");
  return isAgreed;
}
