import { readdirSync, readFileSync } from "node:fs";
import { brotliCompressSync, constants } from "node:zlib";
import type { Program } from "../decide/program.ts";
import { sha256Of } from "../decide/record.ts";

// The best would save a sixth, and take seconds.
const QUALITY = 5;

/** The build's files, one of which this is. */
export function ownProgram(): Program {
  const directory = new URL(".", import.meta.url);
  const files = readdirSync(directory)
    .filter((name) => /\.(js|txt)$/.test(name))
    .sort()
    .map((name) => [`dist/${name}`, readFileSync(new URL(name, directory), "utf8")]);
  const text = JSON.stringify({ "package.json": '{ "type": "module" }', ...Object.fromEntries(files) });
  const packed = brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_QUALITY]: QUALITY } });
  // Of the packed bytes: another Node.js may pack otherwise, and its parts must not replace those of running pods.
  return { digest: sha256Of(packed), packed };
}
