import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { hostname } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { type Logger, pino } from "pino";
import { type Access, loadAccess } from "../../kube/access.ts";
import { KubeClient } from "../../kube/client.ts";
import { explainFailure, SetupError } from "../../kube/errors.ts";
import { Controller } from "../../operator/controller.ts";
import { prepareToLeave } from "../../operator/removal.ts";
import { isOpenShift } from "../../kube/openshift.ts";
import { LeaderElection } from "../../runtime/leader.ts";
import { RateLimit } from "../../runtime/rate-limit.ts";
import type { Platform } from "../../spark/model/platform.ts";
import { type Address, type Routes, serve, verdict } from "../../telemetry/endpoints.ts";
import { JobMetrics, type JobMetricsOptions } from "../../telemetry/job-metrics.ts";
import { Metrics } from "../../telemetry/metrics.ts";
import { messageOf } from "../../text/error-message.ts";
import { readDefaultProperties } from "../common/input.ts";
import { checkPlatform } from "../common/platform.ts";

export interface OperatorFlags extends JobMetricsOptions, Platform {
  namespaces?: string[];
  namespaceSelector?: string;
  kubeApiQps: number;
  kubeApiBurst: number;
  kubeconfig?: string;
  context?: string;
  metricsBindAddress: Address | false;
  healthProbeBindAddress: Address | false;
  workers: number;
  logLevel: string;
  defaultProperties?: string;
  defaultPropertiesSha256?: string;
  deployment?: string;
  defaultTimeToLiveSeconds?: number;
  takenOverAt?: number;
  keepLogs: boolean;
  leaderElection?: boolean;
  leaderElectionLockName: string;
  leaderElectionLockNamespace?: string;
  leaderElectionLeaseDuration: number;
  watchTimeout: number;
}

// Every request has a time limit, so a pass that takes this long has met a bug, and a restart is the cure.
const STUCK_PASS_MS = 15 * 60_000;
// Whatever is cut short is safe to repeat, so a stop need not wait for a request that hangs.
const STOP_WITHIN_MS = 3000;

function createElection(access: Access, flags: OperatorFlags, log: Logger): LeaderElection {
  const leaseMs = flags.leaderElectionLeaseDuration * 1000;
  const settings = {
    namespace: flags.leaderElectionLockNamespace ?? access.namespace,
    name: flags.leaderElectionLockName,
    identity: `${hostname()}_${randomUUID()}`,
    leaseMs,
    // client-go's proportions: 15, 10 and 2 seconds.
    renewDeadlineMs: (leaseMs * 2) / 3,
    retryMs: (leaseMs * 2) / 15,
  };
  return new LeaderElection(new KubeClient(access), settings, (error) =>
    log.warn({ error: messageOf(error) }, "the Lease could not be reached"),
  );
}

function createClient(access: Access, flags: OperatorFlags, metrics: Metrics, election?: LeaderElection): KubeClient {
  const limit = flags.kubeApiQps > 0 ? new RateLimit(flags.kubeApiQps, flags.kubeApiBurst) : undefined;
  return new KubeClient(access, {
    async beforeSend({ method }) {
      const waitMs = limit?.reserve(performance.now()) ?? 0;
      if (waitMs > 0) await delay(waitMs);
      if (method !== "GET" && election?.isLeader === false) throw new Error("Only the holder of the Lease may write");
    },
    onResponse: (method, code, seconds) => metrics.requests.observe({ method, code }, seconds),
  });
}

async function serveEndpoints(flags: OperatorFlags, { registry }: Metrics, controller: Controller): Promise<void> {
  const scrape: Routes = new Map([
    ["/metrics", async () => ({ status: 200, body: await registry.metrics(), contentType: registry.contentType })],
  ]);
  const health: Routes = new Map([
    ["/healthz", () => verdict(controller.longestPassMs > STUCK_PASS_MS && "a pass is stuck")],
    ["/readyz", () => verdict(controller.whyNotReady)],
  ]);
  if (flags.metricsBindAddress) await serve(flags.metricsBindAddress, scrape, "--metrics-bind-address");
  if (flags.healthProbeBindAddress) await serve(flags.healthProbeBindAddress, health, "--health-probe-bind-address");
}

