// The commands against a real API server and operator. What needs a running pod is in test/long/pods.
import { mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { parse } from "yaml";
import { PROGRAM } from "../../dev/paths.ts";
import { run } from "../../dev/processes.ts";
import { cli, startCli } from "../support/cli.ts";
import { access, eventually, kubectl } from "../support/kube.ts";
import { addExecutor, markExited, markRunning, nthDriver } from "../support/kubelet.ts";
import { Namespace, useOperator } from "../support/namespace.ts";
import { writeKubeconfig } from "../support/kubeconfig-file.ts";
import { startProxy } from "../support/proxy.ts";
import { unscheduled } from "../support/specs.ts";

useOperator({ flags: ["--namespace-selector=served"] });

const cwd = mkdtempSync(join(tmpdir(), "cli-"));
writeFileSync(join(cwd, "job.py"), "print(1)\n");
writeFileSync(join(cwd, "lib.zip"), Buffer.of(80, 75, 0, 255));

let space;
beforeEach(async () => void (space = await Namespace.create({ served: "yes" })));

const command = (...args) => cli([...args, "-n", space.name]);
const submit = (...args) =>
  startCli(
    ["submit", "-n", space.name, "--image=spark:4.3.0", "-c", "spark.kubernetes.scheduler.name=nobody", ...args],
    { cwd },
  );
const failsWith = (pattern) => ({
  status: 1,
  stdout: "",
  stderr: expect.stringMatching(new RegExp(`^error: .*${pattern}.*\n$`)),
});

async function submitted(running) {
  await running.prints("Submitted");
  const name = /Submitted (\S+)/.exec(running.output.stderr)![1];
  return { name, driver: await nthDriver(space, 1, name) };
}

test("cluster mode tells its progress, ends with the job's code and diagnosis, and its files go with the job", async () => {
  const running = submit("--deploy-mode=cluster", "--py-files=lib.zip", "job.py");
  const { name, driver } = await submitted(running);
  expect(await space.get("configmaps", `${name}-files`)).toMatchObject({
    data: { "job.py": "print(1)\n" },
    binaryData: { "lib.zip": "UEsA/w==" },
  });
  await markRunning(driver);
  await running.prints("RUNNING");
  await markExited(driver, 137, "OOMKilled");
  expect(await running.ended).toMatchObject({
    status: 137,
    stdout: "",
    stderr: expect.stringMatching(/FAILED\nDriverOOMKilled: .*\n {2}Raise --conf spark.driver.memoryOverhead/),
  });
  await space.delete("sparkapplications", name);
  await eventually(async () => expect(await space.leftovers()).toEqual([]));
});

test("success is exit code 0, and --no-wait prints the name alone", async () => {
  const running = submit(`--master=k8s://${access.server}`, "--deploy-mode=cluster", "job.py");
  await markExited((await submitted(running)).driver, 0);
  expect(await running.ended).toMatchObject({ status: 0, stderr: expect.stringContaining("COMPLETED") });
  expect(await submit("--no-wait", "job.py").ended).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^job-\w{6}\n$/),
    stderr: "",
  });
});

test.for([
  ["client", "FAILED"],
  ["cluster", "SUBMITTED"],
])("after Ctrl-C in %s mode the job is %s", async ([mode, state]) => {
  const running = submit(`--deploy-mode=${mode}`, "job.py");
  const { name } = await submitted(running);
  await running.prints("SUBMITTED");
  running.child.kill("SIGINT");
  const { status: code, stderr } = await running.ended;
  expect(code).toBe(130);
  expect(stderr).not.toContain("annotation");
  const { metadata, status } = await space.get("sparkapplications", name);
  expect([status.applicationState.state, "firesteel.dev/kill" in metadata.annotations]).toEqual([
    state,
    mode === "client",
  ]);
});

test("a dry run's output can be applied, also that of an upload or a session", async () => {
  writeFileSync(join(cwd, "big.jar"), Buffer.alloc(1e6));
  for (const words of [
    ["submit", "--name=small", "job.py"],
    ["submit", "--name=big", "big.jar"],
    ["pyspark", "--name=session"],
  ]) {
    const { stdout } = await cli([words[0], "--dry-run", "--image=spark:4.3.0", "-n", space.name, ...words.slice(1)], {
      cwd,
    });
    await kubectl(["apply", "-f", "-"], stdout);
  }
  const pods = await Promise.all(["small", "big", "session"].map((name) => nthDriver(space, 1, name)));
  expect(pods).toMatchObject([
    {},
    { spec: { initContainers: [{ name: "upload" }] } },
    { spec: { containers: [{ stdin: true, tty: true }] } },
  ]);
});

