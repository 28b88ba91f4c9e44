import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generatedFiles } from "../generated.ts";
import { PROJECT_DIR } from "../paths.ts";

export default async function generate(): Promise<number> {
  for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(join(PROJECT_DIR, path), text);
  return 0;
}
