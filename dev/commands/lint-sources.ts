// Checks the Java and the shell that pods run, and the test bed's own scripts.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createCache } from "../cluster/host.ts";
import { BASE, JAVA_HOME, SPARK, sparkHome } from "../cluster/layers.ts";
import { provision } from "../cluster/provision.ts";
import { PROJECT_DIR } from "../paths.ts";
import { run } from "../processes.ts";

// The oldest and the newest.
const VERSIONS = ["3.5.10", "4.3.0"] as const;
// Janino ignores generics, so the sources have none, and cast instead. The last two are about Spark's jars.
const JAVAC_FLAGS = ["-Xlint:all,-rawtypes,-unchecked,-cast,-path,-classfile", "-Werror", "-proc:none"];

function filesIn(directory: string, ending: string): string[] {
  const names = readdirSync(join(PROJECT_DIR, directory), { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(ending)).map((name) => join(directory, name));
}

export default async function lintSources(): Promise<number> {
  createCache();
  await provision([BASE, ...VERSIONS.map((version) => SPARK[version])], { shellcheck: "shellcheck" });
  await run(["shellcheck", ...filesIn("src", ".sh"), ...filesIn("dev", ".sh")], { cwd: PROJECT_DIR });

  // Each manager's class is named Remote, so each is compiled by itself, with those that it may extend.
  const sources = [...filesIn("src", ".java"), ...filesIn("helm", ".java")];
  const remotes = sources.filter((file) => file.endsWith("/Remote.java"));
  const shared = sources.filter((file) => !remotes.includes(file));
  const classes = mkdtempSync(join(tmpdir(), "firesteel-classes-"));
  try {
    for (const version of VERSIONS) {
      const flags = [...JAVAC_FLAGS, "-d", classes, "-cp", join(sparkHome(version), "jars/*")];
      for (const remote of remotes)
        await run([join(JAVA_HOME, "bin/javac"), ...flags, remote, ...shared], { cwd: PROJECT_DIR });
    }
  } finally {
    rmSync(classes, { recursive: true, force: true });
  }
  return 0;
}
