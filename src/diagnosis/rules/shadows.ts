// A Python file of the job's own that has a library's name, and is imported in its place.
import type { Rule } from "./rule.ts";

// Those of Python's own that people also name their files after.
const STANDARD =
  "abc|array|ast|base64|calendar|code|collections|copy|csv|dataclasses|datetime|decimal|dis|email|enum|functools|glob|gzip|hashlib|html|http|inspect|json|keyword|locale|logging|math|numbers|operator|parser|pickle|platform|profile|queue|random|re|resource|secrets|select|signal|socket|ssl|statistics|string|struct|subprocess|tempfile|threading|token|tokenize|traceback|types|typing|uuid|warnings|xml|zipfile";
const KNOWN = `${STANDARD}|pyspark|py4j|pandas|numpy|pyarrow|delta|kafka|requests|boto3|yaml|redis`;
const OF_A_LIBRARY = String.raw`[^")\n]*/(?:pyspark\.zip|pyspark/|py4j[-/]|(?:site|dist)-packages/|lib/python[\d.]+/)`;
/** Spark's and Python's own files fit the Python that they come with, which other libraries need not. */
const FRAME_OF_THE_RUNTIME = String.raw`File "[^"\n]*/(?:pyspark\.zip|py4j-|lib/python[\d.]+/(?!site-|dist-))[^"\n]*", line .*\n(?: {4}.*\n)*`;

const SHADOWS = {
  reason: "ProgramFailed",
  says: "a file of the job's own hides the module {module}",
  remedy: "Rename your {module}.py. Python looks beside the main file and in spec.deps.pyFiles before its own modules.",
} as const;

/** Before the rules for versions and dependencies, which would blame the image. */
export const SHADOWING: Rule[] = [
  {
    ...SHADOWS,
    sign: "Python or PySpark imports one of your files in place of a standard module",
    match: /^[\w.]+Error\b/,
    within: new RegExp(
      String.raw`${FRAME_OF_THE_RUNTIME} *File "(?!${OF_A_LIBRARY})[^"\n]*/(?<module>${STANDARD})\.py", line \d+, in <module>`,
    ),
  },
  {
    ...SHADOWS,
    sign: "A name cannot be imported from a well-known module, because one of your files has the module's name",
    match: new RegExp(
      String.raw`^ImportError: cannot import name '\w+' from (?:partially initialized module )?'(?<module>${KNOWN})' .{0,60}\((?!${OF_A_LIBRARY})/[^)]*\.py\)`,
    ),
  },
  {
    ...SHADOWS,
    sign: "Python or PySpark misses an attribute of a standard module",
    match: new RegExp(`^AttributeError: module '(?<module>${STANDARD})' has no attribute`),
    within: new RegExp(`${FRAME_OF_THE_RUNTIME} *AttributeError: module `),
  },
  {
    ...SHADOWS,
    sign: "One of your files has a well-known module's name, and imports itself",
    match: new RegExp(`^AttributeError: partially initialized module '(?<module>${KNOWN})'`),
    within: new RegExp(
      String.raw`File "(?!${OF_A_LIBRARY})[^"\n]*/(?<file>\w+)\.py", line [^]*partially initialized module '\k<file>'`,
    ),
  },
  {
    sign: "`is not a package`",
    match: /^ModuleNotFoundError: No module named '[\w.]+'; '(?<module>\w{1,80})' is not a package/,
    reason: "ProgramFailed",
    says: "Python found a single module named {module}, and no package",
    remedy: "If you have a file {module}.py, it hides the package: rename the file. Otherwise correct the import.",
  },
];
