// In client mode spark-submit's program sees the user's disk. Ours sees a pod's, and what it writes there is lost with
// the pod. So a path of this machine is sent if it is a file, and refused otherwise.
import { dirname, isAbsolute, join, resolve } from "node:path";
import { Refusal } from "../input/problem.ts";
import { K8S } from "../spark/conf/conf.ts";
import { hasSiteProperty } from "./core-site.ts";
import type { Draft } from "./draft.ts";
import { FILE_LISTS, type LocalFiles, toFileUrl } from "./local-files.ts";
import { isSurelySecret } from "./secret-values.ts";
import { probe } from "./submitter.ts";

export const KEEP_PATHS = "--keep-paths";

const FILE_SCHEME = /^file:(\/\/(?=\/))?/;
const OTHER_SCHEME = /^(?!file:)[a-z][a-z\d+.-]+:/i;
const DATA_FILE = /^[\w./*-]*[\w*]\.(csv|tsv|jsonl?|parquet|orc|avro|txt|xlsx|png|pdf|pkl)(\.gz)?$/i;
const OUTPUT = /(^|[._-])(o|out|output)$/i;
const OUTPUT_PLACE = /(^|[._-])(out|output|dest|destination|target|save|checkpoint)[._-]?(dir|path|folder|file)$/i;
const RESULT_NAME = /(^|\/)(out|outputs?|results?|checkpoints?)(\/|$)/i;
const TAKES_NAME = /(^|[._-])(table|topic|database|schema|env|environment|mode|stage)$/i;
const TAKES_OBJECT_KEY = /^-*((s3|gcs|bucket|object)[._-]?)?(prefix|key)$/i;
// Every machine has these, so that one says nothing of a path below it that is not here.
const ALSO_IN_IMAGE = /^\/(etc|opt|usr|var(?!\/tmp)|run|mnt$|home$|$)(\/|$)/;
const NO_DISK = /^\/(dev|proc|sys)\/|^\/$/;
const PROPERTY_FOR_RESULTS =
  /^spark\.(checkpoint\.dir|sql\.(warehouse\.dir|streaming\.checkpointLocation|catalog\.[^.]+\.warehouse))$/;

interface Mention {
  /** The option that it is the value of. */
  option: string;
  /** As it was written. */
  location: string;
  path: string;
}

function isWithin(directory: string | undefined, path: string): boolean {
  return Boolean(directory) && directory !== "/" && join(path, "/").startsWith(join(directory ?? "", "/"));
}

/** One of Spark's, or a program's own, such as spark.etl.output. */
function isForResults(key: string): boolean {
  const isOfPod = /^spark\.(kubernetes|driver|executor|executorEnv|yarn|mesos|hadoop)\./.test(key);
  return PROPERTY_FOR_RESULTS.test(key) || (!isOfPod && (/\.output$/i.test(key) || OUTPUT_PLACE.test(key)));
}

/** Whether it is a place to write to, by its own name or its option's. */
function looksLikeOutput({ option, path }: Mention): boolean {
  const isPath = path.includes("/");
  if (OUTPUT_PLACE.test(option)) return true;
  if (OUTPUT.test(option)) return isPath || RESULT_NAME.test(path);
  return /^[\w./=-]+$/.test(path) && RESULT_NAME.test(path) && (isPath || (option === "" && /^out/i.test(path)));
}

/** Its option says that it is no path, even if a directory here has that name. */
function isName({ option, location }: Mention): boolean {
  return TAKES_NAME.test(option)
    ? !location.includes("/")
    : TAKES_OBJECT_KEY.test(option) && /^[\w=-]+(\/|$)/.test(location);
}

function toMention(option: string, location: string): Mention {
  const path = location.replace(FILE_SCHEME, "");
  try {
    return { option, location, path: path === location ? path : decodeURI(path) };
  } catch {
    return { option, location, path };
  }
}

/** Spark then looks there for a path without a scheme. We cannot see into a ConfigMap. */
function hasRemoteFileSystem({ conf, submitter, master }: Draft): boolean {
  const stated = conf.get("spark.hadoop.fs.defaultFS");
  if (stated) return !stated.startsWith("file:");
  if (master.kind === "yarn" || conf.has(`${K8S}.hadoop.configMapName`)) return true;
  return hasSiteProperty(submitter, (each) => />fs\.default(FS|\.name)<\/name><value>(?!file:)/.test(each));
}

export class LocalPaths {
  readonly #draft: Draft;
  readonly #files: LocalFiles;
  readonly #mounts: string[];
  readonly #shippedNames: string[];

