// A private key that is written into a property goes into a Secret, as one in a file does.
import { holdsPrivateKey } from "../text/secrets.ts";
import { attach, toKey } from "./attachments.ts";
import { type Draft, runsOnWorkers } from "./draft.ts";

// The settings of connectors, which spec.sparkConfFrom may hold.
const OF_A_CONNECTOR = /^spark\.(hadoop|sql|kafka|datasource)\./;

export function attachKeyProperties(draft: Draft): void {
  const { conf, notes } = draft;
  const found = conf.under("").filter(([name, value]) => OF_A_CONNECTOR.test(name) && holdsPrivateKey(value));
  // Those managers take no property from a Secret.
  if (found.length === 0 || runsOnWorkers(draft)) return;
  const files = found.map(([name, value]) => ({ key: toKey(name), path: "KEY_FILE", bytes: Buffer.from(value) }));
  const secret = attach(draft, "Secret", "properties", files);
  for (const [name] of found) {
    conf.delete(name);
    draft.append("sparkConfFrom", { name, secretKeyRef: { name: secret, key: toKey(name) } });
    notes.push(`${name} goes into a Secret, as it holds a private key; KEY_FILE stands for a file with its value`);
  }
}
