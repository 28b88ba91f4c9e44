// The patterns that Hadoop expands in a path. {a,b} is not among them, because Spark has split the list at its commas.
import { basename, dirname, join } from "node:path";
import { toMatcher } from "../text/glob.ts";
import { probe, type Submitter } from "./submitter.ts";

const WILDCARD = /[*?]|\[.+\]/;

function matchesOf(submitter: Submitter, path: string): string[] {
  if (!WILDCARD.test(path) || submitter.inspect(path)) return [path];
  const isMatch = toMatcher(basename(path));
  return matchesOf(submitter, dirname(path))
    .filter((directory) => probe(submitter, directory)?.isDirectory)
    .flatMap((directory) =>
      submitter
        .list(directory)
        .filter(isMatch)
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
