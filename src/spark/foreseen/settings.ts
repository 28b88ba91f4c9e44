// A job's properties as a rule sees them, and the words in which it advises.
import type { Role } from "../../api/names.ts";
import { quote } from "../../input/problem.ts";
import { DEFAULT, DERIVED, parseBoolean } from "../conf/conf.ts";
import { fieldsInForce } from "../conf/fields.ts";
import { type JavaOption, javaOptionsOf } from "../conf/java-options.ts";
import { referencedFiles } from "../conf/properties-files.ts";
import { hasKnownVersion, isConnectServer, isSparkAtLeast, type Job } from "../model/job.ts";
import type { Master } from "../model/master.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { parseDouble, parseTime } from "./values.ts";

/** A reference to a variable could stand for any options. */
function ifKnown(options: JavaOption[]): JavaOption[] {
  return options.some(({ word }) => /^\$[{(]/.test(word)) ? [] : options;
}

export class Settings {
  readonly job: Job;
  readonly master: Master["kind"];
  readonly executor: PodDraft | undefined;
  readonly javaOptions: Record<Role, JavaOption[]>;
  /** Set by reading a value that the manifest does not tell. What a rule then finds is dropped. */
  isUnsure = false;
  readonly #setElsewhere: Set<string>;
  readonly #hasUnreadFiles: boolean;

  constructor(job: Job, executor: PodDraft | undefined) {
    const { spec, conf, hasUnreadFiles = false } = job;
    [this.job, this.master, this.executor] = [job, job.master.kind, executor];
    const [ofDriver, ofExecutor] = [javaOptionsOf(conf, "driver"), javaOptionsOf(conf, "executor")];
    this.javaOptions = { driver: ifKnown(ofDriver), executor: ifKnown(ofExecutor) };
    const inJvm = ofDriver.flatMap(({ word }) => /^-D(spark\.[^=]+)/.exec(word)?.[1] ?? []);
    this.#setElsewhere = new Set([...inJvm, ...(spec.sparkConfFrom ?? []).map(({ name }) => name)]);
    // A Connect server also reads its image's spark-defaults.conf.
    this.#hasUnreadFiles = (hasUnreadFiles && referencedFiles(spec).length > 0) || isConnectServer(job);
  }

  /** The roles that have a JVM of their own. */
  get roles(): Role[] {
    return this.master === "local" ? ["driver"] : ["driver", "executor"];
  }

  /** False for a version that is not stated. */
  isSince(major: number, minor: number): boolean {
    return hasKnownVersion(this.job.spec) && isSparkAtLeast(this.job.spec, major, minor);
  }

  isBefore(major: number, minor: number): boolean {
    return !isSparkAtLeast(this.job.spec, major, minor);
  }

  /** For a rule with many violations, so that doubt about one leaves the others. */
  surely(holds: (settings: Settings) => boolean): boolean {
    const isTrue = holds(this) && !this.isUnsure;
    this.isUnsure = false;
    return isTrue;
  }

  /** For the rare properties that lift a rule. An unread file is not suspected of them. */
  hasAny(...keys: string[]): boolean {
    return keys.some((key) => this.job.conf.has(key) || this.#setElsewhere.has(key));
  }

  isUsers(key: string): boolean {
    return this.job.conf.has(key) && ![DEFAULT, DERIVED].includes(this.job.conf.originOf(key));
  }

  text(key: string): string | undefined {
    const { conf } = this.job;
    const value = conf.has(key) ? (conf.get(key) ?? "") : undefined;
    if (value?.includes("${") || (!this.isUsers(key) && (this.#hasUnreadFiles || this.#setElsewhere.has(key))))
      this.isUnsure = true;
    return value;
  }

  /** A value of the wrong type is another rule's to find. */
  parsed<T>(key: string, byDefault: T, parse: (text: string) => T | undefined): T {
    const text = this.text(key);
    const value = text === undefined ? byDefault : parse(text);
    if (text !== undefined && value === undefined) this.isUnsure = true;
    return value ?? byDefault;
  }

  isOn(key: string, byDefault = false): boolean {
    return this.parsed(key, byDefault, parseBoolean);
  }

  /** Like `hasAny`, it casts no doubt on a rule. */
  isGivenAs(key: string, value: boolean): boolean {
    return parseBoolean(this.job.conf.get(key) ?? "") === value;
  }

  number(key: string, byDefault: number): number {
    return this.parsed(key, byDefault, parseDouble);
  }

  /** In milliseconds. Spark keeps whole `unit`s. */
  time(key: string, unit: "ms" | "s", byDefault: number): number {
    const scale = unit === "s" ? 1000 : 1;
    return scale * this.parsed(key, byDefault / scale, (text) => parseTime(text, unit));
  }

  /** The field that set the property or would set it, or else its key. */
  nameOf(key: string): string {
    const { conf, spec } = this.job;
    const fields = fieldsInForce(spec.dynamicAllocation?.enabled).filter((field) => field.key === key);
    const paths = fields.map(({ path }) => `spec.${path}`);
    return (this.isUsers(key) ? paths.find((path) => path === conf.originOf(key)) : paths.at(-1)) ?? key;
  }

  quote(key: string): string {
    return quote(key, this.job.conf.get(key) ?? "");
  }

  set(key: string, value: string | number | boolean): string {
    return `set ${this.nameOf(key)} to ${value}`;
  }

  remove(key: string): string {
    return `remove ${this.nameOf(key)}`;
  }
}
