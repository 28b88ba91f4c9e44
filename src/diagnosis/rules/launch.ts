// What goes wrong before the program's first line.
import type { Rule } from "./rule.ts";

const NO_CLASS = /^Error: Failed to load (main )?class (?<class>[\w.$]*[\w$])/;
/** Later updates of Java write the number as "error: 2". */
const NO_PYTHON = /^java\.io\.IOException: Cannot run program "(?<program>[\w./-]{0,200}python[\d.]*)".*error(=|: )2\b/;

export const LAUNCH: Rule[] = [
  {
    sign: "Local jar does not exist",
    match: NO_CLASS,
    within: /Local jar (?<file>\S+) does not exist/,
    reason: "FileNotFound",
    says: "Local jar {file} does not exist",
    quotesNothing: true,
  },
  {
    sign: "Python or R cannot open the main file",
    match: /^(\S*python[\d.]*: can't|Fatal error: cannot) open file '(?<file>[^']+)'/,
    reason: "FileNotFound",
    says: "can't open file '{file}'",
    quotesNothing: true,
  },
  {
    sign: "Failed to load class",
    match: NO_CLASS,
    reason: "MainClassNotFound",
    says: "Failed to load class {class}",
    quotesNothing: true,
  },
  {
    sign: "No main class set in JAR",
    match: /^\S+ (No main class set in JAR|Failed to get main class in JAR)/,
    reason: "MainClassNotFound",
    says: "the jar names no main class",
    remedy: "Set spec.mainClass, package included.",
  },
  {
    sign: "The main class has no static `main`",
    match:
      /^java\.lang\.NoSuchMethodException: (?<class>[\w.$]+)\.main\(|^\S+Exception: The main method in the given main class must be static/,
    within: /JavaMainApplication\.start/,
    reason: "MainClassNotFound",
    says: "the main class has no static main method",
    remedy: "Set spec.mainClass to a class that has a static main method. In Scala that is an object.",
  },
  {
    sign: 'Cannot run program "python3"',
    match: NO_PYTHON,
    reason: "InterpreterMissing",
    says: 'there is no Python on {where}: Cannot run program "{program}"',
    quotesNothing: true,
    remedy:
      "Set {image} to an image with Python, such as apache/spark:{spark}-python3. If spark.pyspark.python is set, check its path.",
  },
  {
    sign: "The JVM does not start",
    match:
      /^(Unrecognized (VM )?option|Invalid .*: -X|Improperly specified VM option|Error opening zip file or JAR manifest|Multiple garbage collectors|Too small maximum heap)/,
    reason: "SettingRefused",
    says: "its JVM refused an option",
    remedy:
      "Correct spec.{role}.javaOptions, or the property spark.{role}.extraJavaOptions if a properties file sets the options. An agent's jar must be in the image.",
  },
];
