// A secret among the program's arguments comes from a variable, which Kubernetes puts in its place.
import { Refusal } from "../input/problem.ts";
import { escapeExpansion } from "../spark/pod/draft.ts";
import { type Draft, isRemoteDriver } from "./draft.ts";
import { SHOWN_BY_MANAGER } from "./secret-properties.ts";
import type { SecretStore } from "./secret-store.ts";
import { isSecretWord } from "./secret-values.ts";

/** The arguments as a manifest has them. The others stay text, as under spark-submit. */
export function toManifestArguments(draft: Draft, store: SecretStore, words: string[]): string[] {
  return words.map((word, index) => {
    if (!isSecretWord(words, index)) return escapeExpansion(word);
    const [what, name] = [`argument-${index + 1}`, `FIRESTEEL_ARGUMENT_${index + 1}`];
    if (isRemoteDriver(draft))
      throw new Refusal(
        `argument ${index + 1}`,
        `${SHOWN_BY_MANAGER}; use --deploy-mode client, or read it from a file`,
      );
    const secretKeyRef = store.add(what, word, `the program's argument ${index + 1}`);
    draft.append("driver.env", { name, valueFrom: { secretKeyRef } });
    return `$(${name})`;
  });
}
