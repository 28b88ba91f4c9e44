import { LABEL, type Role } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import type { Problem } from "../../input/problem.ts";
import type { Conf, ReadonlyConf } from "../conf/conf.ts";
import { DYNAMIC } from "../conf/fields.ts";
import type { PropertiesFile } from "../conf/properties-files.ts";
import type { DeployMode, Master } from "./master.ts";
import type { AttemptNames } from "./names.ts";
import type { Platform } from "./platform.ts";

/** All that a submission depends on. The same request gives the same objects. */
export interface SubmitRequest {
  app: { name: string; namespace: string; uid: string; labels?: Record<string, string> };
  spec: Spec;
  submissionId: string;
  submitTimeMs: number;
  /** Properties files that rank below sparkConf, lowest first. */
  files: PropertiesFile[];
  /** True where the spec names files that are not among them: what they might supply is then not demanded. */
  hasUnreadFiles?: boolean;
  /** From restartPolicy.onOutOfMemory. */
  memoryFactors?: Partial<Record<Role, number>>;
  platform?: Platform;
}

export const SUBMISSION_ID_KEY = "spark.firesteel.submissionId";

export type Language = "java" | "python" | "r";

/** What spark-submit's command line would have said. */
export interface SubmitOptions {
  master: Master;
  mode: DeployMode;
  language: Language;
  mainFile: string;
  mainClass: string | undefined;
  proxyUser: string | undefined;
  arguments: string[];
  conf: ReadonlyConf;
}

/** After the options stage. Each later stage adds to it, so it can only be given to the next. */
export interface Job extends Readonly<SubmitRequest>, Readonly<SubmitOptions> {
  readonly names: AttemptNames;
  /** Settings that are accepted, but do not do what their author may think. */
  readonly warnings: readonly Problem[];
}

export interface CheckedJob extends Job {
  readonly isChecked: true;
}

/** It has all its properties. */
export interface ConfiguredJob extends CheckedJob {
  readonly ports: readonly Port[];
  readonly scheduler: string | undefined;
  /** The variables that properties gave the executors, before `executor.env` took the place of some. */
  readonly executorEnv: readonly [name: string, value: string][];
  /** What the Spark container asks for, of each role that runs as a pod. */
  readonly resources: Partial<Record<Role, Resources>>;
}

/** The properties stage's own copy, which its steps write to. */
export interface JobDraft extends Job {
  readonly conf: Conf;
  readonly warnings: Problem[];
}

export interface Port {
  name: string;
  port: number;
}

export interface Resources {
  requests: Record<string, string>;
  limits: Record<string, string>;
}

const VERSION = /^v?(\d+)\.(\d+)/;

export function hasKnownVersion({ sparkVersion }: Spec): boolean {
  return VERSION.test(sparkVersion);
}

/** An unknown version counts as the newest. */
export function isSparkAtLeast({ sparkVersion }: Pick<Spec, "sparkVersion">, major: number, minor: number): boolean {
  const match = VERSION.exec(sparkVersion);
  if (match === null) return true;
  return Number(match[1]) > major || (Number(match[1]) === major && Number(match[2]) >= minor);
}

/** The driver runs under another manager, and the pod only follows it. */
export function isFollower({ master, mode }: SubmitOptions): boolean {
  return mode === "cluster" && master.kind !== "kubernetes" && master.kind !== "local";
}

/** The application of a SparkConnect. Its pod is not spark-submit's work, so the template and the image have more say. */
export function isConnectServer({ app, mode }: Job): boolean {
  return mode === "client" && app.labels?.[LABEL.connectName] !== undefined;
}

/** The prefix of the properties of the dynamic allocation that is on, if any is. */
export function dynamicAllocationOf(conf: ReadonlyConf): string | undefined {
  return [DYNAMIC, "spark.streaming.dynamicAllocation"].find((prefix) => conf.boolean(`${prefix}.enabled`));
}
