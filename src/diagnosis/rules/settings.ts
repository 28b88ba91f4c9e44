import { JAVA_NAME, type Rule } from "./rule.ts";

const PROPERTY = String.raw`(?<property>spark(?:\.[a-zA-Z][\w-]{0,60}){1,8})`;

export const SETTINGS: Rule[] = [
  {
    sign: "A heap under 450 MiB",
    match: /^\S+Exception: .{0,100}(System|Executor) memory \d+ must be at least/,
    reason: "SettingRefused",
    says: "a heap is smaller than the 450 MiB that Spark needs",
    remedy: "Set spec.driver.memory and spec.executor.memory to at least 512m.",
  },
  {
    sign: "A task needs more cores than an executor has",
    match:
      /^\S+Exception: .{0,60}The number of cores per executor \(=\d+\) has to be >= the number of cpus per task = (?<cpus>\d+)/,
    reason: "SettingRefused",
    remedy: "Set spec.executor.cores to {cpus}, or lower spark.task.cpus.",
  },
  {
    sign: "The event log's directory is absent",
    match: /^java\.io\.FileNotFoundException/,
    within: /EventLogFileWriter\.requireLogBaseDirAsDirectory/,
    reason: "SettingRefused",
    says: "the directory for the event log does not exist",
    remedy: "Create the directory that spark.eventLog.dir names, or set spark.eventLog.enabled to false.",
  },
  {
    sign: "No external shuffle service",
    match: /^\S+Exception: .{0,60}Unable to register with external shuffle server/,
    reason: "SettingRefused",
    says: "there is no external shuffle service on its node",
    remedy:
      "Set spark.shuffle.service.enabled to false. For dynamic allocation, set spark.dynamicAllocation.shuffleTracking.enabled to true.",
  },
  {
    sign: "No secret for `spark.authenticate`",
    match: /^\S+Exception: .{0,40}A secret key must be specified via the spark\.authenticate\.secret/,
    reason: "SettingRefused",
    says: "authentication is on, and under the job's master Spark makes no secret of its own",
    remedy:
      "If the program's code sets a master, name that master in spec.master instead. Otherwise give the standalone cluster's secret as spark.authenticate.secret in spec.sparkConfFrom, or set spark.authenticate to false.",
  },
  {
    sign: "`CANNOT_MODIFY_CONFIG`",
    match: new RegExp(
      String.raw`^\S+Exception: .{0,40}Cannot modify the value of (?:the|a) (?:Spark|static|static Spark) config: "?${PROPERTY}`,
    ),
    reason: "SettingRefused",
    says: "the program sets {property} after Spark has started",
    remedy: "Set {property} in spec.sparkConf, and not in the program.",
  },
  {
    sign: "A property's value is not valid",
    match: new RegExp(
      String.raw`^\S+IllegalArgumentException: (?:\[INVALID_CONF_VALUE.*? in the config "|'.*' in |The value of )?${PROPERTY}"? (?:is invalid|should be)`,
    ),
    reason: "SettingRefused",
    says: "Spark refused the value of {property}",
    remedy: "Correct {property}, in spec.sparkConf or where the program sets it.",
  },
  {
    sign: "Kryo: Class is not registered",
    match: new RegExp(String.raw`^\S+Exception: Class is not registered: (?<class>${JAVA_NAME})`),
    reason: "SettingRefused",
    remedy: "Add {class} to spark.kryo.classesToRegister, or set spark.kryo.registrationRequired to false.",
  },
];

/** The last resort. */
export const SPARKS_ADVICE: Rule = {
  sign: "Another Spark error whose message suggests a property",
  match: new RegExp(
    String.raw`^(?:org\.apache\.spark|pyspark)\.\S+: (?!Job aborted|An exception was thrown).*?\b(?:[sS]et|setting|[iI]ncreas(?:e|ing)) (?:the )?(?:config(?:uration)? )?["'\x60]?${PROPERTY}`,
    "s",
  ),
  reason: "ProgramFailed",
  remedy: "Set {property} in spec.sparkConf, as Spark's message advises. To read the message: kubectl logs {pod}.",
};
