// Parsers for the values of flags.
import { InvalidArgumentError } from "commander";
import type { Platform } from "../../spark/model/platform.ts";
import type { Address } from "../../telemetry/endpoints.ts";
import { isMap, parseJson } from "../../text/json.ts";

export function wholeNumber(min: number): (text: string) => number {
  return (text) => {
    if (!/^\d{1,9}$/.test(text) || Number(text) < min)
      throw new InvalidArgumentError(`It must be a whole number of at least ${min}.`);
    return Number(text);
  };
}

export function seconds(text: string): number {
  const [, minutes = "0", rest = "0"] = /^(?:(\d{1,6})m)?(?:(\d{1,9})s?)?$/.exec(text) ?? [];
  const total = Number(minutes) * 60 + Number(rest);
  if (total === 0) throw new InvalidArgumentError("It must be a time such as 15, 15s or 1m30s.");
  return total;
}

/** In milliseconds since 1970. */
export function instant(text: string): number {
  const ms = /^\d{4}-\d\d-\d\dT.+(Z|[+-]\d\d:\d\d)$/.test(text) ? Date.parse(text) : Number.NaN;
  if (Number.isNaN(ms)) throw new InvalidArgumentError("It must be a time such as 2027-01-31T09:00:00Z.");
  return ms;
}

export function list(text: string): string[] {
  return text.split(",").map((item) => item.trim());
}

export function buckets(text: string): number[] {
  const bounds = list(text).map(Number);
  if (!bounds.every((bound, index) => bound > (bounds[index - 1] ?? 0)))
    throw new InvalidArgumentError("It must be rising numbers, such as 1,5,30.");
  return bounds;
}

export function address(text: string): Address | false {
  if (text === "0") return false;
  const [, host, port] = /^(?:\[?(.*?)\]?:)?(\d{1,5})$/.exec(text) ?? [];
  if (port === undefined || Number(port) > 65_535)
    throw new InvalidArgumentError("It must be HOST:PORT, :PORT, or 0 for none.");
  return { host: host || undefined, port: Number(port) };
}

export function boolean(text: string): boolean {
  if (text !== "true" && text !== "false") throw new InvalidArgumentError("It must be true or false.");
  return text === "true";
}

function json<T>(example: string, holds: (value: unknown) => value is T): (text: string) => T {
  return (text) => {
    const value = parseJson(text);
    if (holds(value)) return value;
    throw new InvalidArgumentError(`It must be JSON such as ${example}.`);
  };
}

export const jsonList = json<object[]>('[{"secretName": "tls"}]', Array.isArray);
export const jsonMap = json(
  '{"name": "value"}',
  (value): value is Record<string, string> =>
    isMap(value) && Object.values(value).every((each) => typeof each === "string"),
);

export function gateway(text: string): Platform["gateway"] {
  const [, namespace, name, sectionName] = /^(?:([\w-]+)\/)?([\w.-]+)(?::([\w.-]+))?$/.exec(text) ?? [];
  if (name === undefined)
    throw new InvalidArgumentError("It must be a Gateway such as infra/public or infra/public:https.");
  return { namespace, name, sectionName };
}

/** Without a slash at its end. It goes into status, so it may hold no login. */
export function serverUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash)
    throw new InvalidArgumentError("It must be a URL such as http://history.spark.svc:18080, with no login or query.");
  return url.href.replace(/\/+$/, "");
}
