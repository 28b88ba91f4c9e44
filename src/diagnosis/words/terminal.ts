// Advice for someone who reads it from a `firesteel` command, and so has the others at hand.
import { type Application, latestAttempt } from "../../api/application.ts";
import { ANNOTATION } from "../../api/names.ts";
import type { Diagnosis } from "../../api/status-schema.ts";
import { valueAt } from "../../text/json.ts";
import { forAuthor, rerunByCommand, submitAgain } from "./author.ts";

const KUBECTL = /\bkubectl (?=logs |describe |delete pod |annotate )/g;

export function forTerminal(diagnosis: Diagnosis, app: Application): Diagnosis {
  const { name, namespace } = app.metadata;
  const worded = forAuthor(diagnosis, app.metadata);
  if (worded.remedy === undefined) return worded;
  // Uploaded files go with their pod.
  const again = valueAt(app.spec, "awaitUpload")
    ? submitAgain(worded.remedy)
    : rerunByCommand(worded.remedy, app.metadata);
  const job = `${name} -n ${namespace}`;
  const remedy = again
    .replace(`set the annotation ${ANNOTATION.kill}`, () => `use firesteel kill ${job}`)
    // That also finds the log of a pod that is gone.
    .replace(/\bkubectl logs (\S+?)(?=\.?$|\. )/g, (all, pod) =>
      pod === latestAttempt(app)?.podName ? `firesteel logs ${job}` : all,
    )
    .replace(KUBECTL, `kubectl -n ${namespace} `);
  return {
    ...worded,
    message: worded.message.replace(`through the annotation ${ANNOTATION.kill}`, "on request"),
    remedy,
  };
}
