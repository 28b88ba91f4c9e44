// Stays with a submitted job: tells its progress, serves its pods, and ends with its result.
import { type Application, latestAttempt, stateOf } from "../../api/application.ts";
import { isTerminalState } from "../../application/decide/status.ts";
import { summarize } from "../../application/view/summary.ts";
import { hasReason } from "../../diagnosis/reasons.ts";
import { forTerminal } from "../../diagnosis/words/terminal.ts";
import { SetupError } from "../../kube/errors.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { podPath } from "../../kube/model/paths.ts";
import { hasEnded } from "../../kube/model/pod-state.ts";
import type { LocalFile } from "../../submit/local-files.ts";
import { messageOf } from "../../text/error-message.ts";
import { formatDuration } from "../../time/duration.ts";
import type { Cluster } from "../common/cluster.ts";
import { printLog } from "../jobs/logs.ts";
import { OutputWatch } from "../jobs/output-watch.ts";
import { attachTerminal, sendScript, upload } from "./pod-io.ts";
import { noReaction, REACTION_MS, versionsOf } from "../jobs/reaction.ts";
import { annotate } from "../jobs/requests.ts";
import { describeDiagnosis, say } from "../common/terminal.ts";

export interface Following {
  output: "none" | "log" | "terminal";
  /** For a session that does not read a terminal. */
  script: Buffer | undefined;
  /** As under spark-submit's client mode, the job does not outlive the command. */
  ownsJob: boolean;
  /** False leaves as soon as the files are there. */
  waits: boolean;
  uploads: LocalFile[];
}

export const INTERRUPTED = 130;
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** Undefined while there is nothing to tell. */
function describeProgress(app: Application): string | undefined {
  const { state, attempts, executors } = summarize(app);
  const { diagnosis, externalId } = app.status ?? {};
  const details = [attempts > 1 && `attempt ${attempts}`, executors && `executors ${executors}`, externalId];
  // A failure is told once: when it is final, or when status adds the time of its retry. The upload has its own bar.
  const failure = latestAttempt(app)?.diagnosis;
  const hasRetry = diagnosis?.reason === failure?.reason && diagnosis?.message !== failure?.message;
  const isTold = diagnosis && !hasReason(diagnosis, "AwaitingUpload") && (state !== "FAILING" || hasRetry);
  if (!isTold && (state === "FAILING" || state === "SUCCEEDING")) return undefined;
  return (
    [state, ...details].filter(Boolean).join(", ") +
    (isTold ? `\n${describeDiagnosis(forTerminal(diagnosis, app))}` : "")
  );
}

class Follower {
  readonly #cluster: Cluster;
  readonly #following: Following;
  readonly #startMs = Date.now();
  readonly #served = new Set<string>();
  readonly #left = new AbortController();
  readonly #written: OutputWatch;
  #app: Application;
  #hasSentScript = false;
  #hasUploaded = false;
  #output: Promise<void> = Promise.resolve();
  #isOnTerminal = false;
  #told = "";
  #isInterrupted = false;

