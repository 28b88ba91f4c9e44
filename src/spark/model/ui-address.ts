// The address at which a port of the driver is served.
import { quote, Refusal } from "../../input/problem.ts";

export interface Placeholders {
  appName: string;
  appNamespace: string;
  appId: string;
}

export interface Address {
  url: string;
  /** Empty for any host. */
  host: string;
  /** Without a slash at its end, so the root is empty. */
  path: string;
}

const ADDRESS = /^(?:(https?):\/\/)?([a-z\d.-]*)(:\d{1,5})?((?:\/[\w.~-]+)*)\/?$/i;

export function fillFormat(format: string, values: Placeholders): string {
  return format.replace(/\{\{\s*\$(appName|appNamespace|appId)\s*\}\}/g, (_, name: keyof Placeholders) => values[name]);
}

export function toAddress(format: string, values: Placeholders, origin: string): Address {
  const [match, scheme = "http", host = "", port = "", path = ""] = ADDRESS.exec(fillFormat(format, values)) ?? [];
  if (!match)
    throw new Refusal(
      origin,
      `${quote("", format)} must be a host, a path or both, such as spark.example.com/{{$appNamespace}}/{{$appName}}`,
    );
  return { url: host ? `${scheme}://${host}${port}${path}` : path || "/", host: host.toLowerCase(), path };
}
