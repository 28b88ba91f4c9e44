// The same world in a cluster that misbehaves: late reports, lost events, webhooks that edit pods, and restores.
import { trimPod } from "../../../src/application/view/trim.ts";
import { merge } from "../../support/specs.ts";
import { History } from "./history.ts";

const FINALIZER = "firesteel.dev/record-result";
const GROUP = "sparkoperator.k8s.io";
const RESTORED = { "velero.io/restore-name": "monday" };
const WATCHED = { [`${GROUP}/app-name`]: "app", [`${GROUP}/launched-by-spark-operator`]: "true" };

export const WEBHOOKS = {
  none: (metadata) => metadata,
  dropsTheAttemptsLabel: (metadata) => merge(metadata, { labels: { [`${GROUP}/submission-id`]: undefined } }),
  replacesAllLabels: (metadata) => ({ ...metadata, labels: { team: "ads" } }),
  dropsTheOwner: (metadata) => ({ ...metadata, ownerReferences: undefined }),
};

export interface Habits {
  /** The program exits 0 when it is told to stop. */
  trapsSignal?: boolean;
  losesEvents?: boolean;
  /** Kubernetes 1.34 and later. */
  countsGenerations?: boolean;
  webhook?: keyof typeof WEBHOOKS;
  /** The webhook also sees every update. */
  editsUpdates?: boolean;
}

const secondOf = (ms) => Math.floor(ms / 1000);

export class UnrulyHistory extends History {
  readonly #habits: Habits;
  /** By pod uid: an end that the kubelet has yet to report, and when it was told to stop. */
  readonly #unreported = new Map<string, { exitCode: number; ms: number }>();
  readonly #signals = new Map<string, string>();
  /** The runs that ended by themselves so close to their stop that no one can tell. */
  readonly #ties = new Set<string>();
  #watched: any[] = [];
  #backedUpStatus: any;
  #restores = 0;

  constructor(spec, habits: Habits = {}) {
    super(spec);
    this.#habits = habits;
    this.nowMs += 150;
  }

  /** The runs that the operator started, as against a restore. */
  get launched() {
    return this.runs.filter(({ uid }) => !uid.includes("restored"));
  }

  get hasTie() {
    return this.#ties.size > 0;
  }

