// A world for the pure decision to act in: one application, its driver pods, and an operator that sees both late.
import { wasMadeFor } from "../../../src/application/decide/altered.ts";
import { decide } from "../../../src/application/decide/decide.ts";
import { attemptNames } from "../../../src/spark/model/names.ts";
import { merge, MINIMAL } from "../../support/specs.ts";

const FINALIZER = "firesteel.dev/record-result";

export class History {
  nowMs = Date.UTC(2026, 0, 1);
  app: any;
  readonly master: string | undefined;
  pods: any[] = [];
  /** Every pod that was ever created, with what really became of it. */
  readonly runs: { uid: string; submissionId: string; image: string; truth?: string }[] = [];
  readonly violations: string[] = [];
  /** Each change of state, as "from --> to". */
  readonly transitions = new Set<string>();
  /** The API server refuses the next pod. */
  refusesPod = false;
  settings: any = { defaultProperties: [], defaultTimeToLiveSeconds: undefined };
  wakeMs: number | undefined;
  protected cache: { app: any; pods: any[] };
  #facts: any;
  #ids = 0;
  #debouncedSinceMs: number | undefined;

  constructor(spec) {
    const metadata = {
      name: "app",
      namespace: "jobs",
      uid: "app-uid",
      resourceVersion: "1",
      generation: 1,
      creationTimestamp: this.time(),
    };
    this.app = { metadata, spec: { ...MINIMAL, ...spec } };
    this.master = spec.master;
    this.cache = { app: this.app, pods: [] };
  }

  /** How many attempts have had a pod. */
  get started() {
    return this.runs.length;
  }

  get state() {
    return this.app.status?.applicationState.state;
  }

  protected time(offsetMs = 0) {
    return new Date(this.nowMs + offsetMs).toISOString().replace(/\.\d+/, "");
  }

  protected writeApp(changes, metadata = {}) {
    const resourceVersion = String(Number(this.app.metadata.resourceVersion) + 1);
    this.app = { ...this.app, ...changes, metadata: { ...this.app.metadata, ...metadata, resourceVersion } };
  }

  protected change(uid, change) {
    this.pods = this.pods.map((pod) => (pod.metadata.uid === uid ? change(structuredClone(pod)) : pod));
    const changed = this.pods.find((pod) => pod.metadata.uid === uid);
    this.pods = this.pods.filter(
      ({ metadata }) => !(metadata.deletionGracePeriodSeconds === 0 && metadata.finalizers.length === 0),
    );
    return changed;
  }

  protected delete(uid, isForced = false) {
    return this.change(uid, (pod) => {
      const isAtOnce =
        isForced || pod.spec.nodeName === undefined || ["Succeeded", "Failed"].includes(pod.status.phase);
      if (pod.metadata.deletionGracePeriodSeconds === 0 || (pod.metadata.deletionTimestamp && !isAtOnce)) return pod;
      if (pod.metadata.generation && !pod.metadata.deletionTimestamp) pod.metadata.generation++;
      pod.metadata.deletionGracePeriodSeconds = isAtOnce ? 0 : 30;
      pod.metadata.deletionTimestamp = this.time(isAtOnce ? 0 : 30_000);
      return pod;
    });
  }

  edit(changes) {
    this.writeApp({ spec: { ...this.app.spec, ...changes } }, { generation: this.app.metadata.generation + 1 });
  }

