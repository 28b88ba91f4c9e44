// Lines of a properties file that Spark reads otherwise than their author will have meant. They are still read as by Spark.
import { type Problem, problemAt } from "../../input/problem.ts";
import { codePointOf } from "../../text/code-point.ts";
import type { PropertiesFile } from "./properties-files.ts";
import type { PropertyLine } from "./properties.ts";

const MAX_WARNINGS = 20;

// A shell or YARN expands variables in these.
const MAY_HOLD_VARIABLES = /(ClassPath|LibraryPath|JavaOptions)$|Env\./;

function findInvisible(text: string): string | undefined {
  const found = /[^\P{Z} ]|\p{Cf}/u.exec(text)?.[0];
  return found && codePointOf(found);
}

/** For lines whose key is not the one that was meant. The key is not shown, as the value may have run into it. */
function doubtKey({ key, value }: PropertyLine): string | undefined {
  if (/^(--conf|-c|export|set)$/i.test(key) && /^["']?spark\./.test(value))
    return `sets nothing, as its key is "${key}"; remove that word`;
  if (/^--[a-z]/.test(key))
    return "sets nothing: an option of spark-submit has no effect in a file; write its property";
  if (/^["'“‘]spark\./.test(key)) return "sets nothing, as the quotes are part of its key; remove them";
  const hidden = key.includes("spark.") ? findInvisible(key) : undefined;
  return hidden && `has the invisible character ${hidden} in its key; delete it, or type a plain space`;
}

function doubtValue({ key, value }: PropertyLine): string | undefined {
  if (/\s(--conf\s+["']?)?spark\.[\w.]+[=\s]/.test(value) && !/^\s*select\s/i.test(value))
    return "holds what looks like another property; each needs a line of its own, with no backslash before it";
  if (/(^|\s)(#(?![\da-f]{6}$)|\/\/\s)/i.test(value) && value.length > 1)
    return "includes what looks like a comment; a comment needs a line of its own";
  if (/^("[^"]*"|'[^']*'|[“‘].*[”’])[,;]?$/s.test(value))
    return "includes its quotes; remove them unless they are meant";
  if (/^[^\s,;]+[,;]$/.test(value)) return "includes the comma or semicolon at its end; remove it unless it is meant";
  if (/^=\s/.test(value)) return "begins with a second = sign; remove it unless it is meant";
  if (/\$\{[A-Z_][A-Z\d_]*\}|(^|\/)\$[A-Z_]{2,}(\/|$)/.test(value) && !MAY_HOLD_VARIABLES.test(key))
    return "names a variable, which no shell expands here; write its value, or ${env:NAME} for one of the driver's";
  const hidden = findInvisible(value);
  return hidden && `includes the invisible character ${hidden}; delete it, or type a plain space`;
}

/** No message shows a value. */
export function findDoubtfulLines({ source, lines }: PropertiesFile): Problem[] {
  const problems = lines.flatMap((line) => {
    const ofValue = /^spark\.[\w./-]{1,200}$/.test(line.key) ? doubtValue(line) : undefined;
    return problemAt(`${source}, line ${line.line}`, ofValue ? `the value of ${line.key} ${ofValue}` : doubtKey(line));
  });
  return problems.slice(0, MAX_WARNINGS);
}
