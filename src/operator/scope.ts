import { setMaxListeners } from "node:events";
import { type Application, stateOf } from "../api/application.ts";
import type { Connect } from "../api/connect-schema.ts";
import { withoutDefaultStatus } from "../api/default-status.ts";
import { LABEL } from "../api/names.ts";
import { APPLICATION, CONNECT, POD, type Resource, SCHEDULE } from "../api/resources.ts";
import type { Schedule } from "../api/schedule-schema.ts";
import { attemptsWithoutId } from "../application/effects/find-app-ids.ts";
import type { ApplicationRecord } from "../application/effects/ports.ts";
import { trimApplication, trimMetadata, trimPod } from "../application/view/trim.ts";
import { serverName } from "../connect/decide/services.ts";
import { type Found, trimFound } from "../exposure/decide/found.ts";
import { NETWORK_POLICY, type OtherPolicy, trimPolicy } from "../exposure/decide/network-policy.ts";
import { hasJustStarted } from "../exposure/decide/plan.ts";
import { isServer } from "../exposure/decide/server.ts";
import { unless } from "../kube/errors.ts";
import type { KubeObject, Pod } from "../kube/model/objects.ts";
import { resourcePath } from "../kube/model/paths.ts";
import { isDriver } from "../kube/model/pod-state.ts";
import { Records } from "../runtime/records.ts";
import { keyOf, Store } from "../runtime/store.ts";
import { type Feed, Watcher, type WatcherOptions, type WatchSettings } from "../runtime/watcher.ts";
import type { ScheduleRecord } from "../schedule/effects/reconcile.ts";
import { fieldsOf, isSameJson } from "../text/json.ts";

const MAX_DEPARTED = 1000;

/** Each has a queue and a `reconcile` of its own. */
export type Concern = "application" | "schedule" | "connect" | "exposure" | "namespace" | "measurement" | "appId";

export interface ScopeOptions extends WatchSettings {
  /** Undefined for all namespaces. */
  namespace: string | undefined;
  /** The kinds of object that expose drivers. */
  exposingResources: Resource[];
  /** Joins the one watch on that kind, for an operator that serves several namespaces. */
  share?<T extends KubeObject>(resource: Resource, options: WatcherOptions<T>): Feed;
  enqueue(concern: Concern, key: string): void;
  /** False on a standby, where nothing would ever take keys and departed executors in. */
  isWorking(): boolean;
  /** With the API server's words when it begins to refuse us the namespace, and without when it has stopped. */
  onAccess(refusal: string | undefined): void;
}

/** The key of the object that a label names. */
function keyIn(
  { metadata }: { metadata: { namespace: string; labels?: Record<string, string> } },
  label: string,
): string | undefined {
  const name = metadata.labels?.[label];
  return name && `${metadata.namespace}/${name}`;
}

/** The watches and caches of one namespace, or of all. */
export class Scope {
  /** Grouped by the key of their schedule. */
  readonly applications: Store<Application>;
  readonly pods: Store<Pod>;
  readonly schedules: Store<Schedule>;
  readonly connects: Store<Connect>;
  /** The NetworkPolicies that are not ours, grouped by their namespace. */
  readonly otherPolicies = new Store<OtherPolicy>({
    groupOf: ({ metadata }) => metadata.namespace,
    onChange: ({ metadata }) => this.#onOtherPolicy(metadata.namespace),
  });
  readonly records = new Records<ApplicationRecord>();
  readonly scheduleRecords = new Records<ScheduleRecord>();
  readonly #options: ScopeOptions;
  readonly #exposing: Store<Found>[] = [];
  readonly #watchers: Feed[];
  /** Jobs run even where these fail. */
  readonly #optionalWatchers: Feed[];
  readonly #stop = new AbortController();
  #isRefused = false;

