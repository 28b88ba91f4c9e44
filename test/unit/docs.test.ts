// The manual's links, and the pages that the code points to.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { KNOWN_DIFFERENCES } from "../conformance/known-differences.ts";

const read = (path: string) => readFileSync(path, "utf8");

function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((file) => posix.join(folder, file))
    .filter((path) => statSync(path).isFile());
}

const PAGES = ["README.md", "CONTRIBUTING.md", ...filesIn("docs").filter((path) => path.endsWith(".md"))];

function withoutCodeBlocks(page: string): string {
  return page.replace(/^ *(`{3,}).*?^ *\1$/gms, "");
}

/** As GitHub makes them. A repeated heading gets a number. */
function anchorsOf(page: string): string[] {
  const slugs = Array.from(withoutCodeBlocks(page).matchAll(/^#{1,6} (.+)$/gm), ([, heading]) =>
    heading
      .replace(/\]\([^)]*\)/g, "")
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

/** Of inline links, pictures, link definitions and HTML attributes. */
function relativeLinksOf(page: string): string[] {
  const prose = withoutCodeBlocks(page).replace(/`[^`\n]*`/g, "code");
  const matches = prose.matchAll(/\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]: (\S+)|\b(?:href|src|srcset)="([^"]+)"/gm);
  return Array.from(matches, ([, inline, defined, html]) => inline ?? defined ?? html).filter(
    (link) => !/^[a-z][a-z\d+.-]*:/i.test(link),
  );
}

function resolves(link: string, from: string): boolean {
  const [file, anchor] = link.split("#");
  const target = file === "" ? from : posix.join(posix.dirname(from), decodeURIComponent(file));
  if (!existsSync(target)) return false;
  return anchor === undefined || (target.endsWith(".md") && anchorsOf(read(target)).includes(anchor));
}

test("anchors are made from headings, and not from comments in code", () => {
  const page = "# Running, but not well\n```sh\n# A comment\n```\n## `spec.driver` only\n## [S3](a.md)\n### S3\n";
  expect(anchorsOf(page)).toEqual(["running-but-not-well", "specdriver-only", "s3", "s3-1"]);
});

test("links are found in each form, and not in code", () => {
  const page =
    '[`a`](a.md#x) ![b](b.png "B") <img src="c.svg"> [d](https://d.test) `[e](e)`\n[f]: f.md\n```\n[g](g)\n```';
  expect(relativeLinksOf(page)).toEqual(["a.md#x", "b.png", "c.svg", "f.md"]);
});

test.for([
  ["../../CONTRIBUTING.md#contributing", true],
  ["#the-life-cycle", true],
  ["../../examples", true],
  ["../../CONTRIBUTING.md#the-life-cycle", false],
  ["CONTRIBUTING.md", false],
] as const)("%s from the architecture page resolves: %s", ([link, expected]) =>
  expect(resolves(link, "docs/design/architecture.md")).toBe(expected),
);

test.for(PAGES)("every relative link and anchor in %s resolves", (page) =>
  expect(relativeLinksOf(read(page)).filter((link) => !resolves(link, page))).toEqual([]),
);

test("every page that the code, the chart or an example names exists", () => {
  const mentions = ["src", "helm", "dev", "deploy", "examples"].flatMap(filesIn).flatMap((file) =>
    Array.from(read(file).matchAll(/(?<![\w/])docs\/[\w/-]+\.(?:md|png|svg)(?:#[\w-]+)?/g), ([path]) => ({
      file,
      path,
    })),
  );
  expect(mentions.map(({ file }) => file)).toContain("helm/values.yaml");
  expect(mentions.filter(({ path }) => !resolves(path, "README.md"))).toEqual([]);
});

test("the manual lists exactly the differences from spark-submit that the conformance test allows", () => {
  const [, section] = read("docs/reference/spark-submit.md").split("## Differences from spark-submit");
  const titles = Array.from(section.matchAll(/^- \*\*(.+?)\.\*\*/gm), ([, title]) => title);
  expect(titles.sort()).toEqual(Object.keys(KNOWN_DIFFERENCES).sort());
});
