// Spark's error conditions that people meet most. Their own messages say what is wrong.
import type { Rule } from "./rule.ts";

function condition(names: string[], remedy: string, more: Partial<Rule> = {}): Rule {
  const match = new RegExp(String.raw`^(org\.apache\.spark|pyspark)\.\S+: \[(${names.join("|")})[.\]]`);
  return { sign: names.map((name) => `\`${name}\``).join(", "), match, reason: "ProgramFailed", remedy, ...more };
}

const CHECK_THE_PATH =
  "Check the path, and that the data is there before the job starts. A path without a scheme is in the pod, and needs a volume.";

export const SQL: Rule[] = [
  condition(["PARSE_SYNTAX_ERROR"], "Correct the statement at the position that the message names."),
  {
    sign: "The only column is `_corrupt_record`",
    match: /^\S+AnalysisException: \[UNRESOLVED_COLUMN.*\[`_corrupt_record`\]/,
    reason: "ProgramFailed",
    says: "no record of the input could be parsed",
    remedy: "Check the input's format. JSON whose records span lines needs the reader's option multiLine.",
  },
  condition(["UNRESOLVED_COLUMN"], "Correct the column's name, or see whether the input's schema has changed."),
  condition(
    ["TABLE_OR_VIEW_NOT_FOUND", "SCHEMA_NOT_FOUND"],
    "Check the name and its catalog. For a Hive metastore, set spark.sql.catalogImplementation to hive, and spark.hadoop.hive.metastore.uris.",
  ),
  condition(
    [
      "CAST_INVALID_INPUT",
      "CAST_OVERFLOW",
      "DIVIDE_BY_ZERO",
      "ARITHMETIC_OVERFLOW",
      "INVALID_ARRAY_INDEX",
      "CANNOT_PARSE_TIMESTAMP",
    ],
    "Use the function's try_ form, or set spark.sql.ansi.enabled to false, the default before Spark 4.",
  ),
  condition(
    ["INCONSISTENT_BEHAVIOR_CROSS_VERSION.PARSE_DATETIME_BY_NEW_PARSER"],
    "Correct the pattern, or set spark.sql.legacy.timeParserPolicy to LEGACY to parse as Spark 2 did.",
  ),
  condition(["PATH_NOT_FOUND"], CHECK_THE_PATH),
  {
    sign: "Input path does not exist",
    match: /^\S+InvalidInputException: Input (path does not exist|Pattern)/,
    reason: "ProgramFailed",
    remedy: CHECK_THE_PATH,
  },
  {
    sign: "A local file is not found in a task",
    match: /^\S+Exception: .{0,80}[fF]ile file:\S+?(\. File)? does not exist/,
    when: { role: /executor/ },
    reason: "ProgramFailed",
    says: "a local file that the driver has listed is not on the executors",
    remedy:
      "Each pod has its own files. Put the file on shared storage, or on a volume that the driver and the executors all mount.",
  },
  {
    sign: "Another file has gone by the time it is read",
    match: /^\S+Exception: .*It is possible the underlying files have been updated/s,
    reason: "ProgramFailed",
    says: "a file was removed after Spark had listed it",
    remedy:
      "A job cannot overwrite the path that it reads: write elsewhere first. If another job replaced the files, run REFRESH TABLE.",
  },
  {
    sign: "A Parquet column has another type",
    match: /^\S+SchemaColumnConvertNotSupportedException/,
    reason: "ProgramFailed",
    says: "a Parquet file's column is not of the schema's type",
    remedy: "Write all files with one type for that column, or read the files separately and cast the column.",
  },
  {
    sign: "A compressed file is cut short",
    match: /^java\.io\.EOFException/,
    within: /org\.apache\.hadoop\.io\.compress\./,
    reason: "ProgramFailed",
    says: "a compressed file is cut short",
    remedy: "The executor's log names the file. Replace the file, or set spark.sql.files.ignoreCorruptFiles to true.",
  },
  {
    sign: "The bucket does not exist",
    match: /^\S+(UnknownStoreException|NoSuchBucketException)/,
    reason: "ProgramFailed",
    says: "the bucket does not exist",
    remedy: "Create the bucket, or correct the bucket's name or fs.s3a.endpoint in spec.hadoopConf.",
  },
  condition(
    ["PATH_ALREADY_EXISTS"],
    'Write with mode("overwrite") or mode("append"), or to a new path. An earlier attempt may have left the existing path.',
  ),
  condition(
    ["FAILED_JDBC.CONNECTION"],
    "Check the URL's host and port, and the login. In Python, spark.sql.pyspark.jvmStacktrace.enabled shows the JDBC driver's own error message.",
  ),
  condition(
    ["UNABLE_TO_INFER_SCHEMA"],
    "The path has no data files. Check the path, or give spark.read a schema. What executors write to a path without a scheme stays in their own pods.",
  ),
  {
    sign: "Not a Parquet file",
    match: /^java\.lang\.RuntimeException: .* is not a Parquet file/,
    reason: "ProgramFailed",
    remedy: "Read the file in its own format, remove the file, or set spark.sql.files.ignoreCorruptFiles to true.",
  },
  condition(["MALFORMED_RECORD_IN_PARSING"], "Correct the record or the schema, or read with the mode PERMISSIVE."),
  {
    sign: "Could not execute broadcast in time",
    match: /^\S+Exception: .{0,60}Could not execute broadcast in \d+ secs/,
    reason: "ProgramFailed",
    remedy: "Raise spark.sql.broadcastTimeout, or set spark.sql.autoBroadcastJoinThreshold to -1.",
  },
];
