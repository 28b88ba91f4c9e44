// A manifest in the making.
import { type Role, ROLES } from "../api/names.ts";
import type { Problem } from "../input/problem.ts";
import type { Conf } from "../spark/conf/conf.ts";
import type { Language } from "../spark/model/job.ts";
import type { Submitter } from "./submitter.ts";
import type { Target } from "./target.ts";

/** A note tells what was done in the user's place. A warning tells what may go wrong. */
export interface Remarks {
  notes: string[];
  warnings: Problem[];
}

/** What spark-submit knows once it has read its arguments. */
export interface Launch extends Target, Remarks {
  conf: Conf;
  submitter: Submitter;
  mainFile: string;
  mainClass: string | undefined;
  language: Language;
  /** spark-submit would run the driver on the submitter's machine. */
  isClient: boolean;
}

export interface Attachment {
  apiVersion: "v1";
  kind: "ConfigMap" | "Secret";
  metadata: { name: string; namespace?: string };
  data?: Record<string, string>;
  binaryData?: Record<string, string>;
}

export interface AttachedFile {
  key: string;
  path: string;
  bytes: Uint8Array;
  /** Where `path` only stands for a file: what that must hold. */
  content?: string;
}

export interface Draft extends Launch {
  name: string;
  attachments: Attachment[];
  /** By the name of a Secret: the files that it is made of. */
  secretFiles: Map<string, AttachedFile[]>;
  set: (path: string, value: unknown, origin?: string) => void;
  append: (path: string, item: unknown) => void;
}

/** The roles that run in pods. */
export function podRoles({ master }: Launch): readonly Role[] {
  return master.kind === "kubernetes" ? ROLES : ["driver"];
}

/** Whether no part of the job runs under another manager. */
export function runsInPodsOnly({ master }: Target): boolean {
  return master.kind === "kubernetes" || master.kind === "local";
}

/** Whether a driver is started by the manager's own workers, which fetch its files themselves. */
export function runsOnWorkers({ master, mode }: Target): boolean {
  return mode === "cluster" && (master.kind === "standalone" || master.kind === "mesos");
}

/** Whether the driver runs under another manager. */
export function isRemoteDriver(target: Target): boolean {
  return target.mode === "cluster" && !runsInPodsOnly(target);
}
