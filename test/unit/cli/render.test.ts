// `firesteel render`, as the built program.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { PROGRAM } from "../../../dev/paths.ts";

const EXAMPLE = readFileSync("examples/spark-pi.yaml", "utf8").replace('["4"]', '["数据", "2024-01-01", 12:30]');

function render(input, ...flags) {
  return spawnSync(process.execPath, [PROGRAM, "render", "-", ...flags], { input, encoding: "utf8" });
}

const utf16 = (text) => Buffer.from(text, "utf16le");
const SAVED_AS = {
  "UTF-8 with a BOM and CRLF": (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
  "UTF-16LE": (text) => utf16(`\uFEFF${text}`),
  "UTF-16BE": (text) => utf16(`\uFEFF${text}`).swap16(),
};

const KINDS = ["ConfigMap", "Service", "NetworkPolicy", "Pod", "Service"];
const clean = render(EXAMPLE);

test("prints the objects in the order of their creation", () => {
  const objects = parseAllDocuments(clean.stdout).map((document) => document.toJS());
  expect([clean.status, clean.stderr, objects.map(({ kind }) => kind)]).toEqual([0, "", KINDS]);
  expect(objects[3].spec.containers[0].args.slice(-3)).toEqual(["数据", "2024-01-01", "12:30"]);
});

test.for(Object.keys(SAVED_AS))("reads a manifest and properties in %s", (form) => {
  expect(render(SAVED_AS[form](EXAMPLE)).stdout).toBe(clean.stdout);
  const bytes = Buffer.from(SAVED_AS[form]("spark.a 数\nspark.b two \\\n  lines\n"));
  const file = join(mkdtempSync(join(tmpdir(), "render-")), "defaults.conf");
  writeFileSync(file, bytes);
  const configMap = { kind: "ConfigMap", metadata: { name: "c" }, binaryData: { k: bytes.toString("base64") } };
  const inConfigMap = `${EXAMPLE}  propertiesFile: {configMap: c, key: k}\n---\n${JSON.stringify(configMap)}`;
  for (const { stdout } of [render(EXAMPLE, "--default-properties", file), render(inConfigMap)])
    expect(stdout).toMatch(/spark\.a=数\n.*spark\.b=two lines\n/s);
});

test("takes the operator's default image, also with --check", () => {
  const bare = EXAMPLE.replace(/ +image: .*\n/, "");
  // spec.image also writes each role's own property. A default writes only the one that both fall back on.
  const expected = clean.stdout.replace(/^ +spark\.kubernetes\.(driver|executor)\.container\.image=.*\n/gm, "");
  expect(render(bare, "--default-image=apache/spark:4.3.0").stdout).toBe(expected);
  expect([render(bare, "--check").status, render(bare, "--check", "--default-image=own:1").status]).toEqual([1, 0]);
});

test("passes over other kinds and empty documents, and drops nulls as the API server does", () => {
  expect(
    render(`---\n${readFileSync("examples/spark-rbac.yaml", "utf8")}---\n---\n${EXAMPLE}  sparkConf:\n`).stdout,
  ).toBe(clean.stdout);
});

test("a Connect server gives its pod, and its faults under its own field names", () => {
  const server = readFileSync("examples/connect.yaml", "utf8");
  expect(render(server).stdout).toContain("kind: Pod\nmetadata:\n  name: sql-server\n");
  expect(render(server.replace("memory:", "memry:")).stderr).toContain(
    "spec.server.memry: is not a field; see the list with: kubectl explain sparkconn.spec.server",
  );
  expect(render(server.replace("1g", "lots")).stderr).toContain("spec.server.memory: ");
});

const titlesIn = ({ stdout }) =>
  parseAllDocuments(stdout).map((document) => [document.get("kind"), document.getIn(["metadata", "name"])].join(" "));

test("a Connect server also gives its application, its Service and its policy", () =>
  expect(titlesIn(render(readFileSync("examples/connect.yaml", "utf8")))).toEqual([
    "SparkApplication sql-server",
    "Service sql-server",
    "NetworkPolicy sql-server-clients",
    expect.stringMatching(/^ConfigMap /),
    expect.stringMatching(/^Service .*-driver-svc$/),
    "Pod sql-server",
    "Service sql-server-ui-svc",
  ]));

test("what is kept around a driver follows its pod, by the operator's flags", () => {
  const extras = "  driverPodDisruptionBudget: true\n  driverIngressOptions: [{servicePort: 90, servicePortName: a}]\n";
  const after = (...flags) => titlesIn(render(EXAMPLE + extras, ...flags)).slice(KINDS.indexOf("Pod") + 1);
  expect(after("--ingress-url-format=ui.test")).toEqual([
    "Service spark-pi-ui-svc",
    "Ingress spark-pi-ui-ingress",
    "Service spark-pi-driver-90",
    "PodDisruptionBudget spark-pi-driver",
  ]);
  expect(after("--enable-ui-service=false", "--enable-driver-pdb=false")).toEqual(["Service spark-pi-driver-90"]);
});

test("refuses peers that would admit more than they say", () =>
  expect(render(EXAMPLE, '--server-peers=[{"namespaceSelector": {"team": "bi"}}]')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--server-peers[0].namespaceSelector.team"),
  }));

