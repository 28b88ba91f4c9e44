// The same world under another cluster manager: the runs are its jobs, and a pod does what Follower.java does.
import { History } from "./history.ts";

const FINALIZER = "firesteel.dev/stop-remote-job";

/** YARN can look a job up by its attempt. Spark's REST protocol cannot. */
const SPECS = { yarn: { master: "yarn", hadoopConfigMap: "hadoop" }, rest: { master: "spark://master:6066" } };

interface Follower {
  task: string;
  submissionId: string;
  /** What it knows, which may be more than it has reported. */
  id?: string;
  report?: { phase: string; id?: string; result?: string };
}

export class RemoteHistory extends History {
  readonly #canFind: boolean;
  /** By pod uid. */
  readonly #followers = new Map<string, Follower>();
  /** By attempt. */
  readonly #stoppers = new Map<string, Follower>();
  readonly #images = new Map<string, string>();
  /** The attempts whose job the user was told to look after. */
  readonly #disowned = new Set<string>();

  constructor(manager: keyof typeof SPECS, spec) {
    super({ ...SPECS[manager], ...spec });
    this.#canFind = manager === "yarn";
  }

  override get started() {
    return this.#images.size;
  }

  /** The jobs that run, and that the operator still answers for. */
  get liveJobs() {
    return this.runs.filter(({ truth, submissionId }) => truth === undefined && !this.#disowned.has(submissionId));
  }

  deleteApplication() {
    this.writeApp({}, { deletionTimestamp: this.time() });
  }

  /** The manager ends its jobs if given a code, and each pod does the next thing that it would. */
  override kubelet(exitCode?) {
    for (const job of exitCode === undefined ? [] : this.runs) job.truth ??= exitCode === 0 ? "succeeded" : "failed";
    for (const stopper of this.#stoppers.values()) this.#advance(stopper);
    for (const { metadata, spec, status } of this.pods) {
      const follower = this.#followers.get(metadata.uid);
      const isStopped = metadata.deletionTimestamp !== undefined || spec.activeDeadlineSeconds !== undefined;
      if (status.phase === "Pending" && !isStopped) this.setStatus(metadata.uid, "Running", { running: {} });
      if (status.phase !== "Running") continue;
      if (!isStopped) this.#advance(follower);
      const result = follower.report?.result;
      if (result === undefined && !isStopped) continue;
      const code = result === "Succeeded" ? 0 : result ? 1 : 143;
      const terminated = { exitCode: code, finishedAt: this.time(), message: JSON.stringify(follower.report) };
      this.setStatus(metadata.uid, code === 0 ? "Succeeded" : "Failed", { terminated });
      if (metadata.deletionTimestamp) this.delete(metadata.uid);
    }
  }

  #advance(follower: Follower) {
    const { task, submissionId, report } = follower;
    const say = (changes) => void (follower.report = { phase: "Connecting", ...report, id: follower.id, ...changes });
    if (report === undefined || report.result) return say({});
    if (this.#canFind) follower.id ??= this.runs.find((job) => job.submissionId === submissionId)?.uid;
    const job = this.runs.find(({ uid }) => uid === follower.id);
    if (job && task === "stop") job.truth ??= "stopped";
    if (job && job.truth === undefined) return say({ phase: "Running" });
    if (job) return say({ result: job.truth === "succeeded" ? "Succeeded" : task === "stop" ? "Stopped" : "Failed" });
    if (task !== "submit" && !this.#canFind) return say({ result: "Unknown" });
    if (task === "stop") return say({ result: "Stopped" });
    if (report.phase !== "Submitting") return say({ phase: "Submitting" });

    if (this.runs.some((other) => other.submissionId === submissionId)) this.violations.push("an attempt ran twice");
    if (this.liveJobs.length > 0) this.violations.push("two live drivers");
    follower.id = `job-${this.runs.length}`;
    this.runs.push({ uid: follower.id, submissionId, image: this.#images.get(submissionId) });
  }

  protected override launch(attempt, app, task = "submit") {
    const { podName, submissionID: submissionId, remote } = attempt;
    if (!this.app.metadata.finalizers?.includes(FINALIZER)) this.violations.push("a job had no finalizer to stop it");
    if (!this.#images.has(submissionId)) this.#images.set(submissionId, app.spec.image);
    this.#followers.set(this.createPod(podName, submissionId).uid, { task, submissionId, id: remote.id });
  }

  protected override take(step, facts) {
    switch (step.kind) {
      case "readLog":
        return { ...facts, log: `FIRESTEEL ${JSON.stringify(this.#followers.get(step.pod.metadata.uid).report)}` };
      case "hold":
        if (facts.app.metadata.resourceVersion !== this.app.metadata.resourceVersion) return undefined;
        if (!step.isHeld && this.liveJobs.length > 0) this.violations.push("a live job was let go");
        this.writeApp({}, { finalizers: step.isHeld ? [FINALIZER] : [] });
        return { ...facts, app: this.app };
      case "reattach":
        if (this.pods.every(({ metadata }) => metadata.name !== step.attempt.podName))
          this.launch(step.attempt, facts.app, step.task);
        return super.take({ ...step, kind: "launch" }, facts);
      case "stopRemoteJob":
        return { ...facts, stopping: this.#stop(step.attempt) };
      default:
        return super.take(step, facts);
    }
  }

  #stop({ submissionID: submissionId, remote }) {
    if (!this.#stoppers.has(submissionId))
      this.#stoppers.set(submissionId, { task: "stop", submissionId, id: remote.id });
    const result = this.#stoppers.get(submissionId).report?.result;
    if (result === "Succeeded") return { kind: "stopped", hadSucceeded: true };
    return result === "Stopped" ? { kind: "stopped" } : { kind: "stopping", hindrance: result };
  }

  protected override checkVerdicts() {
    const { attempts = [], diagnosis, submissionID: latest } = this.app.status;
    for (const { submissionID, outcome, diagnosis: why } of attempts) {
      const truth = this.runs.find(({ submissionId }) => submissionId === submissionID)?.truth;
      if (why?.reason === "RemoteOutcomeUnknown" && !this.#canFind) this.#disowned.add(submissionID);
      else if (outcome === "Succeeded" ? truth !== "succeeded" : outcome === "Failed" && truth !== "failed")
        this.violations.push(`a job that ${truth} was recorded as ${outcome}`);
    }
    if (diagnosis?.reason !== "RemoteJobNotStopped") return;
    // The user does as the remedy says.
    this.#disowned.add(latest);
    this.writeApp(
      {},
      { annotations: { ...this.app.metadata.annotations, "firesteel.dev/abandon-remote-job": latest } },
    );
  }
}
