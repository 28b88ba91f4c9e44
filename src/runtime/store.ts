import type { KubeObject } from "../kube/model/objects.ts";

/** Resource versions of one resource are decimal numbers of any length. */
export function isNewer(version: string, than: string): boolean {
  return version.length === than.length ? version > than : version.length > than.length;
}

export function keyOf({ metadata }: KubeObject): string {
  return `${metadata.namespace}/${metadata.name}`;
}

export interface StoreOptions<T> {
  /** The key under which `group` finds an object. */
  groupOf?(object: T): string | undefined;
  /** For what the watch reports, not for what we wrote ourselves. */
  onChange(object: T, kind: "changed" | "deleted"): void;
}

/** The newest known version of each object. No source, however late, moves an object back in time. */
export class Store<T extends KubeObject> {
  readonly #objects = new Map<string, T>();
  readonly #groups = new Map<string, Map<string, T>>();
  readonly #options: StoreOptions<T>;
  #version = "0";

  constructor(options: StoreOptions<T>) {
    this.#options = options;
  }

  /** How far the watch has come. */
  get version(): string {
    return this.#version;
  }

  get(key: string): T | undefined {
    return this.#objects.get(key);
  }

  group(key: string): T[] {
    return [...(this.#groups.get(key)?.values() ?? [])];
  }

  values(): Iterable<T> {
    return this.#objects.values();
  }

  /** Takes in the answer to a request of ours, so that the next pass does not act on what was there before. */
  remember(object: T): void {
    // Otherwise the watch has been past it, and may since have reported it deleted.
    if (isNewer(object.metadata.resourceVersion, this.#version)) this.#put(object);
  }

  /** Reports every object as changed. */
  replay(): void {
    for (const object of this.#objects.values()) this.#options.onChange(object, "changed");
  }

  advance(version: string): void {
    this.#version = version;
  }

  onEvent(kind: "changed" | "deleted", object: T): void {
    this.#version = object.metadata.resourceVersion;
    if (kind === "changed" ? this.#put(object) : this.#remove(object, this.#version))
      this.#options.onChange(object, kind);
  }

  /** Swaps in a whole list, in one step. */
  replace(objects: T[], version: string): void {
    // A list from before what we have seen comes from a restored etcd, and our versions mean nothing there.
    if (isNewer(this.#version, version)) this.#forgetAll();
    const listed = new Map(objects.map((object) => [keyOf(object), object]));
    const gone = [...this.#objects.values()].filter(
      (object) => listed.get(keyOf(object))?.metadata.uid !== object.metadata.uid && this.#remove(object, version),
    );
    const changed = objects.filter((object) => this.#put(object));
    this.#version = version;
    for (const object of gone) this.#options.onChange(object, "deleted");
    for (const object of changed) this.#options.onChange(object, "changed");
  }

  #forgetAll(): void {
    const forgotten = [...this.#objects.values()];
    this.#objects.clear();
    this.#groups.clear();
    for (const object of forgotten) this.#options.onChange(object, "deleted");
  }

  #put(object: T): boolean {
    const key = keyOf(object);
    const known = this.#objects.get(key);
    if (known && !isNewer(object.metadata.resourceVersion, known.metadata.resourceVersion)) return false;
    const group = this.#options.groupOf?.(object);
    if (known && this.#options.groupOf?.(known) !== group) {
      this.#ungroup(known);
      this.#options.onChange(known, "deleted");
    }
    this.#objects.set(key, object);
    if (group !== undefined)
      this.#groups.set(group, (this.#groups.get(group) ?? new Map<string, T>()).set(key, object));
    return true;
  }

  #remove(object: T, asOf: string): boolean {
    const known = this.#objects.get(keyOf(object));
    if (known === undefined || isNewer(known.metadata.resourceVersion, asOf)) return false;
    this.#ungroup(known);
    return this.#objects.delete(keyOf(object));
  }

  #ungroup(object: T): void {
    const group = this.#options.groupOf?.(object) ?? "";
    const members = this.#groups.get(group);
    members?.delete(keyOf(object));
    if (members?.size === 0) this.#groups.delete(group);
  }
}
