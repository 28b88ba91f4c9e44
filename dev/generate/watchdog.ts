// The driver's watchdog as a jar. It is kept in the project, so that a build needs no JDK.
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { HOST_JAVA, JAVA_HOME } from "../cluster/layers.ts";
import { provision } from "../cluster/provision.ts";
import { PROJECT_DIR } from "../paths.ts";
import { run } from "../processes.ts";

const SOURCE = join(PROJECT_DIR, "src/spark/pod/watchdog/Watchdog.java");
const JAR = "src/spark/pod/watchdog/jar.json";

function sourceHash(): string {
  return createHash("sha256").update(readFileSync(SOURCE)).digest("hex");
}

export function isWatchdogCompiled(): boolean {
  return JSON.parse(readFileSync(join(PROJECT_DIR, JAR), "utf8")).sourceHash === sourceHash();
}

/** Leaves its one class under `cwd`. */
export function compileWatchdog(cwd: string): Promise<string> {
  return run([join(JAVA_HOME, "bin/javac"), "--release=8", "-g:none", "-d", ".", SOURCE], { cwd });
}

/** Only for a changed source, because no two runs of `jar` give the same bytes. */
export async function watchdogJar(): Promise<Record<string, string>> {
  if (isWatchdogCompiled()) return {};
  await provision([HOST_JAVA]);
  const cwd = mkdtempSync(join(tmpdir(), "firesteel-watchdog-"));
  try {
    writeFileSync(join(cwd, "manifest"), "Premain-Class: dev.firesteel.Watchdog\n");
    await compileWatchdog(cwd);
    await run([join(JAVA_HOME, "bin/jar"), "cfm", "watchdog.jar", "manifest", "dev"], { cwd });
    const notice = "Generated from Watchdog.java by `npm run generate`. Do not edit.";
    const base64 = readFileSync(join(cwd, "watchdog.jar"), "base64");
    return { [JAR]: `${JSON.stringify({ notice, sourceHash: sourceHash(), base64 }, undefined, 2)}\n` };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
