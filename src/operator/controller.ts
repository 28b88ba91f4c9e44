// Wires the watched namespaces and the queues to each `reconcile`.
import { setMaxListeners } from "node:events";
import type { Logger } from "pino";
import type { Settings } from "../application/decide/facts.ts";
import { findIgnored, takeoverTimeOf } from "../application/decide/ignored.ts";
import { findAppIds } from "../application/effects/find-app-ids.ts";
import { reconcile } from "../application/effects/reconcile.ts";
import { type ConnectPorts, reconcileConnect } from "../connect/effects/reconcile.ts";
import { describeUi } from "../exposure/decide/found.ts";
import { NETWORK_POLICY } from "../exposure/decide/network-policy.ts";
import { BUDGET, HTTP_ROUTE, INGRESS, SERVICE } from "../exposure/decide/objects.ts";
import { isUiComing } from "../exposure/decide/plan.ts";
import { guardLaunch, isIsolated } from "../exposure/effects/guard.ts";
import { type ExposurePorts, reconcileExposure } from "../exposure/effects/reconcile.ts";
import type { LogOwners } from "../history/read.ts";
import type { KubeClient } from "../kube/client.ts";
import { hasStatus } from "../kube/errors.ts";
import { EventRecorder } from "../kube/event-recorder.ts";
import { resourcePath } from "../kube/model/paths.ts";
import { reportingSize } from "../kube/too-large.ts";
import { SharedWatches } from "../runtime/shared-watches.ts";
import { keyOf } from "../runtime/store.ts";
import type { Feed, WatchSettings } from "../runtime/watcher.ts";
import { WorkQueue, type WorkQueueOptions } from "../runtime/work-queue.ts";
import { measureRuns } from "../schedule/effects/measure.ts";
import { reconcileSchedule, type SchedulePorts } from "../schedule/effects/reconcile.ts";
import { RunLists } from "../schedule/effects/run-lists.ts";
import { DEFAULT_PLATFORM } from "../spark/model/platform.ts";
import type { JobMetrics } from "../telemetry/job-metrics.ts";
import type { Metrics } from "../telemetry/metrics.ts";
import { messageOf } from "../text/error-message.ts";
import { ListedNamespaces } from "./listed-namespaces.ts";
import { yieldToDeletion } from "./namespace-deletion.ts";
import { letGo } from "./removal.ts";
import { type Concern, Scope } from "./scope.ts";
import { selectedNamespaces } from "./selected-namespaces.ts";

const ALL = "";
const NOT_SERVED = "namespace is not served until it exists and holds the operator's Role";
const UNFILLED_RETRY_MS = 200;
const REFUSED_RETRY_MS = 2000;
// For each concern but the applications themselves.
const SIDE_WORKERS: Workers = { concurrency: 8 };
// Each request may make the history server read a whole event log.
const HISTORY_WORKERS: Workers = { concurrency: 2, spare: 2 };

type Workers = Pick<WorkQueueOptions, "concurrency" | "spare">;
type Pass = (key: string, ports: SchedulePorts & ConnectPorts & ExposurePorts) => Promise<number | undefined>;

export interface ControllerOptions {
  client: KubeClient;
  log: Logger;
  metrics: Metrics;
  jobMetrics: JobMetrics;
  settings: Settings;
  workers: number;
  watchSeconds: number;
  /** These and those that the selector matches. With neither, all. */
  namespaces: string[];
  namespaceSelector: string | undefined;
  /** When our CRDs replaced another operator's. */
  takenOverMs?: number;
}

export class Controller {
  readonly #options: ControllerOptions;
  readonly #queues: Record<Concern, WorkQueue>;
  readonly #recorder: EventRecorder;
  readonly #runLists: RunLists;
  readonly #watchSettings: WatchSettings;
  readonly #scopes = new Map<string, Scope>();
  readonly #listed: ListedNamespaces;
  #shared: SharedWatches | undefined;
  #namespaceWatcher: Feed | undefined;
  /** Those in which we have looked for what an earlier operator ignored. */
  readonly #searched = new WeakSet<Scope>();
  #takenOverMs: number | undefined;
  #hasStarted = false;
  #isWorking = false;

