// The headers that say who we are.
import { unescape } from "node:querystring";
import type { User } from "./entries.ts";

export type Headers = Record<string, string | string[]>;

export function basicAuthorization(name: string, password: string): string {
  return `Basic ${Buffer.from(`${name}:${password}`).toString("base64")}`;
}

export function loginIn(url: URL | undefined): [name: string, password: string] | undefined {
  return url?.username || url?.password ? [unescape(url.username), unescape(url.password)] : undefined;
}

/** Node.js sends each character of a header as one byte. */
function asUtf8(value: string): string {
  return Buffer.from(value).toString("latin1");
}

function escapeName(name: string): string {
  return asUtf8(name).replace(/[^\w!#$&'*+.^`|~-]/g, (byte) => `%${Buffer.from(byte, "latin1").toString("hex")}`);
}

export function impersonation(user: User): Headers {
  if (!user.as) return {};
  const fields: [string, string[]][] = [
    ["user", [user.as]],
    ["uid", user["as-uid"] ? [user["as-uid"]] : []],
    ["group", user["as-groups"]],
  ];
  for (const [name, values] of Object.entries(user["as-user-extra"]))
    fields.push([`extra-${escapeName(name)}`, values]);
  return Object.fromEntries(
    fields.flatMap(([name, values]) => (values.length > 0 ? [[`impersonate-${name}`, values.map(asUtf8)]] : [])),
  );
}
