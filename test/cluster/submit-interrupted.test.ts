// However `firesteel submit` ends while it creates a job, no Secret is left without an owner.
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { startCli } from "../support/cli.ts";
import { makeFiles } from "../support/dry-run.ts";
import { Namespace, useOperator } from "../support/namespace.ts";
import { startProxy } from "../support/proxy.ts";

useOperator();

const cwd = makeFiles({ "job.py": "print(1)\n", "etl.keytab": "KEY", "big.jar": Buffer.alloc(1e6) });
const WRITES = ["POST configmaps", "POST sparkapplications", "POST secrets", "PATCH configmaps"];

let space;
beforeEach(async () => void (space = await Namespace.create()));

/** `fault` is for the requests of that write. */
async function submitWith(write, fault) {
  const [method, plural] = write.split(" ");
  const proxy = await startProxy();
  onTestFinished(() => proxy.close());
  const words = ["submit", "-n", space.name, "--image=spark:4.3.0", "--deploy-mode=cluster", "--files=etl.keytab"];
  const running = startCli([...words, "-c", "spark.my.password=hunter22", "job.py"], {
    cwd,
    kubeconfig: proxy.kubeconfig,
  });
  let count = 0;
  proxy.fault = (call) =>
    call.method === method &&
    call.url.includes(`/${plural}`) &&
    !call.url.includes("dryRun") &&
    fault(running, count++);
  return running.ended;
}

async function made(plural) {
  return (await space.list(plural)).filter(({ metadata }) =>
    /^job-\w{6}(-files|-keys|-properties)?$/.test(metadata.name),
  );
}

const everything = async () => (await Promise.all(["sparkapplications", "configmaps", "secrets"].map(made))).flat();

test.for([...WRITES.map((write) => ["SIGINT", write]), ["SIGTERM", "POST secrets"]])(
  "%s during %s leaves nothing",
  async ([signal, write]) => {
    const { status, stderr } = await submitWith(write, ({ child, prints }, earlier) => ({
      afterwards: () => earlier === 0 && child.kill(signal) && prints("Withdrawing"),
    }));
    expect([status, await everything()], stderr).toEqual([130, []]);
  },
);

test.for(WRITES)("a refusal of %s leaves nothing", async (write) => {
  const { status, stderr } = await submitWith(write, () => ({ refuse: 403 }));
  expect([status, stderr, await everything()]).toEqual([1, expect.stringContaining("refused by the test"), []]);
});

test("after SIGKILL, each Secret that exists belongs to the application", async () => {
  await submitWith("POST secrets", ({ child }) => ({ afterwards: () => child.kill("SIGKILL") }));
  const [{ metadata }] = await made("sparkapplications");
  const owners = (await made("secrets")).map((secret) => secret.metadata.ownerReferences?.[0].uid);
  expect(new Set(owners)).toEqual(new Set([metadata.uid]));
});

test("Ctrl-C before an upload stops a job in cluster mode too, as it could never get its files", async () => {
  const words = ["submit", "-n", space.name, "--image=spark:4.3.0", "--deploy-mode=cluster", "big.jar"];
  const { child, prints, ended } = startCli(words, { cwd });
  await prints("SUBMITTED");
  child.kill("SIGINT");
  expect((await ended).status).toBe(130);
  expect(await space.list("sparkapplications")).toMatchObject([{ status: { applicationState: { state: "FAILED" } } }]);
});
