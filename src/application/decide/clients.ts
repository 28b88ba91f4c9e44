// What a running Connect server says of its clients' failures.
import type { Diagnosis } from "../../api/status-schema.ts";
import { CONNECT_SERVER_CLASS } from "../../spark/model/classes.ts";
import { fieldsOf } from "../../text/json.ts";
import type { ScanState } from "./facts.ts";
import type { Situation } from "./situation.ts";

// Nothing in the log says that a client has been mended.
const SHOWN_FOR_MS = 10 * 60_000;

export function hasClients({ app }: Situation): boolean {
  return fieldsOf(app.spec)["mainClass"] === CONNECT_SERVER_CLASS;
}

export function explainClients(situation: Situation, { clientFailure }: ScanState): Diagnosis | undefined {
  const isRecent = clientFailure !== undefined && situation.nowMs - clientFailure.timeMs < SHOWN_FOR_MS;
  return isRecent && hasClients(situation) ? clientFailure.diagnosis : undefined;
}
