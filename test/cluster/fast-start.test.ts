// The image's side of fast start, with real spark-submit and a real JVM. The archive is of a short run, to be quick.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scriptPath } from "../../dev/cluster/artifacts.ts";
import { SYSTEM_PATH } from "../../dev/cluster/host.ts";
import { JAVA_HOME } from "../../dev/cluster/layers.ts";
import { sparkHome } from "../../dev/cluster/spark-layers.ts";
import { FAST_START_DIR } from "../../dev/paths.ts";

const root = mkdtempSync(join(tmpdir(), "fast-start-"));
const home = join(root, "spark");
const ENV = { PATH: SYSTEM_PATH, JAVA_HOME, SPARK_HOME: home, SPARK_LOCAL_IP: "127.0.0.1" };
const AWKWARD = `-cp * "$HOME" org.apache.spark.x`;
/** Of one of Spark's own jars. */
const RESOURCE = "spark-version-info.properties";

const run = (argv, env = {}, cwd = root) =>
  promisify(execFile)(argv[0], argv.slice(1), { cwd, env: { ...ENV, ...env } });
const directory = (files = {}) => {
  const made = mkdtempSync(join(root, "dir-"));
  for (const [name, text] of Object.entries<string>(files)) writeFileSync(join(made, name), text);
  return made;
};
const logging = (file) => `-Xlog:class+load:file=${file}:none:filecount=0`;
const sourceIn = (file, name) =>
  new RegExp(`^${name} source: (shared|file|jrt)`, "m").exec(readFileSync(file, "utf8"))?.[1];

async function submit({ env = {}, options = "", flags = [] as string[], resource = "none" } = {}) {
  const loaded = join(directory(), "loaded");
  const { stdout, stderr } = await run(
    [
      ...[join(home, "bin/spark-submit"), "--master", "local", ...flags],
      ...["--driver-java-options", `-XX:TieredStopAtLevel=1 ${logging(loaded)} ${options}`],
      ...["--class", "org.codehaus.janino.SimpleCompiler", "spark-internal", resolve("test/fixtures/Shared.java")],
      ...["Shared", resource, AWKWARD],
    ],
    { FIRESTEEL_FAST_START: "all", ...env },
  );
  return {
    ...Object.fromEntries(
      stdout
        .trimEnd()
        .split("\n")
        .map((line) => line.split(/=(.*)/, 2)),
    ),
    // Without the times and the name of a scratch directory.
    stderr: stderr.replace(/^[\d/]+ [\d:]+ |spark-[\da-f-]{36}/gm, ""),
    spark: sourceIn(loaded, "org.apache.spark.SparkConf"),
    jdk: sourceIn(loaded, "java.lang.String"),
  } as any;
}

let plain, jar;
beforeAll(async () => {
  const [real, jars] = [sparkHome("4.3.0"), join(home, "jars")];
  for (const part of ["bin", "RELEASE"]) cpSync(join(real, part), join(home, part), { recursive: true });
  mkdirSync(jars);
  for (const name of readdirSync(join(real, "jars"))) {
    // A test changes that one.
    if (name.startsWith("spark-launcher")) cpSync(join(real, "jars", name), (jar = join(jars, name)));
    else symlinkSync(join(real, "jars", name), join(jars, name));
  }
  plain = await submit();
  const lists = directory();
  await submit({ options: `-XX:DumpLoadedClassList=${lists}/run.classes ${logging(`${lists}/run.sources`)}` });
  await run(["bash", join(FAST_START_DIR, "archive.sh")], {}, lists);
});
afterAll(() => rmSync(root, { recursive: true }));

const HOOK = join(home, "fast-start/hook.sh");
const without = (why) => ({ ...plain, archive: expect.stringMatching(`^not used: .*${why}`), forExecutors: HOOK });

test("an image without the step ignores the field", () => {
  expect(plain).toMatchObject({ archive: "", argument: AWKWARD, javaHome: JAVA_HOME, spark: "file", jdk: "shared" });
});

test("a job without the field ignores the step", async () => {
  expect(await submit({ env: { FIRESTEEL_FAST_START: undefined } })).toEqual(plain);
});

test.for([
  ["as it is", {}],
  ["with another collector and heap", { options: "-XX:+UseParallelGC", flags: ["--driver-memory", "6g"] }],
  ["with an extra class path that has nothing", { flags: ["--driver-class-path", "/none.jar:/none/*"] }],
] as any[])("a driver %s gets Spark's classes from the archive, and nothing else changes", async ([, how]) => {
  expect(await submit(how)).toEqual({ ...plain, archive: "used", forExecutors: HOOK, spark: "shared" });
});