  request(name) {
    this.writeApp(
      {},
      { annotations: { ...this.app.metadata.annotations, [`firesteel.dev/${name}`]: String(++this.#ids) } },
    );
  }

  deletePod() {
    for (const { metadata } of this.pods) this.delete(metadata.uid);
  }

  protected setStatus(uid, phase, state) {
    this.change(uid, (pod) => ({
      ...pod,
      spec: { ...pod.spec, nodeName: "node" },
      status: {
        phase,
        conditions: [{ type: "Ready", status: "Unknown", observedGeneration: pod.metadata.generation }],
        containerStatuses: [{ name: "spark-kubernetes-driver", state }],
      },
    }));
  }

  /** The kubelet starts what is pending, stops what must stop, and lets a running program exit if given a code. */
  kubelet(exitCode?) {
    for (const { metadata, spec, status } of this.pods) {
      const setStatus = (phase, state) => this.setStatus(metadata.uid, phase, state);
      if (status.phase === "Pending" && !metadata.deletionTimestamp)
        setStatus("Running", { running: { startedAt: this.time() } });
      const isStopped = metadata.deletionTimestamp !== undefined || spec.activeDeadlineSeconds !== undefined;
      if (status.phase !== "Running" || (exitCode === undefined && !isStopped)) continue;
      const code = exitCode ?? 143;
      setStatus(code === 0 ? "Succeeded" : "Failed", { terminated: { exitCode: code, finishedAt: this.time() } });
      this.runs.find(({ uid }) => uid === metadata.uid).truth = isStopped
        ? "stopped"
        : code === 0
          ? "succeeded"
          : "failed";
      if (metadata.deletionTimestamp) this.delete(metadata.uid);
    }
  }

  refresh(what) {
    this.cache = { ...this.cache, [what]: this[what] };
  }

  /** With current caches, until the pass is over. */
  pass() {
    this.refresh("app");
    this.refresh("pods");
    while (!["rest", "deleteApplication"].includes(this.step()));
    return this;
  }

  /** The pass is lost. The caches stay as stale as they were, as those of a standby that takes over may be. */
  crash() {
    this.#facts = undefined;
  }

  /** One step of the operator. Its write may be lost on the way there, or its answer on the way back. */
  step(loss?: "request" | "answer") {
    const facts = this.#facts ?? {
      ...this.cache,
      departed: [],
      scans: this.recall(),
      debouncedSinceMs: this.#debouncedSinceMs,
    };
    const step = decide(facts, { nowMs: this.nowMs, submissionId: `id-${++this.#ids}`, settings: this.settings });
    const after = loss === "request" ? undefined : this.take(step, facts);
    this.#facts = loss ? undefined : after;
    return step.kind;
  }

  /** What the operator keeps from pass to pass. */
  protected recall(): any {}

  protected withPod(facts, name, pod) {
    return { ...facts, pods: [...facts.pods.filter(({ metadata }) => metadata.name !== name), ...(pod ? [pod] : [])] };
  }

  protected take(step, facts) {
    const isCurrent = facts.app.metadata.resourceVersion === this.app.metadata.resourceVersion;
    const named = () => this.pods.find(({ metadata }) => metadata.name === step.attempt.podName);
    const withNamed = () => {
      const isOfAttempt = named() && wasMadeFor(named(), facts.app, step.attempt);
      const driverUid = isOfAttempt ? named().metadata.uid : undefined;
      return { ...this.withPod(facts, step.attempt.podName, named()), driverUid };
    };
    switch (step.kind) {
      case "rest":
        this.wakeMs = step.untilMs;
        this.#debouncedSinceMs = step.isDebounced ? (facts.debouncedSinceMs ?? this.nowMs) : undefined;
        return undefined;
      case "writeStatus": {
        if (!isCurrent) return undefined;
        const isNew = step.status.submissionID !== this.app.status?.submissionID;
        const [from, to] = [this.state, step.status.applicationState.state];
        if (from !== to) this.transitions.add(`${from || "[*]"} --> ${to}`);
        this.writeApp({ status: step.status });
        this.checkVerdicts();
        return {
          ...(isNew ? { pods: facts.pods, hasAskedForDriver: true } : facts),
          departed: [],
          debouncedSinceMs: undefined,
          app: this.app,
          isCurrent: true,
        };
      }
      case "confirmApplication":
        return isCurrent ? { ...facts, isCurrent } : undefined;
      case "confirmDriver":
        return { ...withNamed(), hasAskedForDriver: true, isCurrent: false };
      case "readEvents": {
        const wasStopped = this.runs.find(({ uid }) => uid === step.pod.metadata.uid)?.truth === "stopped";
        const events = [
          { reason: "Scheduled" },
          ...(wasStopped ? [{ reason: "Killing", message: "Stopping container spark-kubernetes-driver" }] : []),
        ];
        return { ...facts, events: { [step.pod.metadata.uid]: events } };
      }
      case "readLog":
        return { ...facts, log: "" };
      case "scanLog":
        return { ...facts, scans: { ...step.scans, scannedMs: this.nowMs } };
      case "readExecutorLog":
        return { ...facts, executorLogs: { [step.pod.metadata.uid]: "" } };
      case "readSecrets":
        return { ...facts, secrets: { values: [], areAllKnown: true } };
      case "deleteLeftovers":
        if (step.scope === "finished" && !this.#hasEnded(step.attempt))
          this.violations.push("a live attempt lost its Service");
        return { ...facts, deletedLeftovers: step.scope };
      case "patchPods":
        return step.actions.reduce(
          (known, action) => this.withPod(known, action.pod.metadata.name, this.#patchPod(action)),
          { ...facts, hasMended: facts.hasMended || step.actions[0].verb === "mend" },
        );
      case "reown":
        return { ...facts, hasReowned: true };
      case "launch":
        if (this.refusesPod && named() === undefined) {
          this.refusesPod = false;
          return { ...facts, obstacle: { kind: "refused", diagnosis: { reason: "SubmissionRefused", message: "" } } };
        }
        if (named() === undefined) this.launch(step.attempt, facts.app);
        if (withNamed().driverUid) return withNamed();
        return { ...facts, obstacle: { kind: "blocked", diagnosis: { reason: "AwaitingCleanup", message: "" } } };
      default:
        throw new Error(`Unexpected step ${step.kind}`);
    }
  }

  #hasEnded({ submissionID }) {
    const recorded = this.app.status?.attempts?.find((attempt) => attempt.submissionID === submissionID);
    const run = this.runs.find(({ submissionId }) => submissionId === submissionID);
    return recorded === undefined || recorded.outcome !== undefined || run?.truth !== undefined;
  }

  #patchPod({
    verb,
    pod: {
      metadata: { uid },
    },
    afterSeconds,
    metadata: mending,
  }) {
    if (verb === "mend") return this.change(uid, (pod) => merge(pod, { metadata: mending }));
    if (verb === "delete") return this.delete(uid);
    if (verb === "expire")
      return this.change(uid, (pod) => ({ ...pod, spec: { ...pod.spec, activeDeadlineSeconds: afterSeconds } }));
    const released = this.change(uid, (pod) => ({ ...pod, metadata: { ...pod.metadata, finalizers: [] } }));
    return verb === "abandon" ? this.delete(uid, true) : released;
  }

  protected launch({ podName, submissionID }, app) {
    if (this.runs.some(({ submissionId }) => submissionId === submissionID))
      this.violations.push("an attempt ran twice");
    if (this.pods.some(({ spec, status }) => status.phase === "Running" && spec.nodeName))
      this.violations.push("two live drivers");
    const { uid } = this.createPod(podName, submissionID);
    this.runs.push({ uid, submissionId: submissionID, image: app.spec.image });
  }

  protected createPod(podName, submissionID) {
    const uid = `pod-${++this.#ids}`;
    const labels = {
      "spark-role": "driver",
      "sparkoperator.k8s.io/app-name": "app",
      "sparkoperator.k8s.io/launched-by-spark-operator": "true",
      "sparkoperator.k8s.io/submission-id": submissionID,
    };
    const metadata = {
      name: podName,
      uid,
      generation: 1,
      labels,
      finalizers: [FINALIZER],
      ownerReferences: [{ uid: this.app.metadata.uid }],
      creationTimestamp: this.time(),
    };
    const volumes = [{ configMap: { name: attemptNames("app", submissionID).configMap } }];
    this.pods = [...this.pods, { metadata, spec: { volumes }, status: { phase: "Pending" } }];
    return metadata;
  }

  protected checkVerdicts() {
    for (const { podUID, outcome } of this.app.status.attempts ?? []) {
      const truth = this.runs.find(({ uid }) => uid === podUID)?.truth;
      if (outcome === "Succeeded" ? truth !== "succeeded" : outcome === "Failed" && truth === "succeeded") {
        this.violations.push(`a run that ${truth} was recorded as ${outcome}`);
      }
    }
  }

  /** Nothing goes wrong any more, and every program exits with this code. Returns whether it all comes to rest. */
  comeToRest(exitCode, rounds = 400) {
    for (let round = 0; round < rounds; round++) {
      this.crash();
      this.kubelet(exitCode);
      const [app, pods] = [this.app, this.pods];
      this.refresh("app");
      this.refresh("pods");
      for (let steps = 0; this.step() !== "rest"; steps++) if (steps > 30) return false;
      if (
        app !== this.app ||
        pods !== this.pods ||
        pods.some(({ status }) => ["Pending", "Running"].includes(status.phase))
      )
        continue;
      if (this.wakeMs === undefined) return true;
      this.nowMs = this.wakeMs;
    }
    return false;
  }
}
