import type { Diagnosis } from "../api/status-schema.ts";
import { printable } from "../text/printable.ts";
import { shorten } from "../text/shorten.ts";
import { type Placeholders, fill } from "./rules/placeholders.ts";
import { type Reason, SUBJECTS } from "./subjects/index.ts";
import type { Subject } from "./subjects/subject.ts";

export type { Reason };

const MAX_MESSAGE_CHARACTERS = 1500;

/** By reason, its usual remedy. */
export const REMEDIES: Record<string, string> = Object.fromEntries(
  SUBJECTS.flatMap(({ reasons }: Subject) => Object.entries(reasons).map(([reason, { remedy }]) => [reason, remedy])),
);

export function remedyOf(reason: Reason, placeholders: Placeholders = {}): string {
  return fill(REMEDIES[reason] ?? "", placeholders);
}

/** Kubelets, webhooks and jobs all have words in it. */
function toMessage(text: string): string {
  return shorten(printable(text), MAX_MESSAGE_CHARACTERS);
}

export function diagnose(reason: Reason, message: string, remedy = remedyOf(reason)): Diagnosis {
  return { reason, message: toMessage(message), remedy: printable(remedy) };
}

export function hasReason(diagnosis: Diagnosis | undefined, ...reasons: Reason[]): boolean {
  return reasons.some((reason) => reason === diagnosis?.reason);
}

export function withSentence(diagnosis: Diagnosis, sentence: string): Diagnosis {
  return { ...diagnosis, message: `${diagnosis.message.replace(/[.\s]+$/, "")}. ${printable(sentence)}` };
}

/** `opening` is as "The driver exited with code 1". */
export function after(opening: string, diagnosis: Diagnosis): Diagnosis {
  return { ...diagnosis, message: toMessage(`${opening}: ${diagnosis.message}`) };
}
