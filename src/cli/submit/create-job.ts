// Creates an application with its ConfigMaps and Secrets: all of them, or none.
import type { Application } from "../../api/application.ts";
import { withoutDefaultStatus } from "../../api/default-status.ts";
import { API_VERSION, KIND } from "../../api/names.ts";
import { unless } from "../../kube/errors.ts";
import { pathOf, pluralOf } from "../../kube/model/paths.ts";
import type { Plan } from "../../submit/plan.ts";
import type { Cluster } from "../common/cluster.ts";
import { say } from "../common/terminal.ts";
import { INTERRUPTED, STOP_SIGNALS } from "./follow-job.ts";

interface Manifest {
  apiVersion: string;
  kind: string;
  metadata: { name: string; ownerReferences?: object[] };
}

class Creation {
  readonly #cluster: Cluster;
  /** By its path, each object that was asked for: a request may take effect, and its answer be lost. */
  readonly #asked = new Map<string, string>();
  isInterrupted = false;

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
  }

  /** A request that is under way must end first, or its object might come after the deletion. */
  interrupt(): void {
    if (this.isInterrupted) {
      this.#tellOf([...this.#asked.keys()]);
      process.exit(INTERRUPTED);
    }
    this.isInterrupted = true;
    say("Withdrawing the job; Ctrl-C again does not wait for that");
  }

  /**
   * The operator reads ConfigMaps, so they come before the application. A pod waits for a Secret, so those come last,
   * and have their owner from the start, however this process ends.
   */
  async run({ application, attachments }: Plan): Promise<Application> {
    const { client } = this.#cluster;
    const configMaps = attachments.filter(({ kind }) => kind === "ConfigMap");
    const secrets = attachments.filter(({ kind }) => kind === "Secret");
    for (const object of attachments.length > 0 ? [application, ...secrets] : [])
      await client.create(this.#collectionOf(object), object, { dryRun: "All" });
    for (const configMap of configMaps) await this.#create(configMap);
    const app =
      (await this.#create<Application>(application)) ?? (await client.get<Application>(this.#pathOf(application)));

    const ownerReferences = [{ apiVersion: API_VERSION, kind: KIND, name: app.metadata.name, uid: app.metadata.uid }];
    const results = await Promise.allSettled([
      ...secrets.map((secret) => this.#create({ ...secret, metadata: { ...secret.metadata, ownerReferences } })),
      ...configMaps.map((configMap) => client.patch(this.#pathOf(configMap), { metadata: { ownerReferences } })),
    ]);
    for (const result of results) if (result.status === "rejected") throw result.reason;
    this.#stopIfInterrupted();
    return withoutDefaultStatus(app);
  }

  async undo(): Promise<void> {
    const paths = [...this.#asked.keys()];
    const results = await Promise.allSettled(paths.map((path) => unless([404], this.#cluster.client.delete(path))));
    this.#tellOf(paths.filter((_, index) => results[index]?.status === "rejected"));
  }

  #create<T>(object: Manifest): Promise<T | undefined> {
    this.#stopIfInterrupted();
    this.#asked.set(this.#pathOf(object), `${object.kind.toLowerCase()}/${object.metadata.name}`);
    // The name is random, so one that exists is ours, from a request whose answer was lost.
    return unless([409], this.#cluster.client.create<T>(this.#collectionOf(object), object));
  }

  #stopIfInterrupted(): void {
    if (this.isInterrupted) throw new Error("interrupted");
  }

  #collectionOf({ apiVersion, kind }: Manifest): string {
    return pathOf(apiVersion, pluralOf(kind), this.#cluster.namespace);
  }

  #pathOf(object: Manifest): string {
    return `${this.#collectionOf(object)}/${object.metadata.name}`;
  }

  #tellOf(left: string[]): void {
    const names = left.map((path) => this.#asked.get(path)).join(" ");
    if (names)
      say(`To remove what may be left: kubectl delete --ignore-not-found -n ${this.#cluster.namespace} ${names}`);
  }
}

/** Undefined if the user has interrupted it. */
export async function createJob(cluster: Cluster, plan: Plan): Promise<Application | undefined> {
  const creation = new Creation(cluster);
  const interrupt = (): void => creation.interrupt();
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  try {
    return await creation.run(plan);
  } catch (error) {
    await creation.undo();
    if (creation.isInterrupted) return undefined;
    throw error;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}
