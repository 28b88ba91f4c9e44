// Remedies are written in the fields of a SparkApplication. This puts them into those of what the job's author wrote.
import type { ApplicationMetadata } from "../../api/application.ts";
import { ANNOTATION, LABEL } from "../../api/names.ts";
import type { Attempt, Diagnosis } from "../../api/status-schema.ts";
import { isSameJson } from "../../text/json.ts";
import { hasReason } from "../reasons.ts";
import { fieldsAsOptions, inCommandWords } from "./command.ts";
import { renameFields } from "./fields.ts";
import { inConnectWords } from "./server.ts";

/** On an application that a command made, of which nobody has a manifest. */
export const SUBMITTED_BY = "firesteel.dev/submitted-by";

export const RERUN = new RegExp(`([gG])ive the annotation ${ANNOTATION.rerun} a new value`, "g");

type Authored = Pick<ApplicationMetadata, "name" | "namespace" | "labels" | "annotations">;

interface Diagnosed {
  diagnosis?: Diagnosis;
  attempts: Attempt[];
}

export function submitAgain(advice: string): string {
  return advice.replace(RERUN, (_, first: string) => `${first === "G" ? "R" : "r"}epeat the command that submitted it`);
}

export function rerunByCommand(advice: string, { name, namespace }: Authored): string {
  return advice.replace(
    RERUN,
    (_, first: string) => `${first === "G" ? "U" : "u"}se firesteel rerun ${name} -n ${namespace}`,
  );
}

function inTemplate(text: string): string {
  return renameFields(text, (path) => `spec.template.${path}`);
}

function inScheduleWords(advice: string, schedule: string): string {
  const worded = inTemplate(advice);
  return worded === advice ? advice : `${worded} An edit of the schedule ${schedule} counts from its next run.`;
}

/** A second pass changes nothing, since status is read back and written again. */
export function forAuthor(diagnosis: Diagnosis, metadata: Authored): Diagnosis {
  const { message, remedy } = diagnosis;
  // Whoever made that edit has the application itself at hand.
  if (remedy === undefined || hasReason(diagnosis, "EditRefused")) return diagnosis;
  // Other messages quote the job, whose words stay as they are.
  const isOfFields = hasReason(diagnosis, "InvalidSpec");
  const schedule = metadata.labels?.[LABEL.scheduleName];
  if (schedule !== undefined)
    return {
      ...diagnosis,
      message: isOfFields ? inTemplate(message) : message,
      remedy: inScheduleWords(remedy, schedule),
    };
  // The annotation would have to go on the server's application, and not on the SparkConnect.
  if (metadata.labels?.[LABEL.connectName] !== undefined)
    return { ...diagnosis, remedy: inConnectWords(rerunByCommand(remedy, metadata)) || undefined };
  if (metadata.annotations?.[SUBMITTED_BY] === undefined) return diagnosis;
  return {
    ...diagnosis,
    message: isOfFields ? fieldsAsOptions(message) : message,
    remedy: inCommandWords(submitAgain(remedy)),
  };
}

/** For status. Only the latest attempt keeps its remedies. What is `stored` stays, so that an upgrade rewrites nothing. */
export function inAuthorsWords<T extends Diagnosed>(progress: T, metadata: Authored, stored?: Partial<Diagnosed>): T {
  const { diagnosis, attempts } = progress;
  const latest = attempts.at(-1);
  if (!(diagnosis ?? latest?.diagnosis ?? latest?.lastExecutorFailure)) return progress;
  const last = stored?.attempts?.at(-1);
  const known = [stored?.diagnosis, last?.diagnosis, last?.lastExecutorFailure];
  const worded = (each: Diagnosis | undefined): Diagnosis | undefined =>
    each && (known.some((other) => isSameJson(other, each)) ? each : forAuthor(each, metadata));
  return {
    ...progress,
    diagnosis: worded(diagnosis),
    attempts: attempts.map((attempt) =>
      attempt === latest
        ? { ...attempt, diagnosis: worded(attempt.diagnosis), lastExecutorFailure: worded(attempt.lastExecutorFailure) }
        : attempt,
    ),
  };
}
