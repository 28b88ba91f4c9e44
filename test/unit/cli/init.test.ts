// `firesteel init`, as the built program. test/long/pods runs what it writes.
import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { PROGRAM } from "../../../dev/paths.ts";
import { makeFiles } from "../../support/dry-run.ts";
import { classOf, zipOf } from "../../support/jars.ts";

const SCRIPT = 'print("größer")\n';
const MAIN = classOf(8, "main", "([Ljava/lang/String;)V");
const JAR = { "META-INF/MANIFEST.MF": "Manifest-Version: 1.0\r\nMain-Class: a.Main\r\n\r\n", "a/Main.class": MAIN };

function firesteel(cwd, words, input?) {
  return spawnSync(process.execPath, [PROGRAM, ...words], { cwd, input, encoding: "utf8", env: ENV });
}
// None of it may reach a manifest that others will apply.
const ENV = { MASTER: "yarn", SPARK_DRIVER_MEMORY: "9g", PYSPARK_PYTHON: "/home/python" };

/** Whatever it writes must pass the strict check. */
function init(files, ...words) {
  const cwd = makeFiles(files);
  const { status, stdout: text, stderr } = firesteel(cwd, ["init", "--output=-", ...words]);
  expect(status, stderr).toBe(0);
  const checked = firesteel(cwd, ["render", "--check", "--strict", "-"], text);
  expect(checked.status, checked.stdout + checked.stderr).toBe(0);
  const [app, configMap] = parseAllDocuments(text, { version: "1.1" }).map((document) => document.toJS());
  const steps = text.match(/(?<=^# TO DO: ).*/gm) ?? [];
  return { cwd, text, stderr, steps, name: app.metadata.name, spec: app.spec, configMap };
}

function refusal(files, ...words) {
  const cwd = makeFiles(files);
  const before = readdirSync(cwd);
  const { status, stdout, stderr } = firesteel(cwd, ["init", ...words]);
  expect([status, stdout, readdirSync(cwd)], stderr).toEqual([1, "", before]);
  return stderr;
}

describe("a script", () => {
  test("travels in a ConfigMap, with no account named and nothing left to do", () => {
    const { spec, configMap, steps, text } = init({ "job.py": SCRIPT });
    const sizes = { cores: 1, memory: "1g" };
    expect(spec).toEqual({
      type: "Python",
      sparkVersion: "4.3.0",
      image: "apache/spark:4.3.0",
      mainApplicationFile: "file:///opt/firesteel/files/job.py",
      arguments: [],
      driver: { ...sizes, volumeMounts: [{ name: "files", mountPath: "/opt/firesteel/files" }] },
      executor: { instances: 1, ...sizes },
      volumes: [{ name: "files", configMap: { name: "job-files" } }],
    });
    expect([configMap.metadata, configMap.data, steps]).toEqual([{ name: "job-files" }, { "job.py": SCRIPT }, []]);
    expect(text.split("\n").length).toBeLessThan(45);
  });

  test("in R gets the image that has R", () => {
    expect(init({ "job.r": "print(1)\n" }).spec).toMatchObject({
      type: "R",
      image: "apache/spark:4.3.0-r",
      mainApplicationFile: "file:///opt/firesteel/files/job.R",
    });
  });

  test.for([
    ["a BOM", Buffer.from(`\uFEFF${SCRIPT}`)],
    ["CRLF", Buffer.from(SCRIPT.replace("\n", "\r\n"))],
    ["UTF-16", Buffer.from(`\uFEFF${SCRIPT.replace("\n", "\r\n")}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\uFEFF${SCRIPT}`, "utf16le").swap16()],
  ])("with %s is copied as plain UTF-8", ([, bytes]) => {
    expect(init({ "job.py": bytes }).configMap.data).toEqual({ "job.py": SCRIPT });
  });

  test("that declares its encoding keeps its bytes", () => {
    const bytes = Buffer.from(`#!/usr/bin/python3\n# -*- coding: latin-1 -*-\n${SCRIPT}`, "latin1");
    expect(init({ "job.py": bytes }).configMap.binaryData).toEqual({ "job.py": bytes.toString("base64") });
  });

  test.for(["  x = 1\n---\n...\n", "\n\nx = 1  ", "if x:\n\ty = '# $(A) {{ b }}'\n\n\n", "x = '\x1b\u2028'\n"])(
    "comes back as it was: %j",
    (script) => {
      const { data, binaryData } = init({ "job.py": script }).configMap;
      expect(data?.["job.py"] ?? Buffer.from(binaryData["job.py"], "base64").toString()).toBe(script);
    },
  );

  test.for([
    ["Daily Report (final).PY", "daily-report-final"],
    ["a#b,c[1]*.py", "a-b-c-1"],
    ["c:d%20.py", "c-d-20"],
    ["--help.py", "help"],
    ["données.py", "donnees"],
    ["数据.py", "job"],
    ["2024.py", "2024"],
    ["no.py", "no"],
    ["a\nkind: Pod.py", "a-kind-pod"],
    [`${"a-".repeat(100)}.py`, `${"a-".repeat(24)}a`],
  ])("named %j is the application %s", ([file, expected]) => {
    const { name, spec, configMap } = init({ [file]: SCRIPT }, "--", file);
    expect([name, spec.mainApplicationFile]).toEqual([expected, `file:///opt/firesteel/files/${expected}.py`]);
    expect(configMap.data).toEqual({ [`${expected}.py`]: SCRIPT });
  });

  test("takes along the modules that it imports, and tells of a package", () => {
    const files = {
      "etl/job.py": "import os, first as f\nfrom shared.io import read\n",
      "etl/first.py": "def f():\n    from second import x\n",
      "etl/second.py": "import first, job\n",
      "etl/unused.py": "",
      "etl/shared/__init__.py": "",
    };
    const { spec, configMap, steps, stderr } = init(files, "etl/job.py");
    expect(Object.keys(configMap.data)).toEqual(["job.py", "first.py", "second.py"]);
    expect(spec.deps.pyFiles).toEqual(["first", "second"].map((name) => `file:///opt/firesteel/files/${name}.py`));
    expect(steps).toEqual([expect.stringContaining("The package etl/shared is imported")]);
    expect(stderr).toContain(`to do: ${steps[0]}`);
  });

  test("tells of a file that R sources", () => {
    const { steps } = init({ "job.R": 'source("util.R")\n', "util.R": "x <- 1\n" }, "job.R");
    expect(steps).toEqual([expect.stringContaining("util.R is sourced")]);
  });

  test("too large for kubectl's annotation is applied on the server's side", () => {
    expect(init({ "job.py": "x = 1 < 2\n".repeat(20_000) }).stderr).toContain("kubectl apply --server-side -f");
  });
});

describe("key material", () => {
  const WITH_PASSWORD = 'password = "made-up-for-this-test"\n';

  test.for([
    ["it's.py", { "it's.py": WITH_PASSWORD }, "it-s-keys --from-file=it-s.py='it'\\''s.py'"],
    ["job.py", { "job.py": "import db\n", "db.py": WITH_PASSWORD }, "job-keys --from-file=db.py=db.py"],
    ["job.jar", { "job.jar": zipOf({ ...JAR, "db.conf": WITH_PASSWORD }) }, "job-keys --from-file=job.jar=job.jar"],
  ] as const)("with %s is left to a Secret", ([file, files, command]) => {
    const { text, stderr, steps, spec, configMap } = init(files, file);
    expect(text + stderr).not.toContain("made-up");
    expect(configMap?.binaryData).toBeUndefined();
    expect(steps).toEqual([expect.stringContaining(`kubectl create secret generic ${command}`)]);
    expect(spec.volumes.at(-1).secret.secretName).toBe(command.split(" ")[0]);
  });

  test("in UTF-16 is refused, as the Secret's copy would not run", () => {
    const said = refusal({ "job.py": Buffer.from(`\uFEFF${WITH_PASSWORD}`, "utf16le") });
    expect(said).toBe("error: job.py: seems to hold a secret, so it goes into a Secret as it is; save it as UTF-8\n");
  });
});

describe("a jar", () => {
  test("names its own class, and travels byte for byte", () => {
    const jar = zipOf(JAR);
    const { name, spec, configMap, steps } = init({ "etl-1.0-SNAPSHOT.jar": jar });
    expect([name, spec.type, spec.mainClass, spec.image, steps]).toEqual([
      "etl",
      "Java",
      "a.Main",
      "apache/spark:4.3.0",
      [],
    ]);
    expect(configMap.binaryData).toEqual({ "etl-1.0-SNAPSHOT.jar": jar.toString("base64") });
  });

  test("has its class read across the manifest's lines, and --class wins", () => {
    const manifest = "main-class: a.Ma\r\n in\r\n\r\nName: x\r\nMain-Class: b.Other\r\n";
    const files = {
      "job.jar": zipOf({ ...JAR, "META-INF/MANIFEST.MF": manifest, "../odd\\name": "", "b/Two.class": MAIN }),
    };
    expect([init(files).spec.mainClass, init(files, "--class=b.Two").spec.mainClass]).toEqual(["a.Main", "b.Two"]);
  });

  const library = (version) => ({ "scala/Predef.class": "", "library.properties": `version.number=${version}\n` });
  test.for([
    ["job_2.12-1.0.jar", {}, "3.5.10"],
    ["job_2.13-2.12.jar", {}, "4.3.0"],
    ["job-2.12.jar", { "a/Main$.class": classOf(8) }, "4.3.0"],
    ["target/scala-2.12/job-assembly-1.jar", {}, "3.5.10"],
    ["job.jar", library("2.12.18"), "3.5.10"],
    ["job_2.12.jar", library("2.13.16"), "4.3.0"],
    ["job.jar", { "a/Main$.class": classOf(8, "scala/collection/mutable/WrappedArray") }, "3.5.10"],
    ["job.jar", { "a/Main$.class": classOf(8, "scala/collection/immutable/ArraySeq") }, "4.3.0"],
  ] as const)("%s (case %#) gets the Spark of its Scala", ([path, more, version]) => {
    const { name, spec } = init({ [path]: zipOf({ ...JAR, ...more }) }, path);
    expect([name, spec.type, spec.sparkVersion, spec.image]).toEqual([
      "job",
      "Scala",
      version,
      `apache/spark:${version}`,
    ]);
  });

  test.for([
    ["job.jar", { "a/Main.class": classOf(25) }, [], "has Java 25"],
    ["job_2.12.jar", { "a/Main.class": classOf(17) }, [], "has Java 17"],
    ["job_2.11.jar", {}, [], "no longer runs Scala 2.11"],
    ["job.jar", {}, ["--class=a.Mian"], "job.jar has no class a.Mian"],
  ] as const)("%s (case %#) has what may stop it pointed out", ([path, more, words, step]) => {
    expect(init({ [path]: zipOf({ ...JAR, ...more }) }, ...words).steps).toEqual([expect.stringContaining(step)]);
  });

  test.for([
    ["job.jar", 21],
    ["job_2.12.jar", 11],
  ] as const)("%s, built for its image's Java %i, leaves nothing to do", ([path, java]) =>
    expect(init({ [path]: zipOf({ ...JAR, "a/Main.class": classOf(java) }) }).steps).toEqual([]),
  );

  test("too large to travel leaves its address to be filled in", () => {
    const { spec, configMap, steps, stderr } = init({ "big job.jar": zipOf({ ...JAR, ballast: randomBytes(1e6) }) });
    expect([spec.mainApplicationFile, spec.volumes, configMap]).toEqual([
      "local:///opt/app/big-job.jar",
      undefined,
      undefined,
    ]);
    expect(steps).toEqual([
      expect.stringMatching(/with a URL.*submit --image apache\/spark:4\.3\.0 --class a\.Main 'big job\.jar'$/),
    ]);
    expect(stderr).toContain(`to do: ${steps[0]}`);
  });
});

test("with no argument, tests and imported modules are no candidates", () => {
  const others = ["helpers.py", "setup.py", "test_job.py", "__init__.py", "._job.py", "old.py/x", "job-sources.jar"];
  expect(init({ "job.py": "import helpers\n", ...Object.fromEntries(others.map((file) => [file, ""])) }).name).toBe(
    "job",
  );
});

test.for(["utf8", "utf16le"] as const)("nor is a module that a script imports after its %s mark", (encoding) => {
  expect(init({ "job.py": Buffer.from("\uFEFFimport helpers\r\n", encoding), "helpers.py": "" }).name).toBe("job");
});

test.for([
  [{ "notes.txt": "" }, [], "this folder: has no .py, .R or .jar file"],
  [{ "a.py": SCRIPT, "b.jar": "" }, [], "has 2 programs; name one of them: a.py, b.jar"],
  [{}, ["job.py"], "job.py: there is no such file"],
  [{}, ["s3a://user:word@bucket/job.py"], "the program: must be a file on this machine"],
  [{ "etl/job.py": SCRIPT }, ["etl"], "etl: is not a file"],
  [{ "job.ipynb": "{}" }, ["job.ipynb"], "is not a .py, .R or .jar file"],
  [{ "job.py": "\n" }, [], "job.py: is empty"],
  [{ "job.py": Buffer.from(`\n${SCRIPT}`, "latin1") }, [], "job.py, line 2: is not UTF-8"],
  [{ "job.py": Buffer.from(SCRIPT, "utf16le") }, [], "job.py: holds NUL bytes, as UTF-16 without a byte-order mark"],
  [{ "job.py": Buffer.from("\uFEFF# coding: cp1252\n", "utf16le") }, [], "is not in the encoding that its coding line"],
  [{ "job.py": SCRIPT }, ["--class=a.Main"], "--class: is only for a jar"],
  [{ "job.py": SCRIPT }, ["-o", "no/job.yaml"], "is in a folder that does not exist"],
  [{ "job.jar": "" }, [], "job.jar: cannot be read as a jar"],
  [{ "job.jar": "<html>Not found</html>" }, [], "job.jar: cannot be read as a jar"],
  [{ "job.jar": zipOf(JAR).subarray(0, 150) }, [], "job.jar: cannot be read as a jar"],
  [{ "job.jar": zipOf(JAR).fill(255, 50, 70) }, [], "job.jar: cannot be read as a jar"],
  [{ "job.jar": zipOf({ "a/Main.class": MAIN, "a/Row.class": classOf(8) }) }, [], "--class, such as a.Main\n"],
  [{ "job.jar": zipOf(JAR) }, ["--class=a b"], `--class: "a b" is not a class's name`],
] as const)("case %# is refused with its cause, and nothing is written", ([files, words, cause]) => {
  const said = refusal(files, ...words);
  expect(said).toContain(cause);
  expect(said).toMatch(/^error: .*\n$/);
});

test("it replaces a file only with --force, and never the program", () => {
  const cwd = makeFiles({ "job.py": SCRIPT, "job.yaml": "mine" });
  const read = (file) => readFileSync(join(cwd, file), "utf8");
  symlinkSync("job.py", join(cwd, "link"));
  expect([firesteel(cwd, ["init"]).stderr, read("job.yaml")]).toEqual([
    expect.stringContaining("job.yaml: exists"),
    "mine",
  ]);
  expect([firesteel(cwd, ["init", "--force", "-o", "link"]).status, read("job.py")]).toEqual([1, SCRIPT]);
  expect(firesteel(cwd, ["init", "--force"]).status).toBe(0);
  expect(read("job.yaml")).toMatch(/^# To run it: kubectl apply -f job\.yaml /);
});

test("--schema writes the schema, and later manifests below it point there too", () => {
  const cwd = makeFiles({ "job.py": SCRIPT, "etl/other.py": SCRIPT });
  const read = (file) => readFileSync(join(cwd, file), "utf8");
  firesteel(cwd, ["init", "--schema"]);
  firesteel(join(cwd, "etl"), ["init", "--schema"]);
  expect(read("firesteel.schema.json")).toBe(firesteel(cwd, ["schema"]).stdout);
  expect(existsSync(join(cwd, "etl/firesteel.schema.json"))).toBe(false);
  expect(["job.yaml", "etl/other.yaml"].map((file) => read(file).split("\n")[0])).toEqual([
    "# yaml-language-server: $schema=firesteel.schema.json",
    "# yaml-language-server: $schema=../firesteel.schema.json",
  ]);
});
