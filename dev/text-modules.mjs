// Lets Node.js and vitest import Java and shell scripts as text, as the build does.
import { readFileSync } from "node:fs";

export const TEXT_FILE = /\.(java|py|scala|sh|zsh|fish)$/;

export function toModule(text) {
  return `export default ${JSON.stringify(text)};`;
}

export function load(url, context, nextLoad) {
  if (!TEXT_FILE.test(url)) return nextLoad(url, context);
  return { format: "module", source: toModule(readFileSync(new URL(url), "utf8")), shortCircuit: true };
}
