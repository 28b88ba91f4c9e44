// An attempt's place in the history server. It is noted beside other news, so it causes no write of its own.
import { ANNOTATION } from "../../api/names.ts";
import type { Attempt, HistoryLink } from "../../api/status-schema.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { conditionOf, startedAtOf } from "../../kube/model/pod-state.ts";
import { attemptNames } from "../../spark/model/names.ts";
import type { Platform } from "../../spark/model/platform.ts";
import type { Context } from "./facts.ts";

export function pageOf(appId: string | undefined): string {
  return appId === undefined ? "/" : `/history/${encodeURIComponent(appId)}/jobs/`;
}

function linkTo(server: string, { historyPublicUrl }: Partial<Platform>, appId: string | undefined): HistoryLink {
  return { url: `${historyPublicUrl ?? server}${pageOf(appId)}`, server, appId };
}

export function noteHistory(
  attempt: Attempt,
  driver: Pod,
  isOnKubernetes: boolean,
  platform: Partial<Platform> = {},
): Partial<Attempt> {
  if (!driver.metadata.annotations?.[ANNOTATION.history] || !platform.historyServer) return {};
  const appId = isOnKubernetes ? attemptNames("", attempt.submissionID).sparkAppId : undefined;
  // Not before the driver has started, which is written anyway.
  const scheduled = startedAtOf(driver) ? conditionOf(driver, "PodScheduled") : undefined;
  return {
    history: attempt.history ?? linkTo(platform.historyServer, platform, appId),
    scheduledTime: attempt.scheduledTime ?? scheduled?.lastTransitionTime ?? undefined,
  };
}

/** With the ids that the history server has told us since. */
export function withFoundIds(attempts: Attempt[], { foundAppIds, settings }: Context): Attempt[] {
  return attempts.map((attempt) => {
    const [{ history }, appId] = [attempt, foundAppIds?.get(attempt.submissionID)];
    return history && appId ? { ...attempt, history: linkTo(history.server, settings.platform ?? {}, appId) } : attempt;
  });
}
