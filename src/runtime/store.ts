import type { KubeObject } from "../kube/model/objects.ts";
import { isSameJson } from "../text/json.ts";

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

/** The newest known version of each object. Only a list moves an object back in time, as a restore of etcd does. */
export class Store<T extends KubeObject> {
  readonly #objects = new Map<string, T>();
  readonly #groups = new Map<string, Map<string, T>>();
  readonly #options: StoreOptions<T>;
  /** What we have written since a list was asked for, which that list may lack. */
  #written: Set<T> | undefined;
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
  remember(object: T): boolean {
    // Otherwise the watch has been past it, and may since have reported it deleted.
    const isNews = isNewer(object.metadata.resourceVersion, this.#version) && this.#put(object);
    if (isNews) this.#written?.add(object);
    return isNews;
  }

  /** The same, and reports it as the watch would have. */
  report(object: T): void {
    if (this.remember(object)) this.#options.onChange(object, "changed");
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
    if (kind === "changed" ? this.#put(object) : this.#remove(object)) this.#options.onChange(object, kind);
  }

  /** Before the request for a list. */
  expectList(): void {
    this.#written = new Set();
  }

  /** Swaps in a whole list, in one step. It trusts no version from before: a restored etcd gives those out again. */
  replace(objects: T[], version: string): void {
    const isLater = (known: T | undefined): boolean =>
      known !== undefined && Boolean(this.#written?.has(known)) && isNewer(known.metadata.resourceVersion, version);
    const listed = new Map(objects.map((object) => [keyOf(object), object]));
    const gone = [...this.#objects.values()].filter(
      (known) => listed.get(keyOf(known))?.metadata.uid !== known.metadata.uid && !isLater(known),
    );
    const changed = objects.filter((object) => {
      const known = this.#objects.get(keyOf(object));
      return known === undefined || !(isLater(known) || isSameJson(known, object));
    });
    for (const object of gone) this.#delete(object);
    for (const object of changed) this.#set(object);
    this.#version = version;
    this.#written = undefined;
    for (const object of gone) this.#options.onChange(object, "deleted");
    for (const object of changed) this.#options.onChange(object, "changed");
  }

  #put(object: T): boolean {
    const known = this.#objects.get(keyOf(object));
    if (known && !isNewer(object.metadata.resourceVersion, known.metadata.resourceVersion)) return false;
    this.#set(object);
    return true;
  }

  #set(object: T): void {
    const key = keyOf(object);
    const known = this.#objects.get(key);
    const group = this.#options.groupOf?.(object);
    if (known && this.#options.groupOf?.(known) !== group) {
      this.#ungroup(known);
      this.#options.onChange(known, "deleted");
    }
    this.#objects.set(key, object);
    if (group !== undefined)
      this.#groups.set(group, (this.#groups.get(group) ?? new Map<string, T>()).set(key, object));
  }

  #remove(object: T): boolean {
    const known = this.#objects.get(keyOf(object));
    if (known === undefined || isNewer(known.metadata.resourceVersion, this.#version)) return false;
    this.#delete(known);
    return true;
  }

  #delete(known: T): void {
    this.#ungroup(known);
    this.#objects.delete(keyOf(known));
  }

  #ungroup(object: T): void {
    const group = this.#options.groupOf?.(object) ?? "";
    const members = this.#groups.get(group);
    members?.delete(keyOf(object));
    if (members?.size === 0) this.#groups.delete(group);
  }
}
