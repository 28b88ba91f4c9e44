// The files under the paths that `render --check` was given.
import { readdir, realpath, stat } from "node:fs/promises";
import { join, normalize, sep } from "node:path";
import { toMatcher } from "../../text/glob.ts";
import { whyUnreadable } from "../common/input.ts";

export interface FoundFile {
  /** As the user would type it, or - for standard input. */
  path: string;
  /** On the command line, and not just in a folder that is. */
  isNamed: boolean;
  bytes: number;
}

export interface Unreachable {
  path: string;
  why: string;
  isError: boolean;
}

/** They hold other people's files, or old copies of one's own. */
const SKIPPED_FOLDERS = new Set([".git", ".hg", ".svn", ".terraform", "node_modules", "site-packages", "__pycache__"]);

export function isManifestName(path: string): boolean {
  return /\.(ya?ml|json)$/i.test(path);
}

/** A glob matches whole names at any depth, and so all that is under them. */
function excluding(globs: string[]): (path: string) => boolean {
  const matchers = globs
    .map((glob) => glob.replace(/^\.\/|\/+$/g, ""))
    .flatMap((glob) => [glob, `${glob}/**`].map(toMatcher));
  return (path) => {
    const names = normalize(path).split(sep);
    return names.some((_, at) => matchers.some((isMatch) => isMatch(names.slice(at).join("/"))));
  };
}

/** Each file once, however many paths and links lead to it. */
export async function findFiles(
  paths: string[],
  globs: string[],
): Promise<{ files: FoundFile[]; unreachable: Unreachable[] }> {
  const isExcluded = excluding(globs);
  const files = new Map<string, FoundFile>();
  const folders = new Set<string>();
  const unreachable: Unreachable[] = [];
  const links: string[] = [];

  async function addFolder(path: string): Promise<void> {
    const real = await realpath(path);
    if (folders.has(real)) return;
    folders.add(real);
    const entries = await readdir(path, { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (SKIPPED_FOLDERS.has(entry.name)) continue;
      if (entry.isSymbolicLink()) links.push(join(path, entry.name));
      else await add(join(path, entry.name), "entry");
    }
  }

  async function add(path: string, by: "name" | "entry" | "link"): Promise<void> {
    if (isExcluded(path)) return;
    const isNamed = by === "name";
    try {
      const stats = await stat(path);
      if (stats.isDirectory()) return await addFolder(path);
      // A pipe is read only when it is named, as by the shell's <(...).
      if (!stats.isFile() && !isNamed) return;
      const real = stats.isFile() ? await realpath(path) : path;
      if (isNamed || !files.has(real)) files.set(real, { path, isNamed, bytes: stats.size });
    } catch (error) {
      if (by !== "link" || isManifestName(path))
        unreachable.push({ path, why: whyUnreadable(error), isError: by !== "link" });
    }
  }

  for (const path of paths) {
    if (path === "-") files.set(path, { path, isNamed: true, bytes: 0 });
    else await add(path, "name");
  }
  // Last, so that a file goes by its own name if it has one here. The list grows meanwhile.
  for (const link of links) await add(link, "link");
  return { files: [...files.values()], unreachable };
}
