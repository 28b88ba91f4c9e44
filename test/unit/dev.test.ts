// The test bed's own decisions.
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chooseVersion } from "../../dev/cluster/kubernetes-version.ts";
import { PROJECT_DIR } from "../../dev/paths.ts";
import { succeeds } from "../../dev/processes.ts";
import { needsOf } from "../../dev/suites.ts";
import { TALLY_VARIABLE } from "../../dev/tally.ts";

test.for([
  [{ hasConda: true }, "1.34"],
  [{ hasConda: false }, "1.37"],
  [{ hasConda: true, asked: "" }, "1.34"],
  [{ hasConda: true, asked: "1.29" }, "1.29"],
  [{ hasConda: true, running: "1.37" }, "1.37"],
] as const)("%j picks Kubernetes %s", ([facts, version]) => expect(chooseVersion(facts)).toBe(version));

test.for([
  [{ hasConda: true, asked: "1.30" }, 'must be one of 1.29, 1.34, 1.37, not "1.30"'],
  [{ hasConda: false, asked: "1.29" }, "needs micromamba, mamba or conda"],
  [{ hasConda: true, asked: "1.29", running: "1.34" }, "the cluster that is up runs 1.34"],
] as const)("%j is refused with its cause", ([facts, cause]) => expect(() => chooseVersion(facts)).toThrow(cause));

test("a test file gets only the images that it runs", () => {
  const images = (suite, file) => needsOf(suite, [file])?.images.map(({ name }) => name);
  expect([images("cluster", "conformance"), images("pods", "life-cycle")]).toEqual([[], ["firesteel.test/scripted:1"]]);
});

test("tests behind a failed set-up count as failed, and so does a file that does not load or clean up", async () => {
  const root = mkdtempSync(join(tmpdir(), "tally-"));
  const fail = "() => { throw new Error('no'); }";
  const files = {
    setup: `beforeAll(${fail}); test("a", () => {}); describe("b", () => test("c", () => {}));`,
    cleanup: `afterAll(${fail}); test("a", () => {});`,
    load: `(${fail})();`,
    good: `test("a", () => {}); test.skip("b", () => {});`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, `${name}.test.js`), text);
  const vitest = [join(PROJECT_DIR, "node_modules/vitest/vitest.mjs"), "run", "--globals"];
  const env = { PATH: process.env.PATH, [TALLY_VARIABLE]: join(root, "tally") };
  const hasPassed = await succeeds([process.execPath, ...vitest, `--reporter=${PROJECT_DIR}dev/tally.ts`], {
    cwd: root,
    env,
  });
  expect([hasPassed, JSON.parse(readFileSync(join(root, "tally"), "utf8"))]).toEqual([
    false,
    { passed: 2, failed: 4, skipped: 1 },
  ]);
});
