import type { Application } from "../../api/application.ts";
import { parseSpec } from "../../input/parse.ts";
import { Refusal } from "../../input/problem.ts";
import type { KubeClient } from "../../kube/client.ts";
import { isRefusal } from "../../kube/refusal.ts";
import type { PropertiesFile } from "../../spark/conf/properties-files.ts";
import { readFiles } from "./launch.ts";

/** To check an edit with. Files that are missing or broken count as empty: the next launch says what is wrong with them. */
export async function readEditedFiles(client: KubeClient, app: Application): Promise<PropertiesFile[]> {
  const spec = parseSpec(app.spec);
  try {
    const read = spec.ok ? await readFiles(client, app.metadata.namespace, spec.value) : undefined;
    return read?.kind === "read" ? read.files : [];
  } catch (error) {
    if (error instanceof Refusal || isRefusal(error)) return [];
    throw error;
  }
}
