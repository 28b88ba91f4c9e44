// Hadoop's own settings on the submitter's machine.
import { join } from "node:path";
import { toText } from "../input/decode.ts";
import { probe, readSmallFile, type Submitter } from "./submitter.ts";

/** Whether a <property> of a core-site.xml passes the test. It comes without comments and spaces. */
export function hasSiteProperty(submitter: Submitter, test: (property: string) => boolean): boolean {
  return ["HADOOP_CONF_DIR", "YARN_CONF_DIR", "SPARK_CONF_DIR"].some((variable) => {
    const path = join(submitter.env[variable] ?? "", "core-site.xml");
    if (!submitter.env[variable] || !probe(submitter, path)) return false;
    const text = toText(readSmallFile(submitter, path, `$${variable}`));
    return text
      .replace(/<!--.*?(-->|$)|\s/gs, "")
      .split("</property>")
      .some(test);
  });
}