  constructor(options: ControllerOptions) {
    const { client, log, metrics, watchSeconds } = options;
    this.#options = options;
    this.#runLists = new RunLists(client);
    const queue = (concern: Concern, workers: Workers, pass: Pass): WorkQueue =>
      new WorkQueue({
        ...workers,
        work: (key) => this.#pass(key, pass),
        onError: (key, error) =>
          log.error({ concern, key, error: messageOf(error) }, "pass failed; it will be repeated"),
      });
    const logOwners: LogOwners = new Map();
    this.#queues = {
      application: queue("application", { concurrency: options.workers }, (key, ports) =>
        metrics.timePass(() => reconcile(key, ports)),
      ),
      schedule: queue("schedule", SIDE_WORKERS, reconcileSchedule),
      connect: queue("connect", SIDE_WORKERS, reconcileConnect),
      exposure: queue("exposure", SIDE_WORKERS, reconcileExposure),
      namespace: queue("namespace", SIDE_WORKERS, (key, ports) => yieldToDeletion(key, ports, this.#listed)),
      measurement: queue("measurement", HISTORY_WORKERS, (key, ports) =>
        measureRuns(key, ports, () => this.#queues.schedule.add(key)),
      ),
      appId: queue("appId", HISTORY_WORKERS, (key, ports) =>
        findAppIds(key, ports, logOwners, () => this.#queues.application.add(key)),
      ),
    };
    this.#recorder = new EventRecorder({
      client,
      isBusy: () => this.#queues.application.isBusy,
      onDropped(error) {
        metrics.eventsDropped.inc();
        if (error) log.warn({ error: messageOf(error) }, "an event could not be written");
      },
    });
    // With 429 the server only asks us to come back, as it does for a moment after each change of a CRD.
    const onError = (path: string, error: unknown): void =>
      log[hasStatus(error, 429) ? "info" : "warn"]({ path, error: messageOf(error) }, "watch broke; reconnecting");
    this.#watchSettings = { client, watchSeconds, onError };
    this.#listed = new ListedNamespaces({
      ...this.#watchSettings,
      names: options.namespaces,
      onDeleting: (name) => this.#queues.namespace.add(`${name}/`),
      onMissing: (namespace) => this.#scopes.get(namespace)?.isRefused || log.warn({ namespace }, NOT_SERVED),
    });
    metrics.observeQueue(() => (this.#isWorking ? this.#queues.application.depth : 0));
    metrics.observeNamespaces(() =>
      [...this.#scopes]
        .filter(([name]) => name !== ALL)
        .map(([name, scope]) => [name, !scope.isRefused && !this.#listed.isMissing(name)]),
    );
    // A standby reports no jobs, so that a sum over the replicas counts each once.
    options.jobMetrics.observe(() =>
      this.#isWorking ? this.#served.flatMap((scope) => [...scope.applications.values()]) : [],
    );
  }

  /** The others only wait for the history server, which must neither hold up a stop nor make us look stuck. */
  get #ownQueues(): WorkQueue[] {
    const { measurement: _, appId: __, ...own } = this.#queues;
    return Object.values(own);
  }

  get #served(): Scope[] {
    return [...this.#scopes.values()].filter((scope) => !scope.isRefused);
  }

  /** A namespace that has gone is no reason, or it would hold up every rollout and drain. */
  get whyNotReady(): string | false {
    const served = this.#served;
    const areUp = this.#namespaceWatcher?.isHealthy !== false && served.every((scope) => scope.isHealthy);
    if (!this.#hasStarted || !areUp) return "the watches on the API server are not up";
    return served.length === 0 && this.#namespaceWatcher === undefined && "none of the namespaces can be served";
  }

  get longestPassMs(): number {
    return Math.max(...this.#ownQueues.map((queue) => queue.longestPassMs));
  }

  /** Fills the caches, and keeps them current until the signal. A standby does this too, so that it is ready to lead. */
  async watch(signal: AbortSignal): Promise<void> {
    const { namespaces, namespaceSelector } = this.#options;
    setMaxListeners(0, signal);
    const fixed = namespaces.length === 0 && namespaceSelector === undefined ? [ALL] : namespaces;
    if (namespaces.length > 1 || namespaceSelector !== undefined)
      this.#shared = new SharedWatches(this.#watchSettings, signal);
    const scopes = fixed.map((namespace) => this.#addScope(namespace));
    await Promise.all(scopes.map((scope) => scope.fill()));
    for (const scope of scopes) scope.run(signal);
    await this.#listed.watch(signal);
    // Only in these can our rights come from a Role.
    for (const namespace of namespaces) this.#queues.namespace.add(`${namespace}/`);
    if (namespaceSelector !== undefined) await this.#followNamespaces(namespaceSelector, signal);
    this.#hasStarted = true;
  }

  /** Before our first write in a scope, which would erase the signs of an earlier operator. Some scopes fill late. */
  #noteIgnored(): void {
    const { settings, takenOverMs = this.#takenOverMs } = this.#options;
    const scopes = [...this.#scopes.values()].filter((scope) => scope.isFilled && !this.#searched.has(scope));
    for (const scope of scopes) this.#searched.add(scope);
    const takeover = {
      applications: scopes.flatMap((scope) => [...scope.applications.values()]),
      schedules: scopes.flatMap((scope) => [...scope.schedules.values()]),
      connects: scopes.flatMap((scope) => [...scope.connects.values()]),
      nowMs: Date.now(),
      takenOverMs,
      hasChosenNamespaces: !this.#scopes.has(ALL),
    };
    this.#takenOverMs = takeoverTimeOf(takeover);
    settings.ignored = new Set([...(settings.ignored ?? []), ...findIgnored(takeover)]);
  }

  startWorking(): void {
    this.#noteIgnored();
    this.#isWorking = true;
    for (const scope of this.#scopes.values()) scope.enqueueAll();
    for (const queue of Object.values(this.#queues)) queue.start();
  }

  async stopWorking(): Promise<void> {
    for (const queue of [this.#queues.measurement, this.#queues.appId]) void queue.stop();
    await Promise.all(this.#ownQueues.map((queue) => queue.stop()));
    // The next leader would not know how an executor that has gone had ended.
    const debounced = this.#served.flatMap((scope) => scope.records.keysWith("debouncedSinceMs"));
    await Promise.allSettled(debounced.map((key) => this.#pass(key, (_, ports) => reconcile(key, ports, true))));
    await this.#recorder.flush();
  }

  #addScope(namespace: string): Scope {
    const [{ log }, shared] = [this.#options, this.#shared];
    const scope = new Scope({
      ...this.#watchSettings,
      namespace: namespace === ALL ? undefined : namespace,
      exposingResources: [
        SERVICE,
        BUDGET,
        INGRESS,
        NETWORK_POLICY,
        ...(this.#options.settings.platform?.gateway ? [HTTP_ROUTE] : []),
      ],
      share: shared && ((resource, options) => shared.join(resourcePath(resource), namespace, options)),
      enqueue: (concern, key) => this.#queues[concern].add(key),
      isWorking: () => this.#isWorking,
      onAccess(error) {
        if (error === undefined) log.info({ namespace }, "namespace is served");
        else log.warn({ namespace, error }, NOT_SERVED);
      },
    });
    this.#scopes.set(namespace, scope);
    return scope;
  }

  async #followNamespaces(labelSelector: string, signal: AbortSignal): Promise<void> {
    const onChange = (name: string, isSelected: boolean): void => {
      const isWanted = isSelected || this.#options.namespaces.includes(name);
      if (isWanted === this.#scopes.has(name)) return;
      this.#options.log.info({ namespace: name }, isWanted ? "namespace taken on" : "namespace let go");
      if (isWanted) return this.#addScope(name).run(signal);
      this.#scopes.get(name)?.stop();
      this.#scopes.delete(name);
      if (!this.#isWorking) return;
      const { client, log } = this.#options;
      letGo(client, log, { namespace: name }).catch((error: unknown) =>
        log.warn({ namespace: name, error: messageOf(error) }, "our finalizers could not be taken off"),
      );
    };
    this.#namespaceWatcher = selectedNamespaces(this.#watchSettings, labelSelector, onChange);
    await this.#namespaceWatcher.list();
    void this.#namespaceWatcher.run(signal);
  }

  async #pass(key: string, pass: Pass): Promise<number | undefined> {
    const scope = this.#scopes.get(ALL) ?? this.#scopes.get(key.slice(0, key.indexOf("/")));
    if (scope === undefined) return undefined;
    if (scope.isRefused) return Date.now() + REFUSED_RETRY_MS;
    if (!scope.isFilled) return Date.now() + UNFILLED_RETRY_MS;
    if (!this.#searched.has(scope)) this.#noteIgnored();
    const { client, log, settings, jobMetrics } = this.#options;
    const { applications, pods, schedules, connects, records, scheduleRecords, exposing } = scope;
    const guarding = { client, settings, pods, connects, exposing, otherPolicies: scope.otherPolicies };
    const passing = pass(key, {
      log,
      jobMetrics,
      recorder: this.#recorder,
      applications,
      schedules,
      records,
      scheduleRecords,
      runLists: this.#runLists,
      isBusy: () => this.#queues.schedule.isBusy || this.#queues.application.isBusy,
      guard: (app, submission) => guardLaunch(guarding, app, submission),
      isIsolated: (namespace, labels) => isIsolated(guarding, namespace, labels),
      uiOf: (app) => describeUi(app, exposing(keyOf(app))),
      isUiComing: (app) =>
        !records.get(key).exposureFailures &&
        isUiComing(app, pods.group(key), exposing(key), settings.platform ?? DEFAULT_PLATFORM),
      onUnexposed: () => this.#queues.application.add(key),
      onWritten: (app) => scope.tellDependents(app),
      ...guarding,
    });
    return reportingSize(this.#recorder, passing);
  }
}
