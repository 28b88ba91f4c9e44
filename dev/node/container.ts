// A container's life: waiting, running, probed, stopped, and started again.
import type { V1Container, V1ContainerStateTerminated, V1ContainerStatus } from "@kubernetes/client-node";
import { messageOf } from "../../src/text/error-message.ts";
import { backoffMs } from "../../src/time/backoff.ts";
import { now, type Pod, type Recorder } from "./api.ts";
import { findImage, Waiting } from "./images.ts";
import { Log } from "./log.ts";
import { pause } from "./pause.ts";
import { planContainer, type PodSetting } from "./plan.ts";
import { attempt, type Probed, verdicts } from "./probes.ts";
import { type ContainerPlan, runContainer, type Running } from "./runtime.ts";

const RETRY_MS = 10_000;
const LONGEST_BACKOFF_MS = 300_000;
const SHORTEST_GRACE_MS = 2000;

export interface Owner {
  pod: Pod;
  /** The pod is being stopped, so nothing may start. */
  stopping: AbortSignal;
  record: Recorder;
  report(): void;
}

export class Container {
  readonly status: V1ContainerStatus;
  running?: Running;
  log?: Log;
  previousLog?: Log;
  readonly #owner: Owner;
  readonly #list: "containers" | "initContainers";
  #probed?: Probed;

  constructor(owner: Owner, list: "containers" | "initContainers", { name, image = "" }: V1Container) {
    this.#owner = owner;
    this.#list = list;
    const reason = owner.pod.spec.initContainers ? "PodInitializing" : "ContainerCreating";
    const state = { waiting: { reason } };
    this.status = { name, image, imageID: "", ready: false, started: false, restartCount: 0, state };
  }

  /** As it is now: a pod's image may be changed. */
  get spec(): V1Container {
    return this.#owner.pod.spec[this.#list]?.find(({ name }) => name === this.status.name) ?? this.status;
  }