function stopOnSignals(): AbortSignal {
  const stop = new AbortController();
  for (const signal of ["SIGTERM", "SIGINT"]) process.once(signal, () => stop.abort());
  return stop.signal;
}

/** V8 doubles its young generation as objects pass through it, which buys a speed that only the leader needs. */
async function standBy(election: LeaderElection, stop: AbortSignal): Promise<void> {
  setFlagsFromString("--semi-space-growth-factor=1");
  await election.acquire(stop);
  setFlagsFromString("--semi-space-growth-factor=2");
}

export async function runOperator(flags: OperatorFlags): Promise<number> {
  // On a large machine V8 lets garbage grow to several times what is live, and here that is a whole cache.
  setFlagsFromString("--heap-growing-percent=30");
  const stop = stopOnSignals();
  const stopped = once(stop, "abort");
  const log = pino({
    level: flags.logLevel,
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
  const platform = checkPlatform({ ...flags });
  const settings = {
    defaultProperties: await readDefaultProperties(flags.defaultProperties, flags.defaultPropertiesSha256),
    defaultTimeToLiveSeconds: flags.defaultTimeToLiveSeconds || undefined,
    keepsLogs: flags.keepLogs,
    platform,
  };
  if (!flags.historyServer && (flags.eventLogDir ?? flags.eventLogConf ?? flags.historyPublicUrl))
    throw new SetupError("--event-log-dir, --event-log-conf and --history-public-url need --history-server");
  const access = loadAccess(flags, process.env);
  const metrics = new Metrics();
  const election = flags.leaderElection ? createElection(access, flags, log) : undefined;
  // As in kubeflow/spark-operator, an empty name among them means all.
  const watchesAll = flags.namespaces?.includes("");
  const client = createClient(access, flags, metrics, election);
  const controller = new Controller({
    client,
    log,
    metrics,
    jobMetrics: new JobMetrics(metrics.registry, { ...flags, metricsLabels: flags.metricsLabels.filter(Boolean) }),
    settings,
    workers: flags.workers,
    watchSeconds: flags.watchTimeout,
    takenOverMs: flags.takenOverAt,
    namespaces: watchesAll ? [] : [...new Set(flags.namespaces)],
    namespaceSelector: (!watchesAll && flags.namespaceSelector) || undefined,
  });

  await serveEndpoints(flags, metrics, controller);
  const start = async (): Promise<void> => {
    await controller.watch(stop);
    platform.openshift ??= await isOpenShift(client);
  };
  await Promise.race([start(), stopped]).catch((error: unknown) => {
    throw explainFailure(error, access.server);
  });
  if (stop.aborted) return 0;
  log.info({ server: access.server, openshift: platform.openshift }, "watching");
  const leave = flags.deployment ? prepareToLeave(access, flags.deployment, flags, log, stop) : undefined;
  try {
    if (election) await standBy(election, stop);
  } catch (error) {
    // A removal may take the right to the Lease away before it stops the pod.
    await leave?.(false);
    if (stop.aborted) return 0;
    throw error;
  }
  const leads = !stop.aborted;
  if (leads) {
    log.info("working");
    metrics.leader.set(1);
    controller.startWorking();
    await (election?.hold(stop) ?? stopped);
  }
  if (!stop.aborted)
    throw new SetupError("Lost the Lease, so another replica may be working; exiting, to start again as a standby");

  await Promise.race([controller.stopWorking(), delay(STOP_WITHIN_MS)]);
  await election?.release();
  await leave?.(leads);
  log.info("stopped");
  return 0;
}
