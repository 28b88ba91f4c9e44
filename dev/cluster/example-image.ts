// The image of examples/python-dependencies/Dockerfile, assembled without a container engine.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_DIR } from "../paths.ts";
import { builtOn, type Image, sparkImage } from "./images.ts";
import { JOB_LIBRARIES } from "./tools.ts";

const CONTEXT = join(PROJECT_DIR, "examples/python-dependencies");

/** It follows the COPY and ENV lines, and puts the libraries where pip is told to. */
export function exampleImage(): Image {
  const dockerfile = readFileSync(join(CONTEXT, "Dockerfile"), "utf8");
  const all = (pattern: RegExp): string[] => Array.from(dockerfile.matchAll(pattern), ([, words = ""]) => words);
  const libraries = all(/^RUN pip3 install .*--target (\S+)/gm).map((target) => [target, JOB_LIBRARIES.directory]);
  const copies = all(/^COPY (.*)$/gm).flatMap((line) => {
    const [target = "", ...sources] = line.split(" ").toReversed();
    return sources.map((source) => [join(target, source), join(CONTEXT, source)]);
  });
  const base = sparkImage("4.3.0");
  return builtOn(base, {
    name: "registry.example.com/phones:1",
    needs: [JOB_LIBRARIES],
    files: Object.fromEntries([...libraries, ...copies]),
    config: { ...base.config, Env: [...(base.config.Env ?? []), ...all(/^ENV (.*)$/gm)] },
  });
}
