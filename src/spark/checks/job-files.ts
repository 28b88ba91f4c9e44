// The main file and the dependencies of a job, as one list.
import { unescape } from "node:querystring";
import type { Job } from "../model/job.ts";
import { URI_LISTS } from "../options/dependencies.ts";

export interface JobFile {
  uri: string;
  /** The property that lists it. Unset for the main file. */
  key: string | undefined;
  origin: string;
  scheme: string;
  /** Without the query and the alias. */
  path: string;
  name: string;
}

function toFile(uri: string, key: string | undefined, origin: string): JobFile {
  const [, scheme = "", written = ""] = /^(?:([^:/]*):)?(?:\/\/[^/]*)?([^?#]*)/.exec(uri) ?? [];
  const path = unescape(written);
  return { uri, key, origin, scheme: scheme.toLowerCase(), path, name: path.slice(path.lastIndexOf("/") + 1) };
}

export function filesOf({ conf, mainFile }: Job): JobFile[] {
  const listed = URI_LISTS.flatMap((key) => conf.list(key).map((uri) => toFile(uri, key, conf.originOf(key))));
  // In cluster mode, the main jar is among the jars too.
  const others = listed.filter(({ uri, key }) => uri !== mainFile || key !== "spark.jars");
  return [toFile(mainFile, undefined, "spec.mainApplicationFile"), ...others];
}
