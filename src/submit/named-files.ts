// Paths inside properties. One that spark-submit would open on this machine is sent along and rewritten, or draws a
// warning. One that is not on this machine is taken for the image's.
import { basename, dirname, resolve } from "node:path";
import { toText } from "../input/decode.ts";
import { K8S } from "../spark/conf/conf.ts";
import { JAVA_WORD } from "../spark/conf/java-options.ts";
import { KEYS_DIR } from "../spark/pod/upload.ts";
import { type Launch, runsInPodsOnly, runsOnWorkers } from "./draft.ts";
import { FILE_LISTS, type LocalFiles, toFileUrl } from "./local-files.ts";
import { expandPattern } from "./patterns.ts";
import { probe, readSmallFile } from "./submitter.ts";

const CLASS_PATH = /^spark\.driver\.(extra|defaultExtra)ClassPath$/;
const JAVA_OPTIONS = /^spark\.driver\.(extra|default)JavaOptions$/;
const API_LOGIN = /^(spark\.kubernetes\.authenticate\.driver\.)(caCertFile|clientKeyFile|clientCertFile)$/;

// Files that are read, and never written. Executors open the second kind too, under the same path.
const READ_BY_DRIVER =
  /^spark\.(scheduler\.allocation\.file|driver\.resourcesFile|authenticate\.secret\.driver\.file)$/;
const READ_BY_ALL =
  /^spark\.(metrics\.conf|authenticate\.secret\.file|ssl\.(\w+\.)?(keyStore|trustStore|privateKey|certChain)|hadoop\..+\.keyfile|kafka\..+store\.location|hadoop\..+\.credential\.provider\.path)$/;
const READ_BY_JVM =
  /^(-javaagent:|-D(log4j2?\.configuration(File)?|logback\.configurationFile|java\.util\.logging\.config\.file|java\.security\.(auth\.login\.config|krb5\.conf|policy|properties)|javax\.net\.ssl\.(key|trust)Store|config\.file)=)$/;
const HOLDS_A_SECRET = /secret|keyStore|privateKey|keyfile|clientKeyFile/i;

// They name places in pods or on other machines under spark-submit too, or are sent in another way.
const NOT_THIS_DISK = /^spark\.(kubernetes|executor|executorEnv|yarn|mesos|kerberos|ui|app|local)\./;

const FILE_SCHEME = /^(?:file:(?:\/\/)?|(?:local)?jceks:\/\/file)?/;

class Sender {
  readonly #launch: Launch;
  readonly #files: LocalFiles;
  readonly #key: string;

