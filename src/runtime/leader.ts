// Leader election on a Lease, compatible with client-go's. It compares no clocks of different machines.
import { setTimeout as delay } from "node:timers/promises";
import type { V1Lease } from "@kubernetes/client-node";
import type { KubeClient } from "../kube/client.ts";
import { hasStatus, SetupError, unless } from "../kube/errors.ts";
import type { With } from "../kube/model/objects.ts";
import { pathOf } from "../kube/model/paths.ts";

type Lease = With<V1Lease, "metadata">;

export interface ElectionSettings {
  namespace: string;
  name: string;
  identity: string;
  /** How long others wait after the last renewal that they saw. */
  leaseMs: number;
  /** How long we lead after sending a renewal. The rest of the lease is for our last requests to land. */
  renewDeadlineMs: number;
  retryMs: number;
}

const API_VERSION = "coordination.k8s.io/v1";

// A standby counts from the look that showed it the last renewal, so this is how late it can be.
const MAX_STANDBY_PAUSE_MS = 1000;

/** Shorter than a leader's, so that a lease that was handed back is taken at once. It ends when the lease does. */
export function standbyPauseMs(retryMs: number, expiresInMs: number): number {
  return Math.min(retryMs / 4, MAX_STANDBY_PAUSE_MS, expiresInMs > 0 ? Math.ceil(expiresInMs) : Infinity);
}

// The API server insists on six digits.
function microTime(): string {
  return new Date().toISOString().replace("Z", "000Z");
}

export class LeaderElection {
  readonly #client: KubeClient;
  readonly #settings: ElectionSettings;
  readonly #onError: (error: unknown) => void;
  #seen: { lease: Lease; atMs: number } | undefined;
  #leadsUntilMs = 0;

  constructor(client: KubeClient, settings: ElectionSettings, onError: (error: unknown) => void) {
    this.#client = client;
    this.#settings = settings;
    this.#onError = onError;
  }

  /** Asked before every write, so that a process that was frozen does not write as if it still led. */
  get isLeader(): boolean {
    return performance.now() < this.#leadsUntilMs;
  }

  /** Returns when we lead, or at the signal. */
  async acquire(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await this.#try();
      if (this.isLeader) return;
      await this.#pause(standbyPauseMs(this.#settings.retryMs, this.#expiresAtMs - performance.now()), signal);
    }
  }

  /** Renews the lease. Returns when it is lost, or at the signal. */
  async hold(signal: AbortSignal): Promise<void> {
    const { retryMs } = this.#settings;
    let isRenewed = true;
    while (this.isLeader && !signal.aborted) {
      await this.#pause(Math.min(isRenewed ? retryMs : retryMs / 4, this.#remainingMs), signal);
      if (!this.isLeader || signal.aborted) return;
      // A request's limit does not cover the program that logs us in.
      isRenewed = await Promise.race([this.#try(), delay(this.#remainingMs, false, { ref: false })]);
    }
  }

  async release(): Promise<void> {
    const lease = this.#seen?.lease;
    if (!this.isLeader || lease === undefined) return;
    this.#leadsUntilMs = 0;
    await this.#write({ ...lease, spec: { ...lease.spec, holderIdentity: "" } }, this.#settings.retryMs).catch(
      this.#onError,
    );
  }

  get #remainingMs(): number {
    return this.#leadsUntilMs - performance.now();
  }

  /** When the lease that we saw last runs out. */
  get #expiresAtMs(): number {
    return (this.#seen?.atMs ?? 0) + (this.#seen?.lease.spec?.leaseDurationSeconds ?? 0) * 1000;
  }

  /** As in client-go, a request that hangs leaves time for another. */
  get #requestLimitMs(): number {
    return Math.ceil(Math.min(this.#settings.renewDeadlineMs / 2, this.isLeader ? this.#remainingMs : Infinity));
  }

  #pause(ms: number, signal: AbortSignal): Promise<void> {
    return delay(Math.max(ms, 0), undefined, { signal }).catch(() => {});
  }

  /** Whether every request was answered. */
  async #try(): Promise<boolean> {
    const { namespace, name } = this.#settings;
    try {
      await this.#claim();
      return true;
    } catch (error) {
      if (hasStatus(error, 403, 404) && !this.isLeader) {
        const need = `get, create and update on leases.coordination.k8s.io in namespace ${namespace}`;
        throw new SetupError(`Cannot use the Lease ${name}; leader election needs ${need}: ${error.message}`);
      }
      if (!hasStatus(error, 409)) this.#onError(error);
      return false;
    }
  }

  async #claim(): Promise<void> {
    const { namespace, name, identity, leaseMs, renewDeadlineMs } = this.#settings;
    const timeoutMs = this.#requestLimitMs;
    const path = pathOf(API_VERSION, "leases", namespace, name);
    const lease = await unless([404], this.#client.json<Lease>({ method: "GET", path, timeoutMs, retries: 0 }));
    if (lease && lease.metadata.resourceVersion !== this.#seen?.lease.metadata.resourceVersion) {
      this.#seen = { lease, atMs: performance.now() };
    }
    // A Lease that was deleted may still have a holder who believes in it.
    const { holderIdentity, acquireTime, leaseTransitions = -1 } = this.#seen?.lease.spec ?? {};
    const isOurs = holderIdentity === identity;
    if (holderIdentity && !isOurs) {
      this.#leadsUntilMs = 0;
      if (performance.now() < this.#expiresAtMs) return;
    }

    const now = microTime();
    const spec = {
      holderIdentity: identity,
      leaseDurationSeconds: Math.ceil(leaseMs / 1000),
      renewTime: now,
      acquireTime: isOurs ? acquireTime : now,
      leaseTransitions: leaseTransitions + (isOurs ? 0 : 1),
    };
    const sentMs = performance.now();
    await this.#write({ metadata: lease?.metadata ?? { name }, spec }, this.#requestLimitMs);
    this.#leadsUntilMs = sentMs + renewDeadlineMs;
  }

  async #write(lease: Lease, timeoutMs: number): Promise<void> {
    const exists = lease.metadata.resourceVersion !== undefined;
    const written = await this.#client.json<Lease>({
      method: exists ? "PUT" : "POST",
      path: pathOf(API_VERSION, "leases", this.#settings.namespace, exists ? lease.metadata.name : undefined),
      body: { apiVersion: API_VERSION, kind: "Lease", ...lease },
      timeoutMs,
      retries: 0,
    });
    this.#seen = { lease: written, atMs: performance.now() };
  }
}
