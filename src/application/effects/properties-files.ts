// Reads the properties files that a spec names in ConfigMaps.
import type { Application } from "../../api/application.ts";
import { blocked, type Obstacle } from "../../diagnosis/submission.ts";
import { parseSpec } from "../../input/parse.ts";
import { Refusal } from "../../input/problem.ts";
import type { KubeClient } from "../../kube/client.ts";
import { pathOf } from "../../kube/model/paths.ts";
import { isRefusal } from "../../kube/refusal.ts";
import {
  type ConfigMapContent,
  type PropertiesFile,
  readReferencedFile,
  referencedFiles,
} from "../../spark/conf/properties-files.ts";

/** A spec that cannot be read names none. */
export async function readFiles(client: KubeClient, app: Application): Promise<PropertiesFile[] | Obstacle> {
  const spec = parseSpec(app.spec);
  const files: PropertiesFile[] = [];
  for (const reference of spec.ok ? referencedFiles(spec.value) : []) {
    const { configMap, path } = reference;
    const content = await client.find<ConfigMapContent>(pathOf("v1", "configmaps", app.metadata.namespace, configMap));
    if (!content) return blocked("MissingConfigMap", `ConfigMap ${configMap}, which ${path} names, does not exist`);
    files.push(readReferencedFile(reference, content));
  }
  return files;
}

/** To check an edit with. Files that are missing or broken count as empty: the next launch says what is wrong with them. */
export async function readEditedFiles(client: KubeClient, app: Application): Promise<PropertiesFile[]> {
  try {
    const files = await readFiles(client, app);
    return Array.isArray(files) ? files : [];
  } catch (error) {
    if (error instanceof Refusal || isRefusal(error)) return [];
    throw error;
  }
}
