// Which runs a namespace has. A list makes etcd read all of its applications, so its schedules share one.
import { LABEL } from "../../api/names.ts";
import type { Application } from "../../api/application.ts";
import type { KubeClient } from "../../kube/client.ts";
import { LIST_OF_METADATA } from "../../kube/list.ts";
import { applicationPath } from "../../kube/model/paths.ts";
import { LIST_SERVES_MS } from "../decide/confirm.ts";

/** By the name of a schedule, and then of a run. */
type Versions = Map<string, Map<string, string>>;

interface RunList {
  askedMs: number;
  versions: Promise<Versions>;
}

async function listRuns(client: KubeClient, namespace: string): Promise<Versions> {
  const versions: Versions = new Map();
  const query = { labelSelector: LABEL.scheduleName };
  for await (const page of client.pages<Application>(applicationPath(namespace), query, LIST_OF_METADATA)) {
    for (const { name, labels, resourceVersion } of page.items.map(({ metadata }) => metadata)) {
      const schedule = labels?.[LABEL.scheduleName] ?? "";
      versions.set(schedule, (versions.get(schedule) ?? new Map<string, string>()).set(name, resourceVersion));
    }
  }
  return versions;
}

export class RunLists {
  readonly #client: KubeClient;
  readonly #latest = new Map<string, RunList>();

  constructor(client: KubeClient) {
    this.#client = client;
  }

  /** One that was asked for at this time, or later. */
  since(namespace: string, sinceMs: number): RunList {
    const latest = this.#latest.get(namespace);
    if (latest && latest.askedMs >= sinceMs) return latest;
    const list = { askedMs: Date.now(), versions: listRuns(this.#client, namespace) };
    const forget = (): void => {
      if (this.#latest.get(namespace) === list) this.#latest.delete(namespace);
    };
    list.versions.then(() => setTimeout(forget, LIST_SERVES_MS).unref(), forget);
    this.#latest.set(namespace, list);
    return list;
  }
}
