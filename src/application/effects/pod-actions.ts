// Takes a step's actions on pods, and carries the answers and the refusals into the facts.
import { hasReason } from "../../diagnosis/reasons.ts";
import { maskSecretsOf } from "../../diagnosis/secret-references.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { wordsOfRefusal } from "../../kube/refusal.ts";
import { isWatched } from "../decide/altered.ts";
import type { Facts, PodAction } from "../decide/facts.ts";
import { describeLostLog } from "../decide/refused-stop.ts";
import { trimPod } from "../view/trim.ts";
import { announce, type Ports, subjectOf } from "./ports.ts";
import { actOnPod } from "./removal.ts";

const PODS_AT_ONCE = 8;
// A webhook that undoes a release may change the pod in doing so, which brings the next pass at once.
const RELEASE_PAUSE_MS = 10_000;

/** Takes in what the API server has said of some pods, by name: undefined for one that is gone. */
export function withPods(facts: Facts, ports: Ports, answers: Map<string, Pod | undefined>): Facts {
  const known = new Map(facts.pods.map((pod) => [pod.metadata.uid, pod]));
  const fresh = [...answers.values()].flatMap((answer) =>
    answer ? trimPod(answer, known.get(answer.metadata.uid)) : [],
  );
  // The cache would keep for ever a pod that the watch does not report.
  for (const pod of fresh)
    if (facts.app === undefined || isWatched(pod, facts.app.metadata.name)) ports.pods.remember(pod);
  return { ...facts, pods: [...facts.pods.filter(({ metadata }) => !answers.has(metadata.name)), ...fresh] };
}

/** Throws on all but a "no" that repeating will not change. */
export function refusalOf(error: unknown, { app }: Facts): string {
  return maskSecretsOf(app?.spec, wordsOfRefusal(error));
}

/** A pod that is refused holds up no other. */
export async function patchPods(facts: Facts, ports: Ports, key: string, actions: PodAction[]): Promise<Facts> {
  const { refused } = ports.records.get(key);
  if (refused && Date.now() < refused.untilMs && actions.every(({ verb }) => verb === "release"))
    return { ...facts, refusal: refused.words };
  const answers = new Map<string, Pod | undefined>();
  const [namespace, application] = key.split("/");
  const subject = { namespace, application, ...(facts.app && subjectOf(facts.app)) };
  const queue = actions.values();
  let [refusal, stopRefusal]: (string | undefined)[] = [];
  const work = async (): Promise<void> => {
    for (const action of queue) {
      const { name } = action.pod.metadata;
      try {
        answers.set(name, await actOnPod(ports.client, action));
      } catch (error) {
        const words = refusalOf(error, facts);
        if (action.verb === "expire") stopRefusal = words;
        // A pod that may not be mended is followed as it is.
        else if (action.verb !== "mend") refusal = words;
        // A webhook that is down would take its whole timeout for each of the rest.
        if (words.includes("failed calling webhook") && action.verb === "delete") return;
        continue;
      }
      ports.log.info({ ...subject, pod: name, action: action.verb }, "pod changed");
      if (action.verb === "delete" && action.losesLog && facts.app) {
        const message = describeLostLog(facts.stopRefusal ?? "");
        announce(ports, facts.app, { type: "Warning", reason: "DriverLogLost", message });
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(PODS_AT_ONCE, actions.length) }, work));
  const hasMended = facts.hasMended || actions.some(({ verb }) => verb === "mend");
  // Any other refusal would end the pass before the driver is deleted. It comes up again with that step.
  return {
    ...withPods(facts, ports, answers),
    hasMended,
    ...(stopRefusal === undefined ? { refusal } : { stopRefusal }),
  };
}

/** For a refusal that status does not show, as that of a finished or deleted application. Each gets one event. */
export function reportRefusal({ app, refusal }: Facts, ports: Ports, key: string): void {
  const known = ports.records.get(key).refused;
  if (refusal === undefined) return known && ports.records.update(key, { refused: undefined });
  if (app && known?.words !== refusal && !hasReason(app.status?.diagnosis, "CleanupRefused"))
    announce(ports, app, { type: "Warning", reason: "CleanupRefused", message: refusal });
  const untilMs = known && known.untilMs > Date.now() ? known.untilMs : Date.now() + RELEASE_PAUSE_MS;
  ports.records.update(key, { refused: { words: refusal, untilMs } });
}
