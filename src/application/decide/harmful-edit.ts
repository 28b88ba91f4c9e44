// An edit that is valid, but that Spark is sure to refuse. A driver that runs is not given up for it.
import type { Application } from "../../api/application.ts";
import { warningsOf } from "../../api/conditions.ts";
import type { Diagnosis, Series } from "../../api/status-schema.ts";
import { explainProblems } from "../../diagnosis/submission.ts";
import type { Problem } from "../../input/problem.ts";
import { hashSpec } from "../../job/spec-hash.ts";
import { isForeseen } from "../../spark/foreseen/foresee.ts";

const INSIST = "If the program sets that property itself, give the annotation firesteel.dev/rerun a new value.";

/** A failure that was foreseen for the running driver too has not come true. */
export function foreseenHarm({ spec, status }: Application, series: Series, warnings: Problem[]): Problem[] {
  const known = warningsOf(status);
  const isNew = ({ path }: Problem): boolean => !known.some((line) => line.startsWith(`${path}: `));
  const found = warnings.filter((warning) => isForeseen(warning) && isNew(warning));
  return found.length > 0 && hashSpec(spec) !== series.specHash ? found : [];
}

export function explainRefusedEdit(problems: Problem[]): Diagnosis {
  const diagnosis = explainProblems("EditRefused", problems);
  return problems.some(isForeseen) ? { ...diagnosis, remedy: `${diagnosis.remedy} ${INSIST}` } : diagnosis;
}