test("keys travel in Secrets, and the commands in a dry run's notes make the same ones", async () => {
  const keytab = Buffer.from("050200000037", "hex");
  for (const name of ["etl.keytab", "it's a=b.txt"]) writeFileSync(join(cwd, name), keytab);
  const words = ["--keytab=etl.keytab", "--principal=etl", "--files=etl.keytab,it's a=b.txt", "job.py"];
  const { stdout, stderr } = await submit("--dry-run", ...words).ended;
  expect(stdout).not.toContain(keytab.toString("base64"));
  for (const [create] of stderr.matchAll(/kubectl create .*/g)) await run(["bash", "-c", create], { cwd });
  await kubectl(["apply", "-f", "-"], stdout);
  const name = (await submit("--no-wait", ...words).ended).stdout.trim();

  for (const app of ["job", name]) {
    const mounted = (await nthDriver(space, 1, app)).spec.volumes.flatMap(({ secret }) => secret ?? []);
    const contents = mounted.map(async ({ secretName, items }) => {
      const { data } = await space.get("secrets", secretName);
      return items.map(({ key }) => data[key]);
    });
    expect((await Promise.all(contents)).flat()).toEqual(Array(3).fill(keytab.toString("base64")));
  }
});

test("list, status, suspend, resume, kill and rerun, with kubectl's habits", async () => {
  await space.submit(unscheduled(), "app", { labels: { team: space.name } });
  await space.submit(unscheduled({ suspend: true }), "other");
  await markRunning(await addExecutor(space, await markRunning(await nthDriver(space, 1)), 1));
  await eventually(async () =>
    expect((await command("list")).stdout).toMatch(/^NAME +STATUS .*\napp +RUNNING +1 +1\/1 .*\nother +SUSPENDED /),
  );
  expect((await cli(["list", "-A", "-l", `team=${space.name}`, "-o", "name"])).stdout).toBe("sparkapplication/app\n");
  expect(JSON.parse((await command("list", "-o", "json")).stdout).items).toHaveLength(2);
  expect(parse((await command("status", "app", "-o", "yaml")).stdout).status.executionAttempts).toBe(1);
  expect((await command("status", "app")).stdout).toMatch(
    /app: RUNNING\nDriver: app-driver.*ATTEMPT.*under way.*exec-1 +RUNNING/s,
  );

  for (const [verb, state] of [
    ["suspend", "SUSPENDED"],
    ["resume", "SUBMITTED"],
    ["kill", "FAILED"],
    ["rerun", "SUBMITTED"],
  ]) {
    expect(await command(verb, "app")).toMatchObject({ status: 0, stderr: "" });
    await eventually(() => expect(space.states().at(-1)).toBe(state));
  }
  expect(await command("kill", "app", "absent")).toEqual(failsWith("There is no SparkApplication absent"));
  expect((await command("submit", "--master=spark://m:6066", "--status", `${space.name}:app-driver`)).stdout).toContain(
    "app: SUBMITTED",
  );
  expect((await command("submit", "--status", `${space.name}:app-dr*`)).stdout).toContain("app: SUBMITTED");
  expect(await command("submit", "--kill", "driver-2027-0007")).toEqual(
    failsWith("No application .* driver-2027-0007"),
  );
  expect((await command("submit", "--kill", "app")).stdout).toBe("app killed\n");
  expect(await command("logs", "other")).toEqual(failsWith("other has no log"));

  symlinkSync(PROGRAM, join(cwd, "kubectl-spark"));
  const asPlugin = await run([
    "env",
    `PATH=${cwd}:${process.env.PATH}`,
    "kubectl",
    "spark",
    "-n",
    space.name,
    "list",
    "--help",
  ]);
  expect(asPlugin).toContain("Usage: kubectl spark list");
});

test("an unreachable cluster, missing CRDs, an unknown server and a silent operator each get one line", async () => {
  expect(await cli(["list"], { kubeconfig: writeKubeconfig({ server: "https://127.0.0.1:1" }) })).toEqual(
    failsWith("Cannot reach the API server"),
  );
  const proxy = await startProxy();
  proxy.fault = () => ({ refuse: 404 });
  expect(await cli(["status", "app"], { kubeconfig: proxy.kubeconfig })).toEqual(
    failsWith("CRDs are not all installed"),
  );
  proxy.close();
  expect(await submit("--master=k8s://https://127.0.0.1:1", "job.py").ended).toEqual(
    failsWith("No context of the kubeconfig has the server"),
  );

  space = await Namespace.create();
  const { status, stderr } = await submit("job.py").ended;
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^Submitted .*\nerror: No operator has reacted .* The job is withdrawn\n$/),
  ]);
});
