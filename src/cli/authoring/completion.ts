// `firesteel completion`, and the answers that its scripts ask for at each Tab.
import { setTimeout as delay } from "node:timers/promises";
import type { Command } from "commander";
import BASH from "./shells/completion.sh";
import FISH from "./shells/completion.fish";
import ZSH from "./shells/completion.zsh";
import { type Lookup, type Offer, suggest } from "./suggest.ts";

export const SCRIPTS = { bash: BASH, zsh: ZSH, fish: FISH };

// Enough for a cloud's login plugin, and short enough to wait for at a prompt.
const TIMEOUT_MS = 2500;

/** Nothing, if the cluster is slow, absent or refuses. */
async function lookUpQuietly(lookups: Lookup[], given: Map<string, string>): Promise<Offer[]> {
  if (lookups.length === 0) return [];
  const { lookUp } = await import("./completion-names.ts");
  const found = lookups.map((lookup) => Promise.race([lookUp(lookup, given).catch(() => []), delay(TIMEOUT_MS, [])]));
  return (await Promise.all(found)).flat().map((value) => ({ value }));
}

/** A line of `files` or `words` and the prefix, then one for each offer and its description. Tabs part the fields. */
export async function answerShell(program: Command, words: string[]): Promise<string> {
  const { prefix, offers, hasFiles, lookups = [], given } = suggest(program, words);
  const typed = (words.at(-1) ?? "").slice(prefix.length);
  const lines = [...offers, ...(await lookUpQuietly(lookups, given))]
    .filter(({ value }) => value.startsWith(typed) && !/\p{Cc}/u.test(value))
    .map(({ value, description = "" }) => `${value}\t${description.replace(/\s+/g, " ")}\n`);
  return `${hasFiles ? "files" : "words"}\t${prefix}\n${lines.join("")}`;
}
