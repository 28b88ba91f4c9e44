// Every remedy that the source holds, with its placeholders filled for each role.
import { readdirSync, readFileSync } from "node:fs";
import { REMEDIES } from "../../../src/diagnosis/reasons.ts";
import { ADMISSION } from "../../../src/diagnosis/rules/admission.ts";
import { fill } from "../../../src/diagnosis/rules/placeholders.ts";
import { RULES } from "../../../src/diagnosis/rules/index.ts";

const LITERAL = /^\s*(?:\/\/|\/?\*).*|"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.)*)'|`((?:[^`\\\n]|\\.)*)`/gm;
const ADVISES = /(?<![\w.])spec\.\w.* | spec\.\w|the annotation /;

/** Those outside the tables are found by their text, so that a new one needs no entry here. */
function inTheSource(): string[] {
  return ["src/diagnosis", "src/application"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${String(file)}`))
    .filter((file) => file.endsWith(".ts") && !/\/(words|subjects)\//.test(file))
    .flatMap((file) => [...readFileSync(file, "utf8").matchAll(LITERAL)])
    .map((match) => (match[1] ?? match[2] ?? match[3] ?? "").replace(/(?<=spec\.)\$\{[^}]*[rR]ole\}/g, "{role}"))
    .map((text) => text.replace(/\$\{ANNOTATION\.(kill|rerun)\}/g, "firesteel.dev/$1").replace(/\$\{[^}]*\}/g, "X"))
    .filter((text) => ADVISES.test(text) && /^[A-Z{].*[.X]$|^(its|lower|relax|add) /.test(text));
}

const templates = [...Object.values(REMEDIES), ...[...RULES, ...ADMISSION].flatMap(({ remedy }) => remedy ?? [])];

export const ALL_REMEDIES = [
  ...new Set(
    [...templates, ...inTheSource()].flatMap((text) => ["driver", "executor"].map((role) => fill(text, { role }))),
  ),
];
