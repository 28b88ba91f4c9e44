import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { filesFromSource } from "../../dev/generate/files.ts";
import { crds } from "../../src/api/crd.ts";
import { FIELDS_THAT_SHAPE_NO_POD } from "../../src/job/spec-hash.ts";

const read = (path) => readFileSync(path, "utf8");

test.for(Object.entries(filesFromSource()))("%s is up to date; if not, run `npm run generate`", ([path, text]) =>
  expect(read(path)).toBe(text),
);

test.for(Object.entries(crds()))("%s fits into the annotation that a plain kubectl apply makes", ([, crd]) => {
  expect(JSON.stringify(crd).length).toBeLessThan(262_144 / 2);
});

test("the life-cycle page names each field whose edit restarts nothing", () => {
  const page = read("docs/reference/life-cycle.md");
  expect(FIELDS_THAT_SHAPE_NO_POD.filter((field) => !page.includes(`\`${field}\``))).toEqual([]);
});

test("the manual and the examples name the image that the Spark project publishes", () => {
  const inFolders = ["docs", "examples"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => `${folder}/${file}`),
  );
  const images = ["README.md", ...inFolders.filter((file) => /\.(md|yaml)$/.test(file))].flatMap(
    (file) => read(file).match(/[\w/]*\bspark:\d/g) ?? [],
  );
  expect(new Set(images.map((image) => image.split(":")[0]))).toEqual(new Set(["apache/spark"]));
});
