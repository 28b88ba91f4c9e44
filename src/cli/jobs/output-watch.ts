// Warns of output that stays in the executors' pods, from a log that is being printed.
import type { Application } from "../../api/application.ts";
import type { Diagnosis } from "../../api/status-schema.ts";
import { askExecutor, type Written } from "../../application/effects/lost-output.ts";
import {
  explainLostOutput,
  hasNoPlaceForOutput,
  LIKELY_LOST,
  lostPathIn,
  Writes,
} from "../../diagnosis/lost-output.ts";
import { hasReason } from "../../diagnosis/reasons.ts";
import type { KubeClient } from "../../kube/client.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { isDriver } from "../../kube/model/pod-state.ts";

// Each costs two requests, and a stream writes without end.
const MAX_WRITES_CHECKED = 10;

export class OutputWatch {
  readonly #client: KubeClient;
  readonly #writes = new Writes();
  readonly #answers: Promise<Written | undefined>[] = [];
  #driver: Pod | undefined;
  #lostPath: string | undefined;

  constructor(client: KubeClient) {
    this.#client = client;
  }

  add(line: string, pod: Pod): void {
    if (!isDriver(pod)) this.#lostPath ??= lostPathIn(line, pod);
    const executorId = isDriver(pod) && this.#writes.add(line);
    if (!executorId || this.#answers.length >= MAX_WRITES_CHECKED) return;
    this.#driver = pod;
    // At once, because Spark deletes its executors when the program ends.
    this.#answers.push(askExecutor(this.#client, pod, executorId));
  }

  /** It is to be told after the log, where it is not scrolled away. */
  async finding(app: Application): Promise<Diagnosis | undefined> {
    const answers = await Promise.all(this.#answers);
    const path = this.#lostPath ?? answers.find((answer) => answer?.lostPath)?.lostPath;
    // Its reader has the log itself, so there is nothing to keep from them.
    if (path) return explainLostOutput(path, { values: [], areAllKnown: true });
    if (this.#driver === undefined || answers.some(Boolean)) return undefined;
    if (hasReason(app.status?.diagnosis, "OutputLost")) return app.status?.diagnosis;
    return this.#writes.showsNoStore && hasNoPlaceForOutput(this.#driver, app.spec) ? LIKELY_LOST : undefined;
  }
}
