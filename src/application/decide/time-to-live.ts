import { ARGO_CD_ANNOTATION, ARGO_CD_LABEL, FLUX_LABELS, LABEL } from "../../api/names.ts";
import type { Situation } from "./situation.ts";

function isKeptInGit({ app: { metadata } }: Situation): boolean {
  const { labels = {}, annotations = {} } = metadata;
  // A run only has a copy of its schedule's labels.
  if (LABEL.scheduleName in labels) return false;
  return ARGO_CD_ANNOTATION in annotations || [...FLUX_LABELS, ARGO_CD_LABEL].some((name) => name in labels);
}

/** The operator's default spares an application that would be created again, and so run again, after each deletion. */
export function timeToLiveMs(situation: Situation): number {
  const byDefault = isKeptInGit(situation) ? undefined : situation.settings.defaultTimeToLiveSeconds;
  return (situation.controls.timeToLiveSeconds ?? byDefault ?? Infinity) * 1000;
}
