// Parsers for the values of flags.
import { InvalidArgumentError } from "commander";
import type { Address } from "../telemetry/endpoints.ts";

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
