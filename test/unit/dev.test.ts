// The test bed's own decisions.
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fastStartImage } from "../../dev/cluster/fast-start-image.ts";
import { chooseVersion } from "../../dev/cluster/kubernetes-version.ts";
import { dockerfileOf } from "../../dev/context/images.ts";
import { PROJECT_DIR } from "../../dev/paths.ts";
import { kill, run, start, succeeds } from "../../dev/processes.ts";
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

test("Docker builds an image from the published one, with its files and its step", () => {
  const image = { ...fastStartImage("4.3.0"), files: { "/opt/my jobs": "/anywhere" } };
  expect(dockerfileOf(image).split("\n").slice(0, 3)).toEqual([
    "FROM docker.io/apache/spark:4.3.0",
    'COPY ["0","/opt/my jobs"]',
    "RUN --mount=source=step,target=/step bash /step/install.sh",
  ]);
});

describe("the cache", () => {
  const withCache = (FIRESTEEL_CACHE) => ({ cwd: PROJECT_DIR, env: { ...process.env, FIRESTEEL_CACHE } });
  const down = (cache) => run([process.execPath, "dev/run.mjs", "cluster", "down"], withCache(cache));
  const script = (text) => [process.execPath, "--import=tsx", "--input-type=module", "--eval", text] as const;

  test("is refused if it has files of someone else's, which stay", async () => {
    const cache = mkdtempSync(join(tmpdir(), "cache-"));
    mkdirSync(join(cache, "cluster"));
    await expect(down(cache)).rejects.toThrow(`${cache} has files that the test bed did not make`);
    expect(readdirSync(cache)).toEqual(["cluster"]);
  });

  test("is not the working directory when its variable is empty", async () => {
    const print = script('console.log((await import("./dev/paths.ts")).CACHE_DIR)');
    expect(await run(print, withCache(""))).toMatch(/^\/var\/tmp\/firesteel-test-bed-\d+\n$/);
  });

  test("serves one run at a time, and tells a second who has it", async () => {
    const cache = mkdtempSync(join(tmpdir(), "cache-"));
    const hold = script('await (await import("./dev/cluster/cache.ts")).reserveCluster(); console.log("held")');
    const first = start(hold, withCache(cache));
    await once(first.stdout!, "data");
    await expect(down(cache)).rejects.toThrow(`The local cluster is in use by process ${first.pid}`);
    kill(first);
    await once(first, "close");
    await expect(down(cache)).resolves.toBe("");
  });
});