test("--verbose gives each value's origin, masks secrets, and is still YAML", () => {
  const conf = {
    "spark.driver.memory": "4g",
    "spark.db.password": "hunter\\2\nmore",
    "spark.note": "two\nkind: Evil",
    "spark.url": "x://u:hunter3@h",
  };
  const { stdout } = render(`${EXAMPLE}  sparkConf: ${JSON.stringify(conf)}\n`, "--verbose");
  expect(stdout).toContain(
    'spark.driver.memory = 512m  (spec.driver.memory, over spec.sparkConf["spark.driver.memory"])',
  );
  expect(stdout).toContain("spark.db.password = *****");
  expect(stdout).not.toContain("hunter");
  expect(parseAllDocuments(stdout).map((document) => document.toJS().kind)).toEqual(KINDS);
});

const bomb = Array.from({ length: 30 }, (_, level) => `a${level + 1}: &a${level + 1} [*a${level}, *a${level}]`).join(
  "\n",
);

test.for([
  ["a bad value", EXAMPLE.replace("512m", "lots"), '(spark-pi): spec.driver.memory: "lots" must be a size'],
  ["a misspelt field", EXAMPLE.replace("instances", "instanses"), "spec.executor.instanses: is not a field"],
  ["a YAML boolean", `${EXAMPLE}  sparkConf: {spark.x: yes}\n`, 'spec.sparkConf["spark.x"]: true must be a string'],
  ["another group", EXAMPLE.replace("k8s.io", "example.test"), 'must be one of "sparkoperator.k8s.io/v1beta2"'],
  [
    "one bad application among good ones",
    `${EXAMPLE}---\n${EXAMPLE.replace("spark-pi", "Bad_Name")}`,
    'metadata.name: "Bad_Name" must be',
  ],
  ["broken YAML", "kind: a\n\tb: c", "line 2: is not valid YAML"],
  ["a legacy code page", Buffer.from("kind: a\nb: caf\xe9", "latin1"), "line 2: is not UTF-8 or UTF-16"],
  ["an alias bomb", `kind: a\na0: &a0 x\n${bomb}`, "has aliases that bring it to more than 400,000"],
  ["deep nesting", `kind: a\nb: ${"[".repeat(100)}${"]".repeat(100)}`, "nested more than 64 levels"],
  ["nothing", "", "holds no SparkApplication"],
])("refuses %s in one line, and prints no objects", ([, input, message]) => {
  const { status, stdout, stderr } = render(input);
  expect([status, stdout, stderr.trimEnd().split("\n")]).toEqual([1, "", [expect.stringContaining(message)]]);
});

test("--openshift leaves the user to the cluster", () => {
  expect(clean.stdout).toContain("runAsUser: 185");
  const { status, stdout } = render(EXAMPLE, "--openshift");
  expect([status, stdout.includes("runAsNonRoot: true"), stdout.includes("runAsUser")]).toEqual([0, true, false]);
});

test("Spark's own placeholder in an image is filled in, and not taken for an unrendered template", () => {
  const input = EXAMPLE.replace("apache/spark:4.3.0", '"apache/spark:{{SPARK_VERSION}}"');
  expect(input).not.toBe(EXAMPLE);
  expect(render(input)).toMatchObject({ status: 0, stderr: "", stdout: clean.stdout });
});
