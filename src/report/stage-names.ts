// A stage's name, in words that the program's author knows.
import { maskSecrets } from "../text/secrets.ts";
import { shorten } from "../text/shorten.ts";
import type { Stage } from "./rest.ts";

const MAX_NAME = 100;
const CALL_SITE = /^(\S+) at (.+):(\d+)$/;
/** Where Spark's own threads start a stage, or Python calls in. */
const NOT_THE_USERS = /^(CompletableFuture|ThreadPoolExecutor|FutureTask|Thread|\w+Accessor(Impl)?)\.java$|^<unknown>$/;
/** Those that say nothing of what the stage does. */
const PLUMBING =
  /^(AdaptiveSparkPlan|AQEShuffleRead|ColumnarToRow|Project|WriteFiles|Execute |\w+(ByExpression|Data)\b)/;

function isOwnLine(text: string): boolean {
  const [, , file, line] = CALL_SITE.exec(text) ?? [];
  return file !== undefined && line !== "0" && !NOT_THE_USERS.test(file);
}

/** PySpark tells Spark the line of a `collect`, and not of a `count`, a `show` or a write. */
function describeQuery({ name, query }: Stage): string {
  const [, action = ""] = CALL_SITE.exec(query?.description ?? name) ?? [];
  const verb = action.includes("$") ? "" : action.replace("showString", "show");
  if (query === undefined) return verb || "a part of a query";
  const steps = [...new Set(query.operators.filter((each) => !PLUMBING.test(each)))].join(", ");
  const target = query.output ? ` to ${query.output.replace(/^file:/, "")}` : "";
  return `${verb ? `${verb}${target}, ` : ""}query ${query.id}${steps && `: ${steps}`}`;
}

export function nameOf(stage: Stage): string {
  const { name, description, query } = stage;
  const ownLine = [name, query?.description ?? ""].find(isOwnLine);
  const given = [description, query?.description].find((text) => text && !CALL_SITE.test(text));
  const chosen = ownLine ?? given ?? (CALL_SITE.test(name) ? describeQuery(stage) : name);
  // A description may be a statement's whole text.
  return shorten(
    maskSecrets(chosen.slice(0, 10 * MAX_NAME))
      .replace(/\s+/g, " ")
      .trim(),
    MAX_NAME,
  );
}
