// The patterns that Hadoop expands in a path. {a,b} is not among them, because Spark has split the list at its commas.
import { basename, dirname, join } from "node:path";
import { probe, type Submitter } from "./submitter.ts";

const WILDCARD = /\*+|\?|\[[!^]?(?:\w-\w|\w)+\]/;

function toRegExp(pattern: string): RegExp | undefined {
  const source = pattern.replace(new RegExp(`(${WILDCARD.source})|\\W`, "g"), (text, wildcard?: string) => {
    if (wildcard === undefined) return `\\${text}`;
    return text.startsWith("[") ? text.replace("!", "^") : text === "?" ? "." : ".*";
  });
  try {
    return new RegExp(`^${source}$`, "s");
  } catch {
    // A range that runs backwards.
    return undefined;
  }
}

function matchesOf(submitter: Submitter, path: string): string[] {
  if (!WILDCARD.test(path) || submitter.inspect(path)) return [path];
  const pattern = toRegExp(basename(path));
  return matchesOf(submitter, dirname(path))
    .filter((directory) => probe(submitter, directory)?.isDirectory)
    .flatMap((directory) =>
      submitter
        .list(directory)
        .filter((name) => pattern?.test(name))
        .sort()
        .map((name) => join(directory, name)),
    );
}

/** A path that is no pattern stands for itself, whether or not there is such a file. A pattern matches only files. */
export function expandPattern(submitter: Submitter, path: string): string[] {
  return matchesOf(submitter, path).filter(
    (match) => match === path || submitter.inspect(match)?.isDirectory === false,
  );
}