  constructor(launch: Launch, files: LocalFiles, key: string) {
    [this.#launch, this.#files, this.#key] = [launch, files, key];
  }

  warnIfHere(location: string): string {
    const { conf, submitter, warnings } = this.#launch;
    const path = location.replace(FILE_SCHEME, "");
    const found = /^\/(tmp\/?$|dev\/|$)|^\.$/.test(path) ? undefined : probe(submitter, path);
    // A bare word that happens to be a directory's name is seldom meant as one.
    if (found && (!found.isDirectory || path.includes("/") || /(dir|Path)$/.test(this.#key))) {
      const message = `${path} is on this machine and is not sent, so the driver sees what its pod has at that path`;
      warnings.push({ path: conf.originOf(this.#key), message });
    }
    return location;
  }

  /** Keeps the location's form: a path, or a URL. */
  file(location: string, { isForExecutors = false, isSecret = HOLDS_A_SECRET.test(this.#key) } = {}): string {
    const { conf, submitter, notes } = this.#launch;
    const path = location.replace(FILE_SCHEME, "");
    if (probe(submitter, path)?.isDirectory !== false) return this.warnIfHere(location);
    const origin = conf.originOf(this.#key);
    const inPod = this.#files.add(path, origin, { isForExecutors, isSecret });
    notes.push(`${origin}: ${path} is sent along, as ${inPod}`);
    const scheme = location.slice(0, location.length - path.length);
    return scheme.startsWith("file:") ? toFileUrl(inPod) : scheme + inPod;
  }

  /** The image has a Spark of its own, so the jars of this machine's stay behind. */
  jars(entry: string): string[] {
    const { submitter } = this.#launch;
    const [home, path] = [submitter.env["SPARK_HOME"], entry.replace(FILE_SCHEME, "")];
    const isWildcard = path.includes("*");
    if (home && resolve(submitter.cwd, path).startsWith(`${resolve(submitter.cwd, home)}/`)) {
      this.warnIfHere(isWildcard ? dirname(path) : path);
      return [entry];
    }
    const jars = isWildcard ? expandPattern(submitter, path).filter((match) => /\.jar$/i.test(match)) : [];
    return (jars.length > 0 ? jars : [entry]).map((jar) => this.file(jar));
  }

  /** A JAAS file is sent as it is, so the paths in it are not rewritten. */
  #warnOfLogins(jaas: string): void {
    const { submitter, conf, warnings } = this.#launch;
    const text = toText(readSmallFile(submitter, jaas, conf.originOf(this.#key)));
    for (const [, keytab = ""] of text.matchAll(/\bkeyTab\s*=\s*"([^"]+)"/g)) {
      const advice = `send it with --files, and write ${KEYS_DIR}/${basename(keytab)} there`;
      if (probe(submitter, keytab))
        warnings.push({ path: jaas, message: `names ${keytab} on this machine; ${advice}` });
    }
  }

  javaOption(word: string): string {
    const plain = word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2");
    const [, option = "", location = "", rest = ""] = /^(-javaagent:|-D[^=]+=)([^=]*)(.*)$/s.exec(plain) ?? [];
    if (!READ_BY_JVM.test(option)) {
      this.warnIfHere(location);
      return word;
    }
    const sent = this.file(location, { isSecret: HOLDS_A_SECRET.test(option) });
    if (sent === location) return word;
    if (option.includes("auth.login")) this.#warnOfLogins(location.replace(FILE_SCHEME, ""));
    // Log4j takes a bare path for a resource on the class path.
    const changed = option + (option.startsWith("-Dlog4j") && sent.startsWith("/") ? toFileUrl(sent) : sent) + rest;
    return /[\s"'\\]/.test(changed) ? `"${changed.replace(/["\\]/g, "\\$&")}"` : changed;
  }
}

/** The value with its paths in the pod. */
function relocate(launch: Launch, files: LocalFiles, key: string, value: string): string {
  const { master, isClient } = launch;
  const send = new Sender(launch, files, key);
  const each = (separator: string, change: (item: string) => string | string[]): string =>
    value.split(separator).flatMap(change).join(separator);

  // spark-submit itself opens these, in cluster mode too.
  if (key === "spark.jars.ivySettings" && !runsOnWorkers(launch)) return send.file(value);
  if (master.kind === "yarn" && /^spark\.yarn\.(jars|archive)$/.test(key))
    return each(",", (entry) =>
      send.jars(entry).map((jar) => (jar !== entry && jar.startsWith("/") ? toFileUrl(jar) : jar)),
    );
  if (!isClient || NOT_THIS_DISK.test(key) || FILE_LISTS.includes(key)) return value;

  if (CLASS_PATH.test(key)) return each(":", (entry) => send.jars(entry));
  if (JAVA_OPTIONS.test(key)) return value.replace(JAVA_WORD, (word) => send.javaOption(word));
  if (key === "spark.driver.extraLibraryPath") return each(":", (entry) => send.warnIfHere(entry));
  if (READ_BY_DRIVER.test(key)) {
    const sent = send.file(value);
    // Without a scheme, Spark looks for this one on Hadoop's default file system.
    return key.includes("allocation") && sent !== value && sent.startsWith("/") ? toFileUrl(sent) : sent;
  }
  return READ_BY_ALL.test(key) && runsInPodsOnly(launch)
    ? send.file(value, { isForExecutors: true })
    : send.warnIfHere(value);
}

export function sendNamedFiles(launch: Launch, files: LocalFiles): void {
  const { conf } = launch;
  for (const [key, { value, origin }] of conf.settings()) {
    const isLogin = API_LOGIN.test(key);
    const sent = isLogin ? files.add(value, origin, { isSecret: true }) : relocate(launch, files, key, value);
    if (isLogin) {
      conf.delete(key);
      conf.setDefault(key.replace(API_LOGIN, `${K8S}.authenticate.driver.mounted.$2`), sent, origin);
    } else if (sent !== value) conf.rewrite(key, sent);
  }
}