  constructor(cluster: Cluster, app: Application, following: Following) {
    [this.#cluster, this.#app, this.#following] = [cluster, app, following];
    this.#written = new OutputWatch(cluster.client);
  }

  interrupt(): void {
    const { name, namespace } = this.#app.metadata;
    const { ownsJob, uploads } = this.#following;
    // Without its files the job could only fail.
    if (this.#isInterrupted || !(ownsJob || (uploads.length > 0 && !this.#hasUploaded))) {
      const commands = `firesteel status|logs|kill ${name} -n ${namespace}`;
      say(
        this.#isInterrupted ? `Not waiting for ${name} to stop` : `${name} goes on without this command: ${commands}`,
      );
      process.exit(INTERRUPTED);
    }
    this.#isInterrupted = true;
    say(`Stopping ${name}; Ctrl-C again does not wait for that`);
    void this.#kill();
  }

  run(): Promise<number> {
    return this.#follow().finally(() => this.#left.abort());
  }

  async #follow(): Promise<number> {
    for await (const version of versionsOf(this.#cluster, this.#app)) {
      if (version?.status) {
        this.#app = version;
        if (await this.#upload()) this.#hasUploaded = true;
        if (this.#hasUploaded && !this.#following.waits && !this.#isInterrupted) return 0;
        await this.#showOutput();
        if (isTerminalState(stateOf(version))) return this.#finish();
        this.#tell();
      } else if (!this.#app.status && Date.now() - this.#startMs > REACTION_MS) return this.#giveUp();
    }
    await this.#output;
    throw new SetupError(`${this.#app.metadata.name} was deleted before it ended`);
  }

  #tell(): void {
    const progress = describeProgress(this.#app);
    if (progress === undefined || progress === this.#told || this.#isOnTerminal) return;
    this.#told = progress;
    say(`[${formatDuration(Date.now() - this.#startMs)}] ${progress}`);
  }

  async #kill(): Promise<void> {
    await annotate(this.#cluster, this.#app, "kill").catch((error: unknown) =>
      say(`error: ${this.#app.metadata.name} could not be stopped: ${messageOf(error)}`),
    );
  }

  /** The current attempt's pod, the first time that it is asked for with this purpose. */
  async #podOnce(purpose: string): Promise<Pod | undefined> {
    const { podName, podUID } = latestAttempt(this.#app) ?? {};
    if (!podName || !podUID || this.#served.has(purpose + podUID)) return undefined;
    this.#served.add(purpose + podUID);
    const pod = await this.#cluster.client.find<Pod>(podPath({ ...this.#app.metadata, name: podName }));
    return pod?.metadata.uid === podUID ? pod : undefined;
  }

  async #upload(): Promise<boolean> {
    const pod = hasReason(this.#app.status?.diagnosis, "AwaitingUpload") && (await this.#podOnce("upload"));
    if (!pod) return false;
    try {
      await upload(this.#cluster.access, pod, this.#following.uploads);
      return true;
    } catch (error) {
      if (this.#isInterrupted) return false;
      await this.#kill();
      throw new SetupError(
        `The files could not be copied into ${pod.metadata.name}, so the job is stopped: ${messageOf(error)}`,
      );
    }
  }

  async #showOutput(): Promise<void> {
    const { runningTime, exitCode, remote } = latestAttempt(this.#app) ?? {};
    const hasRun = runningTime !== undefined || exitCode !== undefined || remote?.id !== undefined;
    const pod = hasRun && this.#following.output !== "none" && (await this.#podOnce("output"));
    if (!pod) return;
    const isSession = this.#following.output === "terminal" && !hasEnded(pod);
    if (isSession) this.#tell();
    if (this.#following.script && !hasEnded(pod)) void this.#sendScript(pod, this.#following.script);
    this.#output = this.#output
      .then(() => (isSession ? this.#holdSession(pod) : printLog(this.#cluster, pod, { follow: true }, this.#written)))
      .catch((error: unknown) => say(`warning: the driver's output cannot be shown: ${messageOf(error)}`));
  }

  async #sendScript(pod: Pod, script: Buffer): Promise<void> {
    try {
      // A script is typed for one run, and may have done a part of its work.
      if (this.#hasSentScript) throw new SetupError("an earlier attempt has used it up");
      this.#hasSentScript = true;
      await sendScript(this.#cluster.access, pod, script, this.#left.signal);
    } catch (error) {
      say(`error: not all of the input reached ${pod.metadata.name}, so the session is stopped: ${messageOf(error)}`);
      await this.#kill();
    }
  }

  async #holdSession(pod: Pod): Promise<void> {
    this.#isOnTerminal = true;
    try {
      await attachTerminal(this.#cluster.access, pod);
    } finally {
      this.#isOnTerminal = false;
      // A session that was cut off would hold its executors for good. One that was left ends well before this.
      setTimeout(() => void this.#kill(), 10_000).unref();
    }
  }

  async #finish(): Promise<number> {
    await this.#output;
    this.#tell();
    const lost = await this.#written.finding(this.#app);
    if (lost && !hasReason(this.#app.status?.diagnosis, "OutputLost")) say(`warning: ${describeDiagnosis(lost)}`);
    const { applicationState, attempts } = this.#app.status ?? {};
    if (applicationState?.state === "COMPLETED") return 0;
    return this.#isInterrupted ? INTERRUPTED : attempts?.at(-1)?.exitCode || 1;
  }

  async #giveUp(): Promise<never> {
    // Or it would start unwatched whenever an operator comes.
    const isWithdrawn = this.#following.ownsJob || this.#following.uploads.length > 0;
    if (isWithdrawn) await this.#kill();
    throw new SetupError(
      `${noReaction(this.#app)}. ${isWithdrawn ? "The job is withdrawn" : "The job starts when one does"}`,
    );
  }
}

export async function followJob(cluster: Cluster, app: Application, following: Following): Promise<number> {
  const follower = new Follower(cluster, app, following);
  for (const signal of STOP_SIGNALS) process.on(signal, () => follower.interrupt());
  return follower.run();
}