  #set(changes: Partial<V1ContainerStatus>): void {
    Object.assign(this.status, changes);
    this.#owner.report();
  }

  #record(type: "Normal" | "Warning", reason: string, message: string): void {
    this.#owner.record(type, reason, message, `spec.${this.#list}{${this.status.name}}`);
  }

  /** Until it has ended for good. */
  async supervise(policy: string, setting: PodSetting, onStarted = (): void => {}): Promise<void> {
    const { stopping } = this.#owner;
    for (let restartCount = 0; ; restartCount++) {
      const plan = await this.#waitForPlan(setting);
      if (!plan) return;
      const lastState = this.status.state?.terminated ? this.status.state : this.status.lastState;
      Object.assign(this.status, { restartCount, lastState, containerID: `process://${plan.id}` });
      const terminated = { ...(await this.#run(plan, setting, onStarted)), containerID: this.status.containerID };
      const isDone = policy === "Never" || (policy === "OnFailure" && terminated.exitCode === 0);
      const ready = isDone && this.#list === "initContainers" && terminated.exitCode === 0;
      this.#set({ state: { terminated }, started: false, ready });
      if (isDone || stopping.aborted) return;
      if (restartCount > 0) await this.#backOff(backoffMs(restartCount, RETRY_MS, LONGEST_BACKOFF_MS));
    }
  }

  async #backOff(ms: number): Promise<void> {
    const { name, namespace, uid } = this.#owner.pod.metadata;
    const [container, pod] = [this.status.name, `${name}_${namespace}(${uid})`];
    const message = `back-off ${ms / 1000}s restarting failed container=${container} pod=${pod}`;
    this.#set({ lastState: this.status.state, state: { waiting: { reason: "CrashLoopBackOff", message } } });
    this.#record("Warning", "BackOff", `Back-off restarting failed container ${container} in pod ${pod}`);
    await pause(ms, this.#owner.stopping);
  }

  async #waitForPlan(setting: PodSetting): Promise<ContainerPlan | undefined> {
    const { stopping } = this.#owner;
    for (let failures = 1; !stopping.aborted; failures++) {
      try {
        const image = findImage(this.spec);
        Object.assign(this.status, { image: image.name, imageID: image.name });
        this.#record("Normal", "Pulled", `Container image "${this.spec.image}" already present on machine`);
        const plan = await planContainer(this.#owner.pod, this.spec, image, setting);
        return stopping.aborted ? undefined : plan;
      } catch (error) {
        this.#wait(error instanceof Waiting ? error.reason : "CreateContainerConfigError", messageOf(error), failures);
        await pause(backoffMs(failures, 1000, RETRY_MS), stopping);
      }
    }
    return undefined;
  }

  #wait(reason: string, message: string, failures: number): void {
    const { image } = this.spec;
    if (reason === "ErrImagePull" && failures % 2 === 0) {
      this.#record("Normal", "BackOff", `Back-off pulling image "${image}"`);
      [reason, message] = ["ImagePullBackOff", `Back-off pulling image "${image}": ${reason}: ${message}`];
    }
    if (reason === "ErrImagePull") this.#record("Warning", "Failed", `Failed to pull image "${image}": ${message}`);
    if (reason === "ErrImageNeverPull") this.#record("Warning", reason, message);
    if (reason === "InvalidImageName") this.#record("Warning", "InspectFailed", message);
    this.#record("Warning", "Failed", `Error: ${reason.includes("Image") ? reason : message}`);
    this.#set({ state: { waiting: { reason, message } } });
  }

  async #run(plan: ContainerPlan, setting: PodSetting, onStarted: () => void): Promise<V1ContainerStateTerminated> {
    const { spec } = this;
    this.#record("Normal", "Created", `Created container: ${spec.name}`);
    const running = await runContainer(plan).catch(messageOf);
    this.previousLog = this.log;
    if (typeof running === "string") {
      const message = `unable to start container process: ${running}: unknown`;
      this.log = new Log([]);
      this.#record("Warning", "Failed", `Error: ${message}`);
      return { exitCode: 128, reason: "StartError", message, startedAt: new Date(0), finishedAt: now() };
    }
    const [log, startedAt, over] = [new Log([running.main.stdout, running.main.stderr]), now(), new AbortController()];
    const probed = { running, spec, podIP: setting.network.ip };
    [this.log, this.running, this.#probed] = [log, running, probed];
    this.#record("Normal", "Started", `Started container ${spec.name}`);
    if (this.#owner.stopping.aborted) void this.stop(0);
    void this.#watchOver(probed, startedAt, over.signal, onStarted);

    const [{ exitCode, isOutOfMemory, message }] = await Promise.all([running.ended, log.closed]);
    over.abort();
    this.running = this.#probed = undefined;
    const mayUseLog = exitCode !== 0 && spec.terminationMessagePolicy === "FallbackToLogsOnError";
    const reason = exitCode === 0 ? "Completed" : isOutOfMemory ? "OOMKilled" : "Error";
    return { exitCode, reason, message: message || (mayUseLog ? log.tail() : undefined), startedAt, finishedAt: now() };
  }

  async #watchOver(target: Probed, startedAt: Date, over: AbortSignal, onStarted: () => void): Promise<void> {
    const { startupProbe, readinessProbe, livenessProbe, lifecycle } = target.spec;
    const kill = (why: string): Promise<void> =>
      this.stop((this.#owner.pod.spec.terminationGracePeriodSeconds ?? 30) * 1000, why);
    const follow = (kind: string, probe = {}): AsyncGenerator<boolean> =>
      verdicts(probe, target, over, (why) => this.#record("Warning", "Unhealthy", `${kind} probe failed: ${why}`));
    const failed = (kind: string): string => `Container ${target.spec.name} failed ${kind} probe, will be restarted`;

    if (lifecycle?.postStart && (await attempt(lifecycle.postStart, target, over)) !== undefined) {
      this.#record("Warning", "FailedPostStartHook", "PostStartHook failed");
      return kill("FailedPostStartHook");
    }
    if (over.aborted) return;
    this.#set({ state: { running: { startedAt } } });
    if (startupProbe && (await follow("Startup", startupProbe).next()).value === false) return kill(failed("startup"));
    if (over.aborted) return;
    const serves = this.#list === "containers" || target.spec.restartPolicy === "Always";
    this.#set({ started: true, ready: serves && !readinessProbe });
    onStarted();
    const keepReady = async (): Promise<void> => {
      for await (const ready of follow("Readiness", readinessProbe))
        if (ready !== this.status.ready) this.#set({ ready });
    };
    if (readinessProbe) void keepReady();
    if (livenessProbe)
      for await (const isAlive of follow("Liveness", livenessProbe)) if (!isAlive) return kill(failed("liveness"));
  }

  /** The hook, then SIGTERM, then SIGKILL. A later call may shorten the wait. */
  async stop(graceMs: number, why = `Stopping container ${this.status.name}`): Promise<void> {
    const [{ running }, target, deadlineMs] = [this, this.#probed, Date.now() + graceMs];
    if (!running) return;
    if (target) {
      this.#probed = undefined;
      this.#record("Normal", "Killing", why);
      const hook = graceMs > 0 && target.spec.lifecycle?.preStop;
      if (hook && (await attempt(hook, target, AbortSignal.timeout(graceMs))) !== undefined)
        this.#record("Warning", "FailedPreStopHook", "PreStopHook failed");
      running.signal("SIGTERM");
    }
    const timer = setTimeout(() => running.signal("SIGKILL"), Math.max(deadlineMs - Date.now(), SHORTEST_GRACE_MS));
    await running.ended;
    clearTimeout(timer);
  }
}
