// `firesteel render --check`, as the built program, over repositories.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { PROGRAM } from "../../../dev/paths.ts";

const GOOD = `apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: app
spec:
  type: Python
  sparkVersion: 4.3.0
  image: apache/spark:4.3.0
  mainApplicationFile: local:///opt/job.py
  driver:
    memory: 1g
`;
const BAD = GOOD.replace("1g", "lots");
const indent = (text, spaces) => text.replace(/^(?=.)/gm, " ".repeat(spaces));

function repository(files, links = {}) {
  const root = mkdtempSync(join(tmpdir(), "check-"));
  for (const [path, content] of Object.entries<string | Buffer>(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  for (const [path, target] of Object.entries<string>(links)) symlinkSync(target, join(root, path));
  return root;
}

function check(cwd, words = ["."], input?) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [PROGRAM, "render", "--check", ...words], {
    cwd,
    input,
    encoding: "utf8",
  });
  return { status, stderr, lines: stdout.split("\n").filter(Boolean) };
}

/** Each line must begin as given. */
const beginning = (...starts) => starts.map((start) => expect.toSatisfy((line) => line.startsWith(start), start));

test("the examples, and all that is no application, draw no word", () => {
  const root = repository(
    {
      "jobs/good.yaml": GOOD,
      "README.md": `\`\`\`yaml\n${BAD}\`\`\`\n`,
      "compose.yml": "services: {a: {image: b}}\n",
      "kustomization.yaml": "patches:\n  - target: {kind: SparkApplication}\n    path: operations.yaml\n",
      "playbook.yaml": "- hosts: all\n",
      "broken.yaml": "a: [\n",
      "tsconfig.json": "{ // a comment\n}",
      "latin1.yaml": Buffer.from("kind: ConfigMap\na: caf\xe9\n", "latin1"),
      "binary.json": Buffer.from([0, 1, 2, 255]),
      "huge.json": Buffer.alloc(17 * 2 ** 20, " "),
      "chart/templates/map.yaml": "kind: ConfigMap\ndata: {{ .Values.data }}\n",
      "crd.yaml": readFileSync("crds/sparkconnects.yaml"),
      "owned.yaml":
        "kind: Pod\nspec: {}\nmetadata:\n  ownerReferences:\n    - apiVersion: sparkoperator.k8s.io/v1beta2\n      kind: SparkApplication\n",
      ".git/old.yaml": BAD,
      "web/node_modules/a/b.yaml": BAD,
    },
    { "jobs/loop": "..", self: "self", dangling: "absent" },
  );
  expect(check(root, ["--strict", ".", join(process.cwd(), "examples")])).toEqual({ status: 0, stderr: "", lines: [] });
});

test("finds each problem once, at its file and line, whatever else is broken", () => {
  const root = repository(
    {
      ".deploy/hidden.YML": BAD,
      "a/b/deep.yml": `# A comment\n---\n${GOOD}---\n${BAD}`,
      "broken.yaml": `${GOOD}\tx: 1\n---\n${BAD}`,
      "crlf.yaml": `\uFEFF${BAD.replaceAll("\n", "\r\n")}`,
      "huge.yaml": `${"# filler\n".repeat(2 ** 21)}${GOOD}`,
      "job.json": JSON.stringify(parse(BAD), undefined, 2),
      "kind.yaml": GOOD.replace("SparkApplication", "SparkAplication"),
      "latin1.yaml": Buffer.from(`${GOOD}# caf\xe9\n`, "latin1"),
      "list.yaml": `kind: List\nitems:\n-\n${indent(GOOD, 2)}-\n${indent(BAD, 2)}`,
      "missing.yaml": GOOD.replace("  type: Python\n", ""),
      "no-kind.yaml": GOOD.replace("kind: SparkApplication\n", ""),
      "quoted.yaml": GOOD.replace(/^(\w+):/gm, "“$1”:"),
      "utf16.yaml": Buffer.from(`\uFEFF${BAD.replaceAll("\n", "\r\n")}`, "utf16le"),
    },
    { "0-link.yaml": "crlf.yaml", "a/b/up": "../.." },
  );
  const memory = ': error: spec.driver.memory: "lots" must be a size';
  expect(check(root, [".", "a", "absent"])).toEqual({
    status: 1,
    stderr: "",
    lines: beginning(
      `.deploy/hidden.YML:11${memory}`,
      `a/b/deep.yml:25${memory}`,
      "absent: error: there is no such file",
      "broken.yaml:12: error: is not valid YAML: it is indented with a tab",
      `broken.yaml:24${memory}`,
      `crlf.yaml:11${memory}`,
      "huge.yaml: error: is larger than 16 MiB",
      `job.json:13${memory}`,
      'kind.yaml:2: error: kind: "SparkAplication" must be one of',
      "latin1.yaml:12: error: is not UTF-8",
      `list.yaml:26${memory}`,
      "missing.yaml:5: error: spec.type: is required",
      "no-kind.yaml:1: error: is not a Kubernetes object",
      "quoted.yaml:1: error: is not valid YAML: it has a typographic quote",
      `utf16.yaml:11${memory}`,
    ),
  });
});

