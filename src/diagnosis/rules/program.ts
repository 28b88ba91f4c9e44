import { JAVA_NAME, type Rule } from "./rule.ts";

export const PROGRAM: Rule[] = [
  {
    sign: "Task not serializable",
    match: new RegExp(String.raw`^java\.io\.NotSerializableException: (?<class>${JAVA_NAME})`),
    within: /Task not serializable|Task serialization failed|not serializable result/,
    reason: "TaskNotSerializable",
    says: "a task uses an object of {class}, which cannot be serialised",
  },
  {
    sign: "The session is used inside a task",
    match:
      /^\S+Error: .*(CONTEXT_ONLY_VALID_ON_DRIVER|CONTEXT_UNAVAILABLE_FOR_REMOTE_CLIENT|RDD_TRANSFORM_ONLY_VALID_ON_DRIVER)/,
    reason: "TaskNotSerializable",
    says: "a task uses the SparkSession, the SparkContext or an RDD, which exist only on the driver",
    remedy: "Use a join or a broadcast variable instead. A method passed to Spark takes its whole object along.",
  },
  {
    sign: "Python cannot pickle a function",
    match: /^_?pickle\.PicklingError: Could not serialize object/,
    reason: "TaskNotSerializable",
    says: "a task uses an object that Python cannot pickle",
  },
  {
    sign: "expected zero arguments for construction of ClassDict",
    match: /^net\.razorvine\.pickle\.PickleException: expected zero arguments .* \(for (?<class>[\w.]{1,100})\)/,
    reason: "ProgramFailed",
    says: "a UDF returned a {class}, or a row holds one, which the JVM cannot read",
    remedy: "Convert the value to a plain Python value of the declared type, as with str(), float() or tolist().",
  },
  {
    sign: "`StackOverflowError` in Spark",
    match: /^java\.lang\.StackOverflowError|^\S+Exception: Job aborted.*java\.lang\.StackOverflowError/,
    within: /\tat (java\.base\/java\.io\.Object|org\.apache\.spark\.(rdd|sql\.catalyst|scheduler)\.)/,
    reason: "ProgramFailed",
    remedy: "If a loop builds the plan, cut the plan with checkpoint(). Or add -Xss16m to spec.{role}.javaOptions.",
  },
  {
    sign: "`InaccessibleObjectException`",
    match:
      /^java\.lang\.reflect\.InaccessibleObjectException: .*module (?<module>[\w.]+) does not "opens (?<package>[\w.]+)"/,
    reason: "ProgramFailed",
    remedy: "Add --add-opens={module}/{package}=ALL-UNNAMED to spec.driver.javaOptions and spec.executor.javaOptions.",
  },
  {
    sign: "The JVM crashes",
    match: /^# +(?<signal>SIG(?:SEGV|BUS|ILL|FPE)) \(/,
    reason: "ProgramFailed",
    says: "its JVM crashed with {signal}",
    quotesNothing: true,
    remedy: "Check the job's native libraries against {image}. The log says what crashed: kubectl logs {pod}.",
  },
  {
    sign: "argparse refuses the arguments",
    match: /^\S+\.py: error: (the following arguments are required|unrecognized arguments|argument )/,
    reason: "ProgramFailed",
    says: "the program refused its arguments",
    remedy: "Correct spec.arguments. Each word is an item of that list.",
  },
];
