// A driver that waits for a Secret or a claim which its manifest never named.
import type { Diagnosis } from "../api/status-schema.ts";
import type { Platform } from "../spark/model/platform.ts";
import { diagnose, hasReason } from "./reasons.ts";
import { OPT_OUT } from "./subjects/program.ts";

export function explainMissingStore(wait: Diagnosis, platform: Platform | undefined): Diagnosis | undefined {
  const [kind, keyPattern] = hasReason(wait, "MissingSecret")
    ? ["Secret", /\.secretKeyRef\./]
    : ["claim", /\.claimName$/];
  const name = Object.entries(platform?.eventLogConf ?? {})
    .flatMap(([key, value]) => (keyPattern.test(key) ? value.replace(/:.*/s, "") : []))
    .find((each) => wait.message.split(/["/\s]/).includes(each));
  if (name === undefined || !hasReason(wait, "MissingSecret", "MissingClaim")) return undefined;
  const remedy = `The operator's history setting needs the ${kind} ${name} in every namespace that runs jobs. The job starts when this one has it. ${OPT_OUT}`;
  return diagnose("EventLogUnwritable", wait.message, remedy);
}