const UNFINISHED = {
  "good.yaml": GOOD,
  "chart/templates/app.yaml": `{{- if .Values.on }}\n${GOOD}{{- end }}\n`,
  "chart/values.yaml": `extraObjects:\n-\n${indent(GOOD, 2)}`,
  "dags/app.yaml.j2": GOOD.replace("name: app", 'name: "app-{{ ds }}"'),
  "dags/dag.py": `import airflow\nJOB = ${JSON.stringify(parse(GOOD))}\n`,
  "prod/kustomization.yaml": "patches:\n  - path: more.yaml\n",
  "prod/more.yaml": `${GOOD.split("spec:")[0]}spec:\n  driver:\n    $patch: replace\n    memory: 8g\n`,
  "workflow.yaml": `kind: Workflow\nspec:\n  manifest: |\n${indent(GOOD, 4)}`,
};

test("warns of each application that it cannot check, and fails for that only when strict", () => {
  const root = repository(UNFINISHED);
  const lines = beginning(
    "chart/templates/app.yaml:1: warning: is a template",
    "chart/values.yaml:4: warning: an application inside another document",
    "dags/app.yaml.j2:4: warning: metadata.name: ",
    "dags/dag.py:2: warning: an application in a file that is not YAML",
    "prod/more.yaml:1: warning: is a Kustomize patch",
    "workflow.yaml:5: warning: an application inside another document",
  );
  expect(check(root)).toEqual({ status: 0, stderr: "", lines });
  expect(check(root, ["--strict", "."])).toEqual({ status: 1, stderr: "", lines });
  const excluded = ["./chart/", "dags/*.j2", "*.py", "**/more.yaml", "work????.yaml"].flatMap((glob) => [
    "--exclude",
    glob,
  ]);
  expect(check(root, ["--strict", ...excluded, "."])).toEqual({ status: 0, stderr: "", lines: [] });
});

test("an excluded folder may have braces in its name, and hides a file that is named from outside", () => {
  const root = repository({ "a/good.yaml": GOOD, "{{a,b}}/.bad.yaml": BAD, "old/deep/bad.yaml": BAD });
  const words = ["--exclude={{a,b}}/*.yaml", "--exclude=old", "..", "../old/deep/bad.yaml"];
  expect(check(join(root, "a"), words)).toEqual({ status: 0, stderr: "", lines: [] });
});

test("a template that is named is an error, and so is a misspelt field in a patch", () => {
  const root = repository({ ...UNFINISHED, "prod/more.yaml": GOOD.replace("memory", "memry") });
  expect(check(root, ["chart/templates/app.yaml", "dags/app.yaml.j2", "prod"]).lines).toEqual(
    beginning(
      "chart/templates/app.yaml:1: error: is not valid YAML: it has a template's {{ }}",
      "dags/app.yaml.j2:4: error: metadata.name: ",
      "prod/more.yaml:1: warning: ",
      "prod/more.yaml:11: error: spec.driver.memry: is not a field",
    ),
  );
});

test("a properties file's problem is at its line, once, in the ConfigMap that is nearest", () => {
  const app = `${GOOD}  propertiesFile: {configMap: c, key: job.conf}\n`;
  const map = (value) => `apiVersion: v1\nkind: ConfigMap\nmetadata: {name: c}\ndata:\n  job.conf: ${value}\n`;
  const root = repository({
    "dev/app.yaml": app,
    "dev/map.yaml": map('"spark.a b\\nspark.executor.cores none"'),
    "prod/jobs/app.yaml": `${app}---\n${app}`,
    "prod/map.yaml": map("|\n\n    # Sizes\n    spark.executor.memory lots").replaceAll("\n", "\r\n"),
    "other.yaml": app.replace("configMap: c", "configMap: absent"),
    "defaults.conf": "\nno.prefix 1\n",
  });
  expect(check(root).lines).toEqual(
    beginning(
      'dev/map.yaml:5: error: job.conf of ConfigMap c, line 2: "none" must be',
      "other.yaml:12: warning: spec.propertiesFile: ConfigMap absent is not in the input",
      'prod/map.yaml:8: error: job.conf of ConfigMap c, line 3: "lots" must be',
    ),
  );
  expect(check(root, ["--default-properties=defaults.conf", "other.yaml"]).lines).toEqual(
    beginning("defaults.conf:2: warning: ", "other.yaml:12: "),
  );
});

test("reads standard input, and names the application there", () => {
  expect(check(".", ["-"], `${GOOD}---\n${BAD}`)).toMatchObject({
    status: 1,
    lines: [expect.stringMatching(/^<stdin>:23: error: spec.driver.memory: .* \(in app\)$/)],
  });
});

test("of files that are named, broken YAML is an error, and other sorts are passed over", () => {
  const files = { "a.yaml": "a: [\n", "good.txt": GOOD, "logo.png": Buffer.from([137, 0, 255]), Makefile: "a: b: c\n" };
  expect(check(repository(files), Object.keys(files)).lines).toEqual(beginning("a.yaml:1: error: is not valid YAML"));
});

test("a run that finds no application fails", () => {
  expect(check(repository({ "a.yaml": "kind: Pod\n" }))).toEqual({
    status: 1,
    stderr: "error: .: holds no SparkApplication that can be checked\n",
    lines: [],
  });
});
