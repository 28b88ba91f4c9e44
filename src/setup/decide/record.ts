// What an install gives jobs. It outlasts the operator, so that kept jobs run the same way after the next install.
import { createHash } from "node:crypto";
import * as z from "zod";
import { parseProperties } from "../../spark/conf/properties.ts";
import { parseJson } from "../../text/json.ts";
import { secretKeysIn } from "../../text/secret-property.ts";
import type { Deployment } from "./model.ts";
import { JOB_ACCOUNT, PROPERTIES_DIGEST_FLAG, SPARK_IMAGE } from "./names.ts";
import { flagOf, versionOf } from "./operators.ts";

const recordSchema = z.object({
  version: z.string(),
  account: z.object({ name: z.string(), isDefault: z.boolean(), namespaces: z.array(z.string()) }),
  sparkImage: z.string(),
  properties: z.record(z.string(), z.string()),
  /** When our CRDs replaced another operator's. */
  takenOverAt: z.string().optional(),
});

export type InstallRecord = z.infer<typeof recordSchema>;

export function sha256Of(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Undefined if someone has changed their ConfigMap since the install, which the next one must not make good. */
export function vouchedProperties(deployment: Deployment, text: string): Record<string, string> | undefined {
  const digest = flagOf(deployment, PROPERTIES_DIGEST_FLAG);
  if (digest !== undefined && digest !== sha256Of(text)) return undefined;
  return Object.fromEntries(parseProperties(text, "the default properties").map(({ key, value }) => [key, value]));
}

/** Earlier releases took secrets. Undefined if the annotation has none. */
export function withoutSecrets(annotation: string | undefined): { annotation: string; keys: string[] } | undefined {
  const record = readRecord(annotation);
  const entries = Object.entries(record?.properties ?? {});
  const keys = secretKeysIn(entries);
  const properties = Object.fromEntries(entries.filter(([key]) => !keys.includes(key)));
  return keys.length > 0 ? { annotation: JSON.stringify({ ...record, properties }), keys } : undefined;
}

/** What runs outranks what was written down, which an interrupted install may have changed, or an edit removed. */
export function readRecord(
  annotation: string | undefined,
  running?: { deployment: Deployment; properties: Record<string, string> | undefined },
): InstallRecord | undefined {
  const written = recordSchema.safeParse(parseJson(annotation)).data;
  if (!running) return written;
  const { deployment, properties = written?.properties ?? {} } = running;
  const given = flagOf(deployment, "--default-service-account");
  return {
    version: written?.version ?? versionOf(deployment) ?? "",
    account: {
      name: given ?? written?.account.name ?? JOB_ACCOUNT,
      isDefault: given !== undefined,
      namespaces: written?.account.namespaces ?? [],
    },
    sparkImage: flagOf(deployment, "--default-image") ?? SPARK_IMAGE,
    properties,
    takenOverAt: flagOf(deployment, "--taken-over-at") ?? written?.takenOverAt,
  };
}
