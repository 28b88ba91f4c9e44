// A value that may well be right, in a form that Spark does not use or resolve. To check the value would not help.
import { URI_LISTS } from "../../spark/options/dependencies.ts";
import { type Advisor, type Failure, fieldOf, variableOf } from "./setup.ts";

const HADOOP = "spark.hadoop.";
const REFERENCE = /\$\{(?:env:)?([A-Za-z_]\w{0,60})\}|\$\(([A-Za-z_]\w{0,60})\)|\$([A-Z_][A-Z\d_]{1,60})\b/g;
const TEMPLATE = /\{\{[^{}]{1,60}\}\}/;
const S3_LOGIN = /^spark\.hadoop\.fs\.s3a\.(bucket\.[^.]+\.)?(access\.key|secret\.key|session\.token)$/;
const REFUSED_BY_S3 = /Status Code: 403|NoAuthWithAWS|NoAwsCredentials/;

const loginInUrl: Advisor = ({ spec, conf, words }) => {
  const uris = [spec.mainApplicationFile, ...URI_LISTS.flatMap((key) => conf.list(key))];
  const hostsOf = (scheme: string): string[] =>
    uris.flatMap((uri) => new RegExp(`^${scheme}://[^/?#]*@([^/?#@]+)`).exec(uri)?.[1] ?? []);
  if (/response code: 40[13]\b/.test(words) && hostsOf("https?").some((host) => words.includes(host)))
    return "Spark does not send the user and password of a URL. Fetch the file onto a volume with a container in spec.driver.initContainers, or give a URL that needs no login, such as a signed one.";
  return REFUSED_BY_S3.test(words) && hostsOf("s3a").length > 0
    ? `Hadoop does not use the keys in a URL. Give ${HADOOP}fs.s3a.access.key and ${HADOOP}fs.s3a.secret.key by spec.sparkConfFrom.`
    : undefined;
};

function referencesIn(value: string): { written: string; name: string }[] {
  return Array.from(value.matchAll(REFERENCE), ([written, ...names]) => ({ written, name: names.find(Boolean) ?? "" }));
}

/** What follows a bare $ may be a part of a password, unless the job has a variable of that name. */
function canBeNamed(failure: Failure, { written, name }: { written: string; name: string }): boolean {
  return /^\$[{(]/.test(written) || variableOf(failure, "driver", name) !== undefined;
}

/** Hadoop escapes braces in a path. */
function shows(words: string, written: string): boolean {
  return words.includes(written) || words.includes(encodeURI(written));
}

const inArguments: Advisor = (failure) => {
  const { spec, words } = failure;
  const all = spec.arguments?.join("\n") ?? "";
  const template = TEMPLATE.exec(all)?.[0];
  if (template && shows(words, template))
    return "Nothing fills in a template in {{ }} in spec.arguments. Write the value itself, or $(NAME) for a variable of the driver's.";
  const found = referencesIn(all).find((each) => shows(words, each.written) && canBeNamed(failure, each));
  if (found === undefined) return undefined;
  const { written, name } = found;
  const isDefined = variableOf(failure, "driver", name) !== undefined;
  if (written.startsWith("$(") && isDefined) return undefined;
  return written.startsWith("$(")
    ? `No shell reads spec.arguments, and ${written} stays as it is unless it names a variable of the pod's. Set ${name} in spec.driver.env, or write the value itself.`
    : `No shell reads spec.arguments, so ${written} stays as it is. Write $(${name})${isDefined ? "" : `, and set ${name} in spec.driver.env`}.`;
};

const inProperties: Advisor = (failure) => {
  const { conf, words } = failure;
  for (const [key, { value }] of conf.settings()) {
    // A refused key is not repeated in the refusal.
    const isRefused = S3_LOGIN.test(key) && REFUSED_BY_S3.test(words);
    const found = referencesIn(value).find(
      (each) => (isRefused ? each.written === value : shows(words, each.written)) && canBeNamed(failure, each),
    );
    const field = found && !/Env\./.test(key) && fieldOf(conf, key);
    if (!field) continue;
    const way = key.startsWith(HADOOP) ? `Hadoop reads a variable as \${env.${found.name}}` : "Write the value itself";
    return `${found.written} in ${field} stays as it is. ${way}; for a secret, use spec.sparkConfFrom.`;
  }
  return undefined;
};

const misplacedKey: Advisor = ({ spec, conf, words, text }) => {
  if (!REFUSED_BY_S3.test(words) && !text.includes("org.apache.hadoop.fs.s3a.")) return undefined;
  const twice = Object.keys(spec.hadoopConf ?? {}).find(
    (key) => key.startsWith(`${HADOOP}fs.s3a.`) && conf.has(HADOOP + key),
  );
  if (twice) return `Hadoop does not see ${twice}, as spec.hadoopConf puts ${HADOOP} in front again. Take that off.`;
  const bare = Object.keys(spec.sparkConf ?? {}).find((key) => key.startsWith("fs.s3a.") && !conf.has(HADOOP + key));
  return bare && `Spark ignores ${bare} in spec.sparkConf. Write ${HADOOP}${bare}.`;
};

const patternInUrl: Advisor = ({ conf, reason, words }) =>
  /FileNotFound|Download/.test(reason) &&
  URI_LISTS.some((key) => conf.list(key).some((uri) => /^https?:.*\*/.test(uri) && words.includes("*")))
    ? "Spark expands no * in such a URL. Name each file in spec.deps."
    : undefined;

export const UNRESOLVED: Advisor[] = [loginInUrl, inArguments, inProperties, misplacedKey, patternInUrl];
