// The quick start's own script and commands, typed into a shell that has an installed copy of the package.
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { SYSTEM_PATH } from "../../dev/cluster/host.ts";
import { KUBECONFIG } from "./target.ts";
import { run } from "../../dev/processes.ts";
import { restoreCluster } from "./bare-cluster.ts";
import { list, removeCrds } from "./kube.ts";

const PAGE = readFileSync("docs/start/quick-start.md", "utf8");
const blocks = (language) =>
  Array.from(PAGE.matchAll(RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs")), ([, text]) => text);

export function testQuickStart(copy) {
  beforeAll(removeCrds);
  afterAll(restoreCluster);

  test(`the quick start prints its job's result, with the package ${copy}`, async () => {
    const cwd = mkdtempSync(join(tmpdir(), "newcomer-"));
    writeFileSync(join(cwd, "job.py"), blocks("python")[0]);
    const env = { KUBECONFIG, PATH: [join(tmpdir(), copy, "bin"), dirname(process.execPath), SYSTEM_PATH].join(":") };
    const type = (line) => run(["bash", "-c", line], { cwd, env });
    const lines = blocks("sh").flatMap((block) => block.match(/^firesteel .*/gm) ?? []);
    expect(lines.slice(0, 2)).toEqual(["firesteel install --yes", "firesteel submit job.py"]);

    const startMs = Date.now();
    await type(lines[0]);
    const installMs = Date.now() - startMs;
    const output = await type(lines[1]);
    console.log(`Installed after ${installMs / 1000} s; the job had ended after ${(Date.now() - startMs) / 1000} s`);
    const [result] = blocks("text");
    expect(result).toContain(String((1_000_000 * 1_000_001) / 2));
    expect(output).toContain(result);

    expect(lines.at(-1)).toBe("firesteel uninstall");
    for (const line of lines.slice(2, -1)) await type(line);
    await type("firesteel uninstall --yes");
    expect([await list("pods", "firesteel"), await type("firesteel list")]).toEqual([
      [],
      expect.stringContaining("COMPLETED"),
    ]);
  });
}