  constructor(options: ScopeOptions) {
    // A standby's queues would keep the key of everything that it has ever seen.
    this.#options = { ...options, enqueue: (concern, key) => options.isWorking() && options.enqueue(concern, key) };
    this.applications = new Store({
      groupOf: (app) => keyIn(app, LABEL.scheduleName),
      onChange: (app) => this.#onApplication(app),
    });
    this.pods = new Store({
      groupOf: (pod) => keyIn(pod, LABEL.appName),
      onChange: (pod, kind) => this.#onPod(pod, kind),
    });
    this.schedules = new Store({ onChange: (schedule) => this.#onSchedule(schedule) });
    this.connects = new Store({ onChange: (connect) => this.#onConnect(keyOf(connect)) });
    const trim = <T extends Schedule | Connect>(object: T): T => ({
      ...withoutDefaultStatus(object),
      metadata: trimMetadata(object.metadata),
    });
    const labelSelector = `${LABEL.launchedByOperator}=true,${LABEL.appName}`;
    this.#watchers = [
      this.#feed(APPLICATION, { store: this.applications, trim: (app) => this.#trimApplication(app) }),
      this.#feed(POD, { store: this.pods, trim: (pod) => trimPod(pod, this.pods.get(keyOf(pod))), labelSelector }),
      this.#feed(SCHEDULE, { store: this.schedules, trim }),
      this.#feed(CONNECT, { store: this.connects, trim }),
    ];
    this.#optionalWatchers = options.exposingResources.map((resource) => {
      const groupOf = (found: Found): string | undefined => keyIn(found, LABEL.exposes);
      const store = new Store<Found>({ groupOf, onChange: (found) => this.#onExposing(groupOf(found)) });
      this.#exposing.push(store);
      const trimOne = (found: Found): Found => trimFound(resource, found);
      return this.#feed(resource, { store, trim: trimOne, labelSelector: LABEL.exposes });
    });
    const others = { store: this.otherPolicies, trim: trimPolicy, labelSelector: `!${LABEL.createdByOperator}` };
    this.#optionalWatchers.push(this.#feed(NETWORK_POLICY, others));
  }

  /** Until the caches have been filled, a pass would take what it lacks for absent. */
  get isFilled(): boolean {
    return this.#watchers.every((watcher) => watcher.hasListed);
  }

  get isHealthy(): boolean {
    return this.#watchers.every((watcher) => watcher.isHealthy);
  }

  /** The namespace, or our Role in it, does not exist. Its caches are stale until the watches get through again. */
  get isRefused(): boolean {
    return this.#isRefused;
  }

  /** By the key of their application. */
  readonly exposing = (key: string): Found[] => this.#exposing.flatMap((store) => store.group(key));

  /** Fails with the API server, unless that only refuses us this one namespace. `run` without it keeps trying instead. */
  async fill(): Promise<void> {
    const optional = Promise.allSettled(this.#optionalWatchers.map((watcher) => watcher.list()));
    const tolerated = this.#options.namespace === undefined ? [] : [403];
    await Promise.all([...this.#watchers.map((watcher) => unless(tolerated, watcher.list())), optional]);
    this.#checkAccess();
  }

  run(signal: AbortSignal): void {
    setMaxListeners(0, this.#stop.signal);
    signal.addEventListener("abort", () => this.stop(), { signal: this.#stop.signal });
    for (const watcher of [...this.#watchers, ...this.#optionalWatchers]) void watcher.run(this.#stop.signal);
  }

  /** For when work begins. What has finished goes last, so that thousands of those hold up no job. */
  enqueueAll(): void {
    for (const app of this.applications.values())
      if (stateOf(app) !== "COMPLETED" && stateOf(app) !== "FAILED") this.#onApplication(app);
    for (const store of [this.applications, this.pods, this.schedules, this.connects, ...this.#exposing])
      store.replay();
  }

  stop(): void {
    this.#stop.abort();
  }

  /** Also for what we wrote ourselves, which the watch does not report again. */
  tellDependents(app: Application): void {
    const [key, schedule, connect] = [keyOf(app), keyIn(app, LABEL.scheduleName), keyIn(app, LABEL.connectName)];
    const [state, record] = [stateOf(app), this.records.get(key)];
    const mayWantObjects =
      state === "RUNNING" ||
      isServer(app) ||
      hasJustStarted(app, this.pods.group(key)) ||
      (state === "SUBMITTED" && fieldsOf(app.spec)["driverPodDisruptionBudget"]);
    if (mayWantObjects || record.exposureFailures || this.exposing(key).length > 0)
      this.#options.enqueue("exposure", key);
    if (record.foundAppIds || attemptsWithoutId(app).length > 0) this.#options.enqueue("appId", key);
    if (schedule) this.#options.enqueue("schedule", schedule);
    if (connect) this.#options.enqueue("connect", connect);
  }

  #feed<T extends KubeObject>(
    resource: Resource,
    what: Pick<WatcherOptions<T>, "store" | "trim" | "labelSelector">,
  ): Feed {
    const options: WatcherOptions<T> = {
      ...this.#options,
      ...what,
      path: resourcePath(resource, this.#options.namespace),
      onOpen: () => this.#checkAccess(),
      onError: (path, error, isNews) => {
        this.#checkAccess();
        if (!this.#isRefused) this.#options.onError(path, error, isNews);
      },
    };
    return this.#options.share?.(resource, options) ?? new Watcher(options);
  }

  /** An unchanged spec stays the same object, which is how a pass knows that its `SpecFacts` still hold. */
  #trimApplication(app: Application): Application {
    const known = this.applications.get(keyOf(app));
    const isSame = known?.metadata.uid === app.metadata.uid && isSameJson(known.spec, app.spec);
    return trimApplication(isSame ? { ...app, spec: known.spec } : app);
  }

  #checkAccess(): void {
    const refusal = this.#watchers.find((watcher) => watcher.refusal)?.refusal;
    const isRefused = refusal !== undefined && this.#options.namespace !== undefined;
    if (isRefused !== this.#isRefused) this.#options.onAccess(refusal?.message);
    this.#isRefused = isRefused;
  }

  #onApplication(app: Application): void {
    if (app.status === undefined && this.#options.isWorking())
      this.records.update(keyOf(app), { arrivedMs: Date.now() });
    this.#options.enqueue("application", keyOf(app));
    this.tellDependents(app);
  }

  #onSchedule(schedule: Schedule): void {
    const key = keyOf(schedule);
    this.#options.enqueue("schedule", key);
    if (schedule.status?.sizing ?? this.scheduleRecords.get(key).measured) this.#options.enqueue("measurement", key);
  }

  #onConnect(key: string): void {
    this.#options.enqueue("connect", key);
    this.#options.enqueue("exposure", serverName(key));
  }

  /** Wakes the servers of that namespace, which are the applications that have a policy of ours. */
  #onOtherPolicy(namespace: string): void {
    const ours = this.#exposing[this.#options.exposingResources.indexOf(NETWORK_POLICY)];
    for (const found of ours?.values() ?? []) {
      const key = found.metadata.namespace === namespace && keyIn(found, LABEL.exposes);
      if (key) this.#options.enqueue("exposure", key);
    }
  }

  #onExposing(key: string | undefined): void {
    if (key === undefined) return;
    this.#options.enqueue("exposure", key);
    const app = this.applications.get(key);
    if (app) this.#onApplication(app);
  }

  #onPod(pod: Pod, kind: "changed" | "deleted"): void {
    const key = keyIn(pod, LABEL.appName);
    if (key === undefined) return;
    // Spark deletes a failed executor at once, often before a pass has seen why it failed.
    if (kind === "deleted" && !isDriver(pod) && this.#options.isWorking()) {
      const { departed = [] } = this.records.get(key);
      this.records.update(key, { departed: [...departed.slice(-MAX_DEPARTED), pod] });
    }
    this.#options.enqueue("application", key);
    const app = isDriver(pod) ? this.applications.get(key) : undefined;
    if (app && hasJustStarted(app, [pod])) this.#options.enqueue("exposure", key);
    const connect = app && keyIn(app, LABEL.connectName);
    if (connect) this.#options.enqueue("connect", connect);
  }
}
