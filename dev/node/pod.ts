// A pod's life on the node, from its volumes to the deletion of its object.
import { mkdirSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import type { V1PodCondition, V1Volume } from "@kubernetes/client-node";
import { isTransient, unless } from "../../src/kube/errors.ts";
import { podPath } from "../../src/kube/model/paths.ts";
import { messageOf } from "../../src/text/error-message.ts";
import { backoffMs } from "../../src/time/backoff.ts";
import { client, complain, eventRecorder, now, type Pod, type Recorder } from "./api.ts";
import { Container, type Owner } from "./container.ts";
import { VOLUMES_DIR } from "./layout.ts";
import { createNetwork, type PodNetwork } from "./network.ts";
import type { PodSetting } from "./plan.ts";
import { pause } from "./pause.ts";
import { DEADLINE, statusOf } from "./status.ts";
import { removeVolumes, setUpVolume, type Volume } from "./volumes.ts";

const REFRESH_MS = 10_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class PodRun implements Owner {
  pod: Pod;
  network?: PodNetwork;
  readonly record: Recorder;
  readonly #stop = new AbortController();
  readonly stopping = this.#stop.signal;
  readonly #init: Container[];
  readonly #main: Container[];
  readonly #directory: string;
  readonly #volumes = new Map<string, Volume>();
  readonly #facts = { startTime: now(), isInitialized: false, isOver: false, isPastDeadline: false };
  readonly #life: Promise<void>;
  #conditions: V1PodCondition[] = [];
  #isDeleted = false;
  #reported = "";
  #reports = Promise.resolve();
  #deadline?: NodeJS.Timeout;

  constructor(pod: Pod) {
    this.pod = pod;
    this.record = eventRecorder(pod);
    this.#directory = `${VOLUMES_DIR}/pod-${pod.metadata.uid}`;
    this.#init = (pod.spec.initContainers ?? []).map((spec) => new Container(this, "initContainers", spec));
    this.#main = pod.spec.containers.map((spec) => new Container(this, "containers", spec));
    this.#facts.isInitialized = this.#init.length === 0;
    this.#life = this.#live();
  }

  get isOver(): boolean {
    return this.#facts.isOver;
  }

  container(name: string): Container | undefined {
    return [...this.#init, ...this.#main].find(({ status }) => status.name === name);
  }

  update(pod: Pod): void {
    this.pod = pod;
    const { deletionTimestamp, uid } = pod.metadata;
    if (deletionTimestamp || ["Succeeded", "Failed"].includes(pod.status?.phase ?? "")) void this.#terminate();
    if (deletionTimestamp && !this.#isDeleted) {
      this.#isDeleted = true;
      const options = { gracePeriodSeconds: 0, preconditions: { uid } };
      void this.#life.then(() => this.#insist(() => client.delete(podPath(pod.metadata), options)));
    }
    clearTimeout(this.#deadline);
    const { activeDeadlineSeconds = Infinity } = pod.spec;
    const leftMs = this.#facts.startTime.getTime() + activeDeadlineSeconds * 1000 - Date.now();
    if (leftMs < LONGEST_TIMER_MS) this.#deadline = setTimeout(() => this.#passDeadline(), Math.max(0, leftMs));
  }

  /** Its object has gone. */
  async remove(pod: Pod): Promise<void> {
    this.pod = pod;
    clearTimeout(this.#deadline);
    await Promise.all([this.#terminate(), this.#life]);
  }

  #passDeadline(): void {
    if (this.#facts.isOver || this.#facts.isPastDeadline) return;
    this.#facts.isPastDeadline = true;
    this.record("Normal", DEADLINE.reason, DEADLINE.message);
    void this.#terminate();
  }

  /** Sidecars go last, and in reverse, within the same grace period. */
  async #terminate(): Promise<void> {
    this.#stop.abort();
    const { metadata, spec } = this.pod;
    const endMs = Date.now() + (metadata.deletionGracePeriodSeconds ?? spec.terminationGracePeriodSeconds ?? 30) * 1000;
    await Promise.all(this.#main.map((container) => container.stop(endMs - Date.now())));
    for (const container of this.#init.toReversed()) await container.stop(endMs - Date.now());
  }

  async #live(): Promise<void> {
    this.report();
    mkdirSync(`${this.#directory}/volumes`, { recursive: true, mode: 0o755 });
    await Promise.all((this.pod.spec.volumes ?? []).map((volume) => this.#mount(volume)));
    await this.#retry("FailedCreatePodSandBox", "Failed to create pod sandbox: ", async () => {
      this.network = await createNetwork(this.pod, this.#directory);
    });
    const refresher = setInterval(() => {
      for (const { projection } of this.#volumes.values()) void projection?.refresh(this.pod).catch(() => {});
    }, REFRESH_MS);
    if (this.network) await this.#runContainers({ network: this.network, volumes: this.#volumes });
    clearInterval(refresher);
    this.network?.close();
    this.#facts.isOver = true;
    this.report();
    await Promise.all([this.#reports, removeVolumes(this.#volumes.values(), this.#directory).catch(complain)]);
  }

  #mount(volume: V1Volume): Promise<void> {
    return this.#retry("FailedMount", `MountVolume.SetUp failed for volume "${volume.name}" : `, async () => {
      this.#volumes.set(volume.name, await setUpVolume(this.pod, volume, `${this.#directory}/volumes`));
    });
  }

  async #retry(reason: string, prefix: string, work: () => Promise<void>): Promise<void> {
    for (let failures = 1; !this.stopping.aborted; failures++) {
      try {
        return await work();
      } catch (error) {
        this.record("Warning", reason, prefix + messageOf(error));
        await pause(backoffMs(failures, 500, 8000), this.stopping);
      }
    }
  }

  async #runContainers(setting: PodSetting): Promise<void> {
    const { restartPolicy = "Always" } = this.pod.spec;
    const sidecars: Promise<void>[] = [];
    for (const container of this.#init) {
      if (container.spec.restartPolicy === "Always")
        await new Promise<void>((started) =>
          sidecars.push(container.supervise("Always", setting, started).then(started)),
        );
      else {
        await container.supervise(restartPolicy === "Never" ? "Never" : "OnFailure", setting);
        if (!container.status.ready) this.#stop.abort();
      }
    }
    this.#facts.isInitialized ||= !this.stopping.aborted;
    await Promise.all(this.#main.map((container) => container.supervise(restartPolicy, setting)));
    await Promise.all([this.#terminate(), ...sidecars]);
  }

  /** Changes that come while a report is on its way go into the next one together. */
  report(): void {
    const send = async (): Promise<void> => {
      const [init = [], main = []] = [this.#init, this.#main].map((all) => all.map(({ status }) => status));
      const { spec, metadata } = this.pod;
      const facts = { ...this.#facts, spec, init, main, podIP: this.network?.ip, generation: metadata.generation };
      const status = statusOf(facts, this.#conditions, now());
      const text = JSON.stringify(status);
      if (text === this.#reported) return;
      this.#conditions = status.conditions ?? [];
      await client.patch(`${podPath(metadata)}/status`, { metadata: { uid: metadata.uid }, status }, "strategic-merge");
      this.#reported = text;
    };
    this.#reports = this.#reports.then(() => this.#insist(send));
  }

  /** Outlasts a restart of the API server. The pod may have gone, or been replaced by one of its name. */
  async #insist(request: () => Promise<unknown>): Promise<void> {
    for (;;) {
      try {
        await unless([404, 409], request());
        return;
      } catch (error) {
        complain(error);
        if (!isTransient(error)) return;
        await delay(1000);
      }
    }
  }
}
