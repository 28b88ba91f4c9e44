// Checks the Java and the shell that pods run, the test bed's own scripts, and the workflows.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { HOST_JAVA, JAVA_HOME } from "../cluster/layers.ts";
import { SPARK, sparkHome } from "../cluster/spark-layers.ts";
import { ACTIONLINT } from "../cluster/programs.ts";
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
  await provision([ACTIONLINT, HOST_JAVA, ...VERSIONS.map((version) => SPARK[version])], { shellcheck: "shellcheck" });
  const scripts = ["src", "dev", ".github"].flatMap((directory) => filesIn(directory, ".sh"));
  await run(["shellcheck", ...scripts], { cwd: PROJECT_DIR });
  // It runs ShellCheck on their steps too.
  await run([ACTIONLINT.path("actionlint"), ...filesIn(".github/workflows", ".yaml")], { cwd: PROJECT_DIR });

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
