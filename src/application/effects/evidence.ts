// Reads what a diagnosis needs. A verdict never waits for these: what cannot be read is simply not there.
import type { Application } from "../../api/application.ts";
import type { JobSecrets } from "../../diagnosis/quote.ts";
import { findSecrets } from "../../diagnosis/secret-references.ts";
import { parseSpec } from "../../input/parse.ts";
import type { KubeClient } from "../../kube/client.ts";
import { unless } from "../../kube/errors.ts";
import { readTail } from "../../kube/logs.ts";
import type { List, Pod, PodEvent } from "../../kube/model/objects.ts";
import { pathOf } from "../../kube/model/paths.ts";
import type { Ports } from "./ports.ts";
import { readFiles } from "./properties-files.ts";

// A pass holds one, so the number of workers bounds their sum.
export const LOG_TAIL = { lines: 5000, characters: 2 * 2 ** 20 };
const READ = { method: "GET", timeoutMs: 10_000 } as const;

/** Unlike the rest, these can change a verdict, so only a lack of permission counts as "none". */
export async function readEvents(client: KubeClient, { metadata }: Pod): Promise<PodEvent[]> {
  const query = { fieldSelector: `involvedObject.uid=${metadata.uid}`, limit: 100 };
  return (
    (await unless([403], client.get<List<PodEvent>>(pathOf("v1", "events", metadata.namespace), query)))?.items ?? []
  );
}

export async function readLog({ client, log }: Ports, pod: Pod): Promise<string> {
  try {
    return await readTail(client, pod, LOG_TAIL);
  } catch (error) {
    log.debug({ err: error, pod: pod.metadata.name }, "could not read the log");
    return "";
  }
}

export async function readSecrets({ client, settings }: Ports, app: Application): Promise<JobSecrets> {
  const spec = parseSpec(app.spec);
  if (!spec.ok) return { values: [], areAllKnown: false };
  let found = findSecrets(spec.value);
  try {
    const files = await readFiles(client, app);
    if (!Array.isArray(files)) return { values: [...found.values], areAllKnown: false };
    const lines = [...settings.defaultProperties, ...files].flatMap((file) => file.lines);
    const properties = lines.map(({ key, value }): [string, string] => [key, value]);
    found = findSecrets(spec.value, properties);
    const addValues = async (name: string): Promise<void> => {
      const path = pathOf("v1", "secrets", app.metadata.namespace, name);
      const { data = {} } = await client.json<{ data?: Record<string, string> }>({ ...READ, path });
      for (const encoded of Object.values(data)) found.values.add(Buffer.from(encoded, "base64").toString());
    };
    for (const name of found.names) await addValues(name);
    // A namespace whose jobs all opt out need not have the event log's Secret.
    for (const name of findSecrets({}, Object.entries(settings.platform?.eventLogConf ?? {})).names)
      await unless([404], addValues(name));
    return { values: [...found.values], areAllKnown: true };
  } catch {
    return { values: [...found.values], areAllKnown: false };
  }
}
