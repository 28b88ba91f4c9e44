// One crash, explained by the first rule that fits it, or only quoted.
import type { Diagnosis } from "../api/status-schema.ts";
import type { JobFacts } from "./job.ts";
import type { Crash } from "./log/crash.ts";
import { headOf } from "./log/lines.ts";
import { textOf, type Thrown } from "./log/trace.ts";
import { mask, quoteChain } from "./quote.ts";
import { diagnose, type Reason, remedyOf } from "./reasons.ts";
import { type Placeholders, fill } from "./rules/placeholders.ts";
import { RULES } from "./rules/index.ts";
import type { Rule } from "./rules/rule.ts";

const MAX_NAME_CHARACTERS = 300;
const SUBMITTING = /SparkSubmit\.(\$anonfun\$)?prepareSubmitEnvironment/;
const DOWNLOAD = /DependencyUtils\$\.(download|resolve)|MavenUtils|SparkSubmitUtils|Utils\$\.(doFetchFile|fetchFile)/;
const NO_LOCAL_FILE = /^\S+(FileNotFoundException|NoSuchFileException): (?!.*\w{3}:\/\/\w)/;
const UNRESOLVED =
  /^java\.lang\.RuntimeException: \[(?:unresolved dependency|download failed): ([\w.-]+#[\w.-]+;[\w.+-]+)/;
const CHECK_THE_PACKAGE =
  "Check that coordinate in spec.deps.packages. If the pod may not reach Maven Central, name your own repository in spec.deps.repositories, or put the jars into the image.";

export interface RuleMatch {
  rule: Rule;
  placeholders: Placeholders;
  /** The exception or the line that the rule's pattern found. */
  thrown: Thrown;
}

function tryRule(
  rule: Rule,
  crash: Crash,
  texts: string[],
  { placeholders: known, secrets }: JobFacts,
): RuleMatch | undefined {
  const index = texts.findLastIndex((text) => rule.match.test(text));
  const thrown = crash.chain[index];
  const within = thrown && rule.within?.exec(crash.text);
  if (thrown === undefined || within === null) return undefined;
  const groups = Object.entries({ ...rule.match.exec(texts[index] ?? "")?.groups, ...within?.groups });
  const found = {
    ...known,
    ...Object.fromEntries(groups.map(([name, text]) => [name, text && mask(text, secrets, MAX_NAME_CHARACTERS)])),
  };
  const placeholders: Placeholders = { ...found, ...rule.values?.(found) };
  const fits = Object.entries(rule.when ?? {}).every(([name, pattern]) => pattern.test(placeholders[name] ?? ""));
  return fits ? { rule, placeholders, thrown } : undefined;
}

export function findRule(crash: Crash, job: JobFacts): RuleMatch | undefined {
  const texts = crash.chain.map((thrown) => (thrown.isAftermath ? "" : headOf(textOf(thrown))));
  for (const rule of RULES) {
    const match = tryRule(rule, crash, texts, job);
    if (match) return match;
  }
  return undefined;
}

function toDiagnosis(
  reason: Reason,
  quote: string,
  { placeholders }: JobFacts,
  match: RuleMatch | undefined,
): Diagnosis {
  const { says, quotesNothing, follows, remedy } = match?.rule ?? {};
  const own = says && !follows ? fill(says, match?.placeholders ?? placeholders) : undefined;
  const message = [own, quotesNothing ? undefined : quote].filter(Boolean).join(". ");
  return diagnose(
    reason,
    message,
    remedy ? fill(remedy, match?.placeholders ?? placeholders) : remedyOf(reason, placeholders),
  );
}

/** No frame is the user's yet, and a connector's innermost exception seldom names the file. */
function explainDownload({ chain, text }: Crash, job: JobFacts, match: RuleMatch | undefined): Diagnosis {
  const cause = chain.slice(-1);
  const words = headOf(cause.map(textOf).join());
  if (NO_LOCAL_FILE.test(words) && !match) return diagnose("FileNotFound", quoteChain(cause, job.secrets));
  const coordinate = UNRESOLVED.exec(words)?.[1];
  if (coordinate)
    return diagnose(
      "DependencyDownloadFailed",
      `no repository that it could reach has ${coordinate}`,
      CHECK_THE_PACKAGE,
    );
  // Without its user and its query, which may hold a key or a signature.
  const url = /\b[a-z][a-z\d]{1,15}:\/\/[^\s?]*[\w/]/
    .exec(text.split("\n", 1)[0] ?? "")?.[0]
    .replace(/:\/\/.*@/, "://");
  const place = url && job.secrets.areAllKnown && !words.includes(url) ? `fetching ${url}` : "";
  return toDiagnosis("DependencyDownloadFailed", quoteChain(cause, job.secrets, place), job, match);
}

/** The message is to follow an opening such as "The driver exited with code 1". */
export function explainCrash(crash: Crash, job: JobFacts, match = findRule(crash, job)): Diagnosis {
  const isFetching =
    SUBMITTING.test(crash.text) &&
    (DOWNLOAD.test(crash.text) || NO_LOCAL_FILE.test(crash.chain.slice(-1).map(textOf).join()));
  if (isFetching) return explainDownload(crash, job, match);
  // Of lines that are no stack trace, only the one that a rule knows is worth quoting.
  const chain = match?.thrown.type === "" ? [match.thrown] : crash.chain;
  return toDiagnosis(match?.rule.reason ?? "ProgramFailed", quoteChain(chain, job.secrets), job, match);
}
