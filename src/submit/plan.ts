// What a command line comes to: a manifest, and what goes with it.
import type { Setting } from "../spark/conf/conf.ts";
import type { Fields } from "../text/json.ts";
import type { Draft, Remarks } from "./draft.ts";
import type { LocalFile } from "./local-files.ts";
import type { Target } from "./target.ts";

export interface Plan extends Target, Remarks, Pick<Draft, "attachments" | "secretFiles"> {
  application: {
    apiVersion: string;
    kind: string;
    metadata: { name: string; namespace?: string; labels?: Record<string, string> };
    spec: Fields;
  };
  /** The files that are too large for an attachment. */
  uploads: LocalFile[];
  context: string | undefined;
  waits: boolean;
  /** The properties as they were gathered. */
  settings: [string, Setting][];
  /** By the path of a field: what on the command line gave it. */
  origins: Map<string, string>;
}