  /** `mounts` are those of the driver's template. */
  constructor(draft: Draft, files: LocalFiles, mounts: string[]) {
    const { conf } = draft;
    const byProperty = conf
      .under(`${K8S}.driver.`)
      .filter(([key]) => /^volumes\..+\.mount\.path$|^secrets\./.test(key));
    [this.#draft, this.#files] = [draft, files];
    this.#mounts = [...mounts, ...byProperty.map(([, path]) => path.trim())];
    this.#shippedNames = FILE_LISTS.flatMap((key) => conf.list(key)).map((entry) => entry.replace(/^.*[/#]/s, ""));
  }

  /** The arguments, each file among them with its path in the pod. */
  relocate(words: string[]): string[] {
    return words.map((word, index) => {
      const [, key = "", value = word] = /^([\w.-]+=)(.*)$/s.exec(word) ?? [];
      const option = key.slice(0, -1) || (/^-[\w.-]+$/.exec(words[index - 1] ?? "")?.[0] ?? "");
      return key + this.#place(toMention(option, value));
    });
  }

  refuseLostResults(): void {
    const { conf } = this.#draft;
    for (const [key, value] of conf.under("").filter(([each]) => isForResults(each))) {
      const mention = toMention(PROPERTY_FOR_RESULTS.test(key) ? "--output-dir" : key, value.trim());
      if (this.#isOfThisMachine(mention) && !this.#mayBeRemote(mention))
        throw this.#refusal(conf.originOf(key), `${mention.path} is a place on this machine`);
    }
  }

  #mayBeRemote({ location }: Mention): boolean {
    return !FILE_SCHEME.test(location) && hasRemoteFileSystem(this.#draft);
  }

  #isOfThisMachine(mention: Mention): boolean {
    const { option, location, path } = mention;
    const { submitter } = this.#draft;
    if (path === "" || path.startsWith("-") || OTHER_SCHEME.test(location) || NO_DISK.test(path)) return false;
    if (isAbsolute(path) && this.#mounts.some((mount) => isWithin(mount, path))) return false;
    // The program may give such a name to SparkFiles.get.
    if (this.#shippedNames.includes(path.replace(/^\.\/(?=.*\/)/, "").split("/")[0] ?? "")) return false;
    const found = probe(submitter, path);
    if (isName(mention) && !(found?.isDirectory === false && path.includes("."))) return false;
    if (found || /^(\.\.?|~)\//.test(path)) return true;
    if (isSurelySecret(option, location)) return false;
    const parent = dirname(path);
    if (isAbsolute(path))
      return (
        [submitter.cwd, submitter.env["HOME"], "/tmp"].some((directory) => isWithin(directory, resolve(path))) ||
        (!ALSO_IN_IMAGE.test(parent) && probe(submitter, parent) !== undefined) ||
        (!/^\/(etc|opt|usr)\//.test(path) && looksLikeOutput(mention))
      );
    return (
      DATA_FILE.test(path) ||
      /^\w[\w./-]*\/$/.test(path) ||
      (parent !== "." && probe(submitter, path.replace(/\/.*/s, ""))?.isDirectory === true) ||
      looksLikeOutput(mention)
    );
  }

  #place(mention: Mention): string {
    const { submitter, notes, warnings } = this.#draft;
    const { option, location, path } = mention;
    if (!this.#isOfThisMachine(mention)) return location;
    const [origin, found] = [`the argument ${location}`, probe(submitter, path)];
    if (this.#mayBeRemote(mention)) {
      const message = `is looked for on Hadoop's default file system; for the file on this machine, write file://${resolve(submitter.cwd, path)}`;
      if (found?.isDirectory === false) warnings.push({ path: origin, message });
      return location;
    }
    if (found?.isDirectory !== false || /(^|[._-])out(put)?([._-]?(path|file))?$/i.test(option))
      throw this.#refusal(origin, `is ${found?.isDirectory ? "a directory" : "a place"} on this machine`);
    if (!/[./]/.test(path))
      throw new Refusal(
        origin,
        `is also a file's name; write ./${path} to send that file, or add ${KEEP_PATHS} if it is a word`,
      );
    const inPod = this.#files.add(path, origin, { isForExecutors: true });
    notes.push(`${origin} is sent along, and becomes ${inPod}, which is read-only`);
    return location === path ? inPod : toFileUrl(inPod);
  }

  #refusal(origin: string, what: string): Refusal {
    return new Refusal(
      origin,
      `${what}, but the job runs in a pod, and what it writes there is lost with the pod; give a URL such as s3a://bucket/path, or a path on a volume that spark.kubernetes.driver.volumes.* mounts. If it is meant as written, add ${KEEP_PATHS}`,
    );
  }
}
