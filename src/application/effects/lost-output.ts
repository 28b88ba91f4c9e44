// Asks one executor where a write has gone.
import { LABEL } from "../../api/names.ts";
import { lostPathIn } from "../../diagnosis/lost-output.ts";
import type { KubeClient } from "../../kube/client.ts";
import { readTail } from "../../kube/logs.ts";
import type { List, Pod } from "../../kube/model/objects.ts";
import { pathOf } from "../../kube/model/paths.ts";

const TAIL = { lines: 1000, characters: 2 ** 19 };

export interface Written {
  /** That of its latest write which stays in its pod. */
  lostPath?: string;
}

/** Undefined if the executor has gone, or its log cannot be read. */
export async function askExecutor(
  client: KubeClient,
  { metadata }: Pod,
  executorId: string,
): Promise<Written | undefined> {
  const labelSelector = `${LABEL.submissionId}=${metadata.labels?.[LABEL.submissionId]},${LABEL.executorId}=${executorId}`;
  try {
    const [pod] = (await client.get<List<Pod>>(pathOf("v1", "pods", metadata.namespace), { labelSelector })).items;
    const log = pod && (await readTail(client, pod, TAIL));
    return log
      ? {
          lostPath: log
            .split("\n")
            .map((line) => lostPathIn(line, pod))
            .findLast(Boolean),
        }
      : undefined;
  } catch {
    return undefined;
  }
}