test("a JVM that is found on the PATH is served too, and JAVA_HOME stays unset", async () => {
  const env = { JAVA_HOME: undefined, PATH: `${JAVA_HOME}/bin:${SYSTEM_PATH}` };
  expect(await submit({ env })).toMatchObject({ spark: "shared", javaHome: "null" });
});

test("the conf directory's files are still found", async () => {
  const env = { SPARK_CONF_DIR: directory({ "core-site.xml": "<configuration/>" }) };
  expect(await submit({ env, resource: "core-site.xml" })).toMatchObject({
    spark: "shared",
    resource: "<configuration/>",
  });
});

test("a file of the conf directory still wins over one in Spark's jars", async () => {
  const env = { SPARK_CONF_DIR: directory({ [RESOURCE]: "version=4.3.0\n" }) };
  const got = await submit({ env, resource: RESOURCE });
  expect(got).toEqual({ ...without(`would hide .*/${RESOURCE}`), resource: "version=4.3.0" });
});

test("a jar on the extra class path still comes first", async () => {
  const [own, jars] = [directory({ [RESOURCE]: "version=4.3.0\n" }), directory()];
  await run([join(JAVA_HOME, "bin/jar"), "--create", "--file", join(jars, "own.jar"), "-C", own, "."]);
  for (const path of [`${jars}/own.jar`, `${jars}/*`]) {
    const got = await submit({ flags: ["--driver-class-path", path], resource: RESOURCE });
    expect(got).toEqual({ ...without("would hide .*/own.jar"), resource: "version=4.3.0" });
  }
});

test("a jar that has changed costs the archive, in silence, but not the JDK's own", async ({ onTestFinished }) => {
  const { atime, mtime } = statSync(jar);
  utimesSync(jar, atime, new Date(mtime.getTime() + 5000));
  onTestFinished(() => utimesSync(jar, atime, mtime));
  expect(await submit()).toEqual(without("does not fit"));
});

test.for([
  ["is gone", undefined],
  ["is cut short", "not an archive"],
])("so does an archive that %s", async ([, content], { onTestFinished }) => {
  const archive = join(home, "fast-start/classes.jsa");
  renameSync(archive, `${archive}.aside`);
  onTestFinished(() => renameSync(`${archive}.aside`, archive));
  if (content) writeFileSync(archive, content);
  expect(await submit()).toEqual(without("does not fit"));
});

test("a heap that is too large for the archive goes without it", async () => {
  expect(await submit({ flags: ["--driver-memory", "40g"] })).toEqual({
    ...without("does not fit"),
    jdk: expect.any(String),
  });
});

test("the job's own choice about sharing wins", async () => {
  expect(await submit({ options: "-Xshare:off" })).toEqual({ ...without("the job sets -Xshare"), jdk: "jrt" });
});

test.for([
  ["that the operator has not named", { FIRESTEEL_FAST_START: "driver" }],
  ["whose image has a BASH_ENV of its own", { BASH_ENV: "/dev/null" }],
] as any[])("executors %s are left alone", async ([, env]) => {
  expect(await submit({ env })).toMatchObject({ spark: "shared", forExecutors: "" });
});

test("an executor gets the archive through the image's entrypoint", async () => {
  const loaded = join(directory(), "loaded");
  const env = { BASH_ENV: HOOK, SPARK_JAVA_OPT_0: logging(loaded), SPARK_EXECUTOR_MEMORY: "512m" };
  // It ends where it would first call its driver.
  const ended = run(["bash", scriptPath("spark-entrypoint.sh"), "executor"], {
    ...env,
    SPARK_EXECUTOR_CORES: "1",
    SPARK_RESOURCE_PROFILE_ID: "0",
    SPARK_EXECUTOR_POD_IP: "127.0.0.1",
    SPARK_DRIVER_URL: "none",
  });
  await expect(ended).rejects.toThrow("Invalid Spark URL: none");
  expect(sourceIn(loaded, "org.apache.spark.SparkConf")).toBe("shared");
});

test("the step says what it lacks", async () => {
  const step = run(["bash", join(FAST_START_DIR, "install.sh")], { SPARK_HOME: undefined });
  await expect(step).rejects.toThrow("fast start: SPARK_HOME must name Spark's directory");
});
