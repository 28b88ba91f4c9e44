// One watch on all namespaces feeds the store of each that has joined. Where it is forbidden, each watches for itself.
import { setTimeout as delay } from "node:timers/promises";
import { hasStatus } from "../kube/errors.ts";
import type { KubeObject } from "../kube/model/objects.ts";
import { Turns } from "../kube/turns.ts";
import { jittered } from "./jitter.ts";
import { isNewer } from "./store.ts";
import { type Feed, type Sink, Watcher, type WatcherOptions, type WatchSettings } from "./watcher.ts";

const LISTS_AT_ONCE = 4;
const LIST_RETRY_MS = 2000;
// An API server that has just started refuses all until it has read the roles.
const REFUSAL_GRACE_MS = 30_000;

interface Member<T extends KubeObject> {
  options: WatcherOptions<T>;
  own: Watcher<T>;
  /** From when it runs. */
  signal?: AbortSignal;
  isFilled: boolean;
  /** While its own namespace is being listed: what the watch has reported since, and whether that has a gap. */
  backlog?: { events: ["changed" | "deleted", T][]; hasGap: boolean };
}

export interface SharedWatchOptions extends WatchSettings {
  path: string;
  labelSelector?: string;
  signal: AbortSignal;
}

export class SharedWatch<T extends KubeObject> implements Sink<T> {
  version = "0";
  readonly #options: SharedWatchOptions;
  readonly #watcher: Watcher<T>;
  readonly #members = new Map<string, Member<T>>();
  readonly #turns = new Turns(LISTS_AT_ONCE);
  readonly #stop = new AbortController();
  /** Those that had joined when the list under way began. */
  #expected = new Set<Member<T>>();
  #filling: Promise<void> | undefined;
  #running: Promise<void> | undefined;
  #giveUpAtMs: number | undefined = 0;
  #isForbidden = false;

  constructor(options: SharedWatchOptions) {
    this.#options = options;
    this.#watcher = new Watcher({
      ...options,
      store: this,
      trim: (object) => this.#members.get(object.metadata.namespace)?.options.trim(object) ?? bare(object),
      onOpen: () => (this.#giveUpAtMs = undefined),
      onError: (path, error, isNews) => {
        if (hasStatus(error, 403) && performance.now() >= (this.#giveUpAtMs ??= performance.now() + REFUSAL_GRACE_MS))
          this.#giveUp();
        else options.onError(path, error, isNews);
      },
    });
    options.signal.addEventListener("abort", () => this.#stop.abort());
  }

  /** `options` are those of a watcher for that namespace alone. It leaves at the signal of its `run`. */
  join(namespace: string, options: WatcherOptions<T>): Feed {
    const member: Member<T> = { options, own: new Watcher(options), isFilled: false };
    this.#members.set(namespace, member);
    const isForbidden = (): boolean => this.#isForbidden;
    const shared = this.#watcher;
    return {
      get hasListed() {
        return member.isFilled || (isForbidden() && member.own.hasListed);
      },
      get isHealthy() {
        return isForbidden() ? member.own.isHealthy : member.isFilled && shared.isHealthy;
      },
      get refusal() {
        return isForbidden() ? member.own.refusal : undefined;
      },
      list: () => this.#fill(member),
      run: (signal) => this.#run(namespace, member, signal),
    };
  }

  expectList(): void {
    this.#expected = new Set([...this.#members.values()].filter(({ backlog }) => backlog === undefined));
    for (const { options } of this.#expected) options.store.expectList();
  }

  replace(objects: T[], version: string): void {
    this.version = version;
    const listed = new Map([...this.#members.keys()].map((namespace): [string, T[]] => [namespace, []]));
    for (const object of objects) listed.get(object.metadata.namespace)?.push(object);
    for (const [namespace, member] of this.#members) {
      if (member.backlog) member.backlog.hasGap = true;
      else if (this.#expected.has(member)) {
        member.isFilled = true;
        member.options.store.replace(listed.get(namespace) ?? [], version);
      } else void this.#catchUp(member);
    }
    this.#expected.clear();
  }

  advance(version: string): void {
    this.version = version;
  }

  onEvent(kind: "changed" | "deleted", object: T): void {
    this.version = object.metadata.resourceVersion;
    const member = this.#members.get(object.metadata.namespace);
    if (member?.backlog) member.backlog.events.push([kind, object]);
    else if (member?.isFilled) deliver(member, kind, object);
  }

  async #fill(member: Member<T>): Promise<void> {
    await (this.#filling ??= this.#watcher.list().catch((error: unknown) => {
      if (!hasStatus(error, 403)) throw error;
      this.#giveUp();
    }));
    if (this.#isForbidden) await member.own.list();
  }

  async #run(namespace: string, member: Member<T>, signal: AbortSignal): Promise<void> {
    member.signal = signal;
    signal.addEventListener("abort", () => this.#members.get(namespace) === member && this.#members.delete(namespace));
    if (this.#isForbidden) return member.own.run(signal);
    if (this.#watcher.hasListed && !member.isFilled && !member.backlog) void this.#catchUp(member);
    // Deferred, so that all who join together are in the first list.
    return (this.#running ??= Promise.resolve().then(() => this.#watcher.run(this.#stop.signal)));
  }

  /** Lists the namespace of one that has joined late, and goes on from there with the shared watch. */
  async #catchUp(member: Member<T>): Promise<void> {
    const backlog: Member<T>["backlog"] = { events: [], hasGap: true };
    member.backlog = backlog;
    while (backlog.hasGap && !member.signal?.aborted && !this.#stop.signal.aborted) {
      const endTurn = await this.#turns.take();
      Object.assign(backlog, { events: [], hasGap: false });
      try {
        await member.own.list().finally(endTurn);
      } catch (error) {
        backlog.hasGap = true;
        this.#options.onError(member.options.path, error, false);
        await delay(jittered(LIST_RETRY_MS));
      }
    }
    member.backlog = undefined;
    if (backlog.hasGap || this.#isForbidden) return;
    member.isFilled = true;
    for (const [kind, object] of backlog.events) deliver(member, kind, object);
  }

  #giveUp(): void {
    this.#isForbidden = true;
    this.#stop.abort();
    for (const { own, signal } of this.#members.values()) if (signal) void own.run(signal);
  }
}

/** The watch may be behind the member's own list. */
function deliver<T extends KubeObject>(
  { options: { store } }: Member<T>,
  kind: "changed" | "deleted",
  object: T,
): void {
  if (isNewer(object.metadata.resourceVersion, store.version)) store.onEvent(kind, object);
}

/** For an object that no store will take. */
function bare<T extends KubeObject>({ metadata: { name, namespace, uid, resourceVersion } }: T): T {
  return { metadata: { name, namespace, uid, resourceVersion } } as T;
}