  #scans() {
    const isSelected = ({ metadata: { labels } }) => Object.keys(WATCHED).every((name) => name in labels);
    const known = (pod) => this.#watched.find(({ metadata }) => metadata.uid === pod.metadata.uid);
    this.#watched = this.pods.filter(isSelected).map((pod) => trimPod(pod, known(pod)));
  }

  override refresh(what) {
    this.cache = { ...this.cache, [what]: what === "pods" ? this.#watched : this.app };
  }

  /** A new process lists the pods, and has seen nothing of their past. */
  restartOperator() {
    this.#watched = [];
    this.#scans();
    this.crash();
    this.refresh("app");
    this.refresh("pods");
  }

  protected override change(uid, change) {
    const admit = WEBHOOKS[(this.#habits.editsUpdates && this.#habits.webhook) || "none"];
    const changed = super.change(uid, (pod) => {
      const [wasDeleted, deadline] = [pod.metadata.deletionTimestamp, pod.spec.activeDeadlineSeconds];
      const { metadata, ...after } = change(pod);
      const isStopped = (metadata.deletionTimestamp && !wasDeleted) || after.spec.activeDeadlineSeconds !== deadline;
      if (isStopped) this.#noteTie(uid, after.spec.activeDeadlineSeconds !== deadline);
      return { ...after, metadata: admit(metadata) };
    });
    this.#scans();
    return changed;
  }

  #noteTie(uid, isDeadline) {
    const ended = secondOf(this.#unreported.get(uid)?.ms);
    const decided = secondOf(Date.parse(this.app.status?.attempts?.at(-1)?.endTime));
    if (ended > decided && (isDeadline || ended === secondOf(this.nowMs))) this.#ties.add(uid);
  }

  protected override createPod(podName, submissionID) {
    const { uid } = super.createPod(podName, submissionID);
    const { metadata, ...pod } = this.pods.at(-1);
    const generation = this.#habits.countsGenerations ? 1 : undefined;
    const admitted = WEBHOOKS[this.#habits.webhook ?? "none"]({ ...metadata, generation });
    this.pods = [...this.pods.slice(0, -1), { ...pod, metadata: admitted }];
    this.#scans();
    return { ...metadata, uid };
  }

  #end(uid, exitCode, truth) {
    this.#unreported.set(uid, { exitCode, ms: this.nowMs });
    this.runs.find((run) => run.uid === uid).truth = truth;
  }

  #running() {
    return this.pods.filter(
      ({ metadata, status }) => status.phase === "Running" && !this.#unreported.has(metadata.uid),
    );
  }

  /** The program ends, and its kubelet has yet to say so. */
  endQuietly(exitCode?) {
    for (const { metadata, spec } of this.#running()) {
      if (metadata.deletionTimestamp || spec.activeDeadlineSeconds) {
        this.#signals.set(metadata.uid, this.time());
        this.#end(metadata.uid, this.#habits.trapsSignal ? 0 : 143, "stopped");
      } else if (exitCode !== undefined) this.#end(metadata.uid, exitCode, exitCode === 0 ? "succeeded" : "failed");
    }
  }

  override kubelet(exitCode?) {
    this.endQuietly(exitCode);
    for (const { metadata, spec, status } of this.pods) {
      const { uid, generation: observedGeneration, deletionTimestamp } = metadata;
      const report = (phase, state, reason?) =>
        this.change(uid, (pod) => {
          const ready = { type: "Ready", status: "False", reason: "Reported", observedGeneration };
          const conditions = [ready, ...(status.conditions ?? []).filter(({ type }) => type !== "Ready")];
          const containerStatuses = [{ name: "spark-kubernetes-driver", state }];
          return {
            ...pod,
            spec: { ...spec, nodeName: "node" },
            status: { phase, reason, conditions, containerStatuses },
          };
        });
      if (status.phase === "Pending" && !deletionTimestamp) report("Running", { running: { startedAt: this.time() } });
      const end = status.phase === "Running" && this.#unreported.get(uid);
      if (!end) continue;
      // A kubelet also tells a container to stop that it has not yet seen end.
      if ((deletionTimestamp || spec.activeDeadlineSeconds) && !this.#signals.has(uid))
        this.#signals.set(uid, this.time());
      // What a kubelet has stopped itself, it removes within seconds.
      const isStopped = this.runs.find((run) => run.uid === uid).truth === "stopped";
      const agoMs = Math.min(this.nowMs - end.ms, isStopped ? 4000 : Infinity);
      const terminated = { exitCode: end.exitCode, finishedAt: this.time(-agoMs) };
      if (spec.activeDeadlineSeconds) report("Failed", { terminated }, "DeadlineExceeded");
      else report(end.exitCode === 0 ? "Succeeded" : "Failed", { terminated });
      if (deletionTimestamp) this.delete(uid);
    }
  }

  /** Timestamps have whole seconds, so others act in a later one than the program ended in. */
  override deletePod() {
    this.nowMs += 1000;
    super.deletePod();
  }

  preempt() {
    this.nowMs += 1000;
    const target = { type: "DisruptionTarget", status: "True", reason: "PreemptionByScheduler" };
    for (const { metadata, status } of this.pods) {
      if (status.phase !== "Running" || metadata.deletionTimestamp) continue;
      const conditions = [...status.conditions, { ...target, lastTransitionTime: this.time() }];
      this.change(metadata.uid, (pod) => ({ ...pod, status: { ...status, conditions } }));
      this.delete(metadata.uid);
    }
  }

  /** As Velero does: new uids, no owners, no pod that has ended, and no status until `restoreStatus`. */
  restore({ withPods = true } = {}) {
    this.kubelet();
    this.nowMs += 60_000;
    const anew = ({ name, namespace, labels, annotations, finalizers }, uid) => {
      const creationTimestamp = this.time();
      return { name, namespace, uid, labels: { ...labels, ...RESTORED }, annotations, finalizers, creationTimestamp };
    };
    const live = this.pods.filter(({ metadata, status }) => !metadata.deletionTimestamp && status.phase === "Running");
    for (const run of this.runs) run.truth ??= "stopped";
    this.pods = (withPods ? live : []).map(({ metadata, spec }) => {
      const uid = `${metadata.uid}-restored`;
      this.runs.push({ ...this.runs.find((run) => run.uid === metadata.uid), uid, truth: undefined });
      return { metadata: anew(metadata, uid), spec: { ...spec, nodeName: undefined }, status: { phase: "Pending" } };
    });
    this.#backedUpStatus = this.app.status;
    const resourceVersion = String(Number(this.app.metadata.resourceVersion) + 1);
    const metadata = { ...anew(this.app.metadata, `app-uid-${++this.#restores}`), generation: 1, resourceVersion };
    this.app = { metadata, spec: this.app.spec };
    this.#scans();
    this.crash();
    this.cache = { app: this.app, pods: [] };
  }

  restoreStatus() {
    if (this.#backedUpStatus) this.writeApp({ status: this.#backedUpStatus });
    this.#backedUpStatus = undefined;
  }

  protected override withPod(facts, name, pod) {
    const known = facts.pods.find(({ metadata }) => metadata.uid === pod?.metadata.uid);
    return super.withPod(facts, name, pod && trimPod(pod, known));
  }

  protected override take(step, facts) {
    if (step.kind !== "readEvents") return super.take(step, facts);
    const { uid } = step.pod.metadata;
    const lastTimestamp = !this.#habits.losesEvents && this.#signals.get(uid);
    const killing = { reason: "Killing", message: "Stopping container spark-kubernetes-driver", lastTimestamp };
    return { ...facts, events: { [uid]: [{ reason: "Started" }, ...(lastTimestamp ? [killing] : [])] } };
  }

  protected override checkVerdicts() {
    for (const { podUID, outcome, diagnosis } of this.app.status.attempts ?? []) {
      const truth = this.runs.find(({ uid }) => uid === podUID)?.truth;
      // A stop is recorded before it is known to have come too late, so only a verdict on an ended pod counts here.
      const isJudged = outcome === "Failed" && !/^(ActiveDeadlineExceeded|OutcomeUnknown)$/.test(diagnosis.reason);
      if (outcome === "Succeeded" ? truth !== "succeeded" : isJudged && truth === "succeeded")
        this.violations.push(`a run that ${truth} was recorded as ${outcome}`);
    }
  }

  get heldPods() {
    return this.pods.filter(({ metadata }) => metadata.finalizers?.includes(FINALIZER));
  }
}
