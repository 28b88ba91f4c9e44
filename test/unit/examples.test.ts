// A block of the manual that starts with the comment `# examples/FILE` quotes that file.
// Any other block with a `spec` must pass `render --check`, unless it starts with the comment `# Wrong:`.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { PROGRAM } from "../../dev/paths.ts";
import { merge } from "../support/specs.ts";

const read = (path) => readFileSync(path, "utf8");
const isMap = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

const PAGES = readdirSync("docs", { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".md"));
const BLOCKS = PAGES.flatMap((page) =>
  Array.from(
    read(`docs/${page}`).matchAll(/^```(yaml|python|dockerfile)\n(?:# (examples\/\S+)\n)?(.*?)^```$/gms),
    ([, language, file, text]) => ({ page, language, file, text }),
  ),
);

/** A quotation may leave out keys, but no item of a list. */
function isPartOf(part, whole) {
  if (!isMap(part)) return isDeepStrictEqual(part, whole);
  return isMap(whole) && Object.entries(part).every(([key, value]) => isPartOf(value, whole[key]));
}

function quotes({ language, text }, source) {
  if (language === "yaml") return parseAllDocuments(source).some((document) => isPartOf(parse(text), document.toJS()));
  // A script in a ConfigMap is indented.
  return ["", "    "].some((indent) => `\n${source}`.includes(`\n${text.replace(/^(?=.)/gm, indent)}`));
}

test.for(BLOCKS.filter(({ file }) => file))("$page quotes $file as it is", (block) =>
  expect(quotes(block, read(block.file)), block.text).toBe(true),
);

test.for([
  ["yaml", "spec: { image: apache/spark:4.3.0 }", true],
  ["yaml", "spec: { image: apache/spark:4.0.4 }", false],
  ["yaml", "spec: { driver: { image: apache/spark:4.3.0 } }", false],
  ["yaml", "spec: { arguments: [] }", false],
  ["python", "import sys\nday = 1\n", true],
  ["python", "import sys\nday = 2\n", false],
  ["python", "sys\n", false],
])("the %s block %j is a quotation: %s", ([language, text, expected]) => {
  const source = "spec: { image: apache/spark:4.3.0, arguments: [a] }\nscript: |\n    import sys\n    day = 1\n";
  expect(quotes({ language, text }, source)).toBe(expected);
});

test.for(["python-dependencies", "s3", "delta-lake", "streaming", "spot-nodes", "nightly", "airflow", "gitops"])(
  "the how-to %s shows no job but its example's, and links to that",
  (name) => {
    const blocks = BLOCKS.filter(({ page }) => page === `how-to/${name}.md`);
    expect(blocks.filter(({ file }) => file)).not.toEqual([]);
    expect(blocks.filter(({ file, language, text }) => !file && (language !== "yaml" || parse(text).spec))).toEqual([]);
    expect(existsSync(/\]\(\.\.\/\.\.\/(examples\/\S+)\)/.exec(read(`docs/how-to/${name}.md`))![1])).toBe(true);
  },
);

test("no example names a service account, as the install gives one", () => {
  const files = readdirSync("examples", { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".yaml"));
  expect(files.filter((file) => /^\s*serviceAccount(Name)?:/m.test(read(`examples/${file}`)))).toEqual([]);
});

const IMAGE = { sparkVersion: "4.3.0", image: "apache/spark:4.3.0" };
const JOB = { ...IMAGE, type: "Python", mainApplicationFile: "local:///opt/app/etl.py" };
const SMALLEST = {
  SparkApplication: { apiVersion: "sparkoperator.k8s.io/v1beta2", spec: JOB },
  ScheduledSparkApplication: {
    apiVersion: "sparkoperator.k8s.io/v1beta2",
    spec: { schedule: "@daily", template: JOB },
  },
  SparkConnect: { apiVersion: "sparkoperator.k8s.io/v1alpha1", spec: { ...IMAGE, server: {}, executor: {} } },
};

function kindOf(page, { kind, spec }) {
  if (kind) return kind;
  if (page === "reference/schedules.md" || spec.schedule || spec.template || spec.sizing)
    return "ScheduledSparkApplication";
  return page === "reference/connect.md" || spec.server ? "SparkConnect" : "SparkApplication";
}

const FRAGMENTS = BLOCKS.filter(({ language, file, text }) => language === "yaml" && !file && /^spec:/m.test(text))
  .flatMap(({ page, text }) => parseAllDocuments(text).map((document) => ({ page, text, part: document.toJS() })))
  .filter(({ page, part }) => part.spec && kindOf(page, part) in SMALLEST);

/** Completes each fragment to a manifest, and gives those that draw an error or a warning. */
function withProblems(fragments) {
  const manifests = fragments.map(({ page, part }, index) => {
    const kind = kindOf(page, part);
    return JSON.stringify(merge(merge(SMALLEST[kind], part), { kind, metadata: { name: `block-${index}` } }));
  });
  const input = manifests.join("\n---\n");
  const { stdout, stderr } = spawnSync(process.execPath, [PROGRAM, "render", "--check", "-"], {
    input,
    encoding: "utf8",
  });
  expect(stderr).toBe("");
  // A fragment may name a ConfigMap that the page does not show.
  const lines = stdout.split("\n").filter((line) => line && !line.includes("is not in the input"));
  expect(lines.filter((line) => !/\(in block-\d+\)$/.test(line))).toEqual([]);
  return fragments
    .map(({ page, text }, index) => ({
      page,
      text,
      problems: lines.filter((line) => line.endsWith(`block-${index})`)),
    }))
    .filter(({ problems }) => problems.length > 0);
}

const isMeantToBeWrong = ({ text }) => text.startsWith("# Wrong:");

test("each part of a manifest that the manual shows passes render --check without a warning", () =>
  expect(withProblems(FRAGMENTS.filter((fragment) => !isMeantToBeWrong(fragment)))).toEqual([]));

test("each mistake that the manual shows is found, and so is a misspelt field of each kind", () => {
  const misspelt = Object.keys(SMALLEST).map((kind) => ({
    page: kind,
    text: "",
    part: { kind, spec: { imgae: "a" } },
  }));
  const wrong = [...FRAGMENTS.filter(isMeantToBeWrong), ...misspelt];
  expect(withProblems(wrong)).toMatchObject(wrong.map(({ page, text }) => ({ page, text })));
});
