// What watches say of the namespaces in --namespaces, so that nobody needs to ask whether one is being deleted.
import { hasStatus, unless } from "../kube/errors.ts";
import type { ObjectMetadata } from "../kube/model/objects.ts";
import { pathOf } from "../kube/model/paths.ts";
import { isDeleting } from "../kube/model/pod-state.ts";
import { Store } from "../runtime/store.ts";
import { Watcher, type WatchSettings } from "../runtime/watcher.ts";
import { type NamespaceObject, trimNamespace } from "./selected-namespaces.ts";

// In releases before it, a watch on one namespace may report no change.
const FIRST_SOUND_MINOR = 31;
const WITHOUT_PERMISSION_MS = 5 * 60_000;
const SILENCE_MARGIN_MS = 10_000;

export interface ListedOptions extends WatchSettings {
  names: string[];
  onDeleting(name: string): void;
  onMissing(name: string): void;
}

export class ListedNamespaces {
  readonly #options: ListedOptions;
  readonly #store: Store<NamespaceObject>;
  readonly #all: Watcher<NamespaceObject>;
  /** Those that have a watch of their own, and of these the ones that it shows to be staying. */
  readonly #followed = new Set<string>();
  readonly #staying = new Set<string>();
  #signal: AbortSignal | undefined;
  #minor: Promise<number> | undefined;

  constructor(options: ListedOptions) {
    this.#options = options;
    const names = new Set(options.names);
    this.#store = new Store({
      onChange(namespace, kind) {
        const { name } = namespace.metadata;
        if (!names.has(name)) return;
        if (kind === "deleted") options.onMissing(name);
        else if (isDeleting(namespace)) options.onDeleting(name);
      },
    });
    this.#all = new Watcher({ ...options, store: this.#store, path: pathOf("v1", "namespaces"), trim: trimNamespace });
  }

  /** One watch for all of them, if we may. */
  async watch(signal: AbortSignal): Promise<void> {
    const { names } = this.#options;
    this.#signal = signal;
    if (names.length > 1) await unless([403], this.#all.list());
    if (!this.#all.hasListed) return;
    for (const name of names) if (this.isMissing(name)) this.#options.onMissing(name);
    void this.#all.run(signal);
  }

  isMissing(name: string): boolean {
    return this.#all.hasListed && this.#store.get(`/${name}`) === undefined;
  }

  /** A watch is up, and shows that it is not being deleted. */
  isStaying(name: string): boolean {
    const known = this.#all.isHealthy ? this.#store.get(`/${name}`) : undefined;
    return known ? !isDeleting(known) : this.#staying.has(name);
  }

  /** Gives it a watch of its own, until that fails. */
  follow(name: string): void {
    const signal = this.#signal;
    if (signal === undefined || this.#all.isHealthy || this.#followed.has(name)) return;
    this.#followed.add(name);
    this.#follow(name, signal).catch((error: unknown) => {
      this.#staying.delete(name);
      setTimeout(() => this.#followed.delete(name), hasStatus(error, 403, 404) ? WITHOUT_PERMISSION_MS : 0).unref();
    });
  }

  async #follow(name: string, signal: AbortSignal): Promise<void> {
    const { client, watchSeconds } = this.#options;
    this.#minor ??= client.get<{ minor: string }>("/version").then(({ minor }) => Number.parseInt(minor));
    this.#minor.catch(() => (this.#minor = undefined));
    if (!((await this.#minor) >= FIRST_SOUND_MINOR)) return;
    // Only under this path does a Role cover a watch on its own namespace. Version 0 begins with the present state.
    const path = `/api/v1/watch/namespaces/${encodeURIComponent(name)}`;
    const query = { watch: true, resourceVersion: 0, timeoutSeconds: watchSeconds };
    for (;;) {
      const startMs = performance.now();
      const silenceMs = watchSeconds * 1000 + SILENCE_MARGIN_MS;
      for await (const line of await client.lines({ method: "GET", path, query }, signal, silenceMs)) {
        const { type, object }: { type: string; object: { metadata: ObjectMetadata } } = JSON.parse(line);
        if ((type === "ADDED" || type === "MODIFIED") && !isDeleting(object)) this.#staying.add(name);
        else if (this.#staying.delete(name)) this.#options.onDeleting(name);
      }
      if (performance.now() - startMs < watchSeconds * 500) throw new Error("The watch has ended early");
    }
  }
}
