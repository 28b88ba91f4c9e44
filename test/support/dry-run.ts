// `firesteel submit --dry-run` without a process, on files in a directory of their own.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { describeProblem } from "../../src/input/problem.ts";
import { parseCommandLine } from "../../src/submit/command-line.ts";
import { checkPlan } from "../../src/submit/check-plan.ts";
import { planSubmission } from "../../src/submit/to-manifest.ts";

export function makeFiles(files: Record<string, string | Uint8Array>): string {
  const root = mkdtempSync(join(tmpdir(), "submit-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

export function submitterIn(cwd: string, env = {}) {
  return {
    cwd,
    env,
    hosts: () => ["laptop"],
    inspect(path) {
      const stats = statSync(resolve(cwd, path), { throwIfNoEntry: false });
      return stats && { isDirectory: stats.isDirectory(), bytes: stats.size };
    },
    read: (path) => readFileSync(resolve(cwd, path)),
    list: (path) => readdirSync(resolve(cwd, path)),
  };
}

/** A text is split at its spaces. `said` has the notes and the warnings. */
export function dryRunIn(cwd: string, words: string | string[], env = {}): any {
  const line = parseCommandLine(["--image=apache/spark:4.3.0", ...(Array.isArray(words) ? words : words.split(" "))]);
  const plan = planSubmission(line, submitterIn(cwd, env));
  const said = [...plan.notes, ...checkPlan(plan).map(describeProblem)].join("\n");
  return { ...plan, ...plan.application, said };
}
