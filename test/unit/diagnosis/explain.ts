import { explainEnding, readEnding } from "../../../src/diagnosis/ending.ts";

export const NO_SECRETS = { values: [] as string[], areAllKnown: true };

export function explainLog(log, exit = "It exited", secrets = NO_SECRETS) {
  return explainEnding(exit, readEnding(log, { placeholders: {}, secrets }));
}
