// The fields of a context, a cluster and a user. The official client checks no types, and drops some that kubectl has.
import * as z from "zod";
import { pathTo } from "../../input/problem.ts";
import type { Entry } from "./document.ts";

/** As in Go, an empty text is not set. */
const text = z.string("must be text; put a number, or a word such as yes or no, in quotes").default("");
const texts = z.array(text).default([]);
const flag = z.boolean().catch(false);

export const contextSchema = z.object({ cluster: text, user: text, namespace: text });

export const clusterSchema = z.object({
  server: text,
  "proxy-url": text,
  "tls-server-name": text,
  "insecure-skip-tls-verify": flag,
  "certificate-authority": text,
  "certificate-authority-data": text,
  "disable-compression": flag,
  extensions: z.array(z.object({ name: text, extension: z.unknown().optional() })).catch([]),
});

const execSchema = z.object({
  apiVersion: text,
  command: z.string("must name a program").min(1),
  args: texts,
  env: z.array(z.object({ name: text, value: text })).default([]),
  installHint: text,
  interactiveMode: text,
  provideClusterInfo: flag,
});

export const userSchema = z.object({
  token: text,
  tokenFile: text,
  username: text,
  password: text,
  "client-certificate": text,
  "client-certificate-data": text,
  "client-key": text,
  "client-key-data": text,
  as: text,
  "as-uid": text,
  "as-groups": texts,
  "as-user-extra": z.record(z.string(), texts).default({}),
  exec: execSchema.optional(),
  "auth-provider": z.object({ name: text, config: z.record(z.string(), z.coerce.string()).default({}) }).optional(),
});

/** With its name, and the file that its paths start from. */
type Placed<Schema> = z.output<Schema> & Omit<Entry, "fields">;

export type Cluster = Placed<typeof clusterSchema>;
export type User = Placed<typeof userSchema>;
export type Exec = z.output<typeof execSchema>;

/** An entry that does not exist has no fields set. */
export function readEntry<Schema extends z.ZodObject>(schema: Schema, entries: Entry[], name: string): Placed<Schema> {
  const { file = "", fields } = entries.find((entry) => entry.name === name) ?? {};
  const { data, error } = schema.safeParse(fields ?? {});
  if (data) return { ...data, name, file };
  // Without the values, which may be secrets.
  const problems = error?.issues.map(({ path, message }) => `${path.reduce<string>(pathTo, "") || "it"}: ${message}`);
  throw new Error(`The entry ${name} of the kubeconfig ${file} cannot be used: ${problems?.join("; ")}`);
}
