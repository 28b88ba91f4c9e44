import { realpathSync } from "node:fs";

const NAME_IN_PATH = /(?<=\/zoneinfo[^/]*\/(?:posix\/|right\/)?)(?!posix\/|right\/).+/;

/** This machine's zone, as a value of TZ that means the same in a pod. */
export function timeZone(given: string | undefined): string {
  const stated = given?.replace(/^:/, "");
  if (stated && !stated.startsWith("/")) return stated;
  try {
    const name = NAME_IN_PATH.exec(realpathSync(stated || "/etc/localtime"))?.[0];
    if (name) return name;
  } catch {
    // Windows has no such file.
  }
  return new Intl.DateTimeFormat().resolvedOptions().timeZone || "UTC";
}
