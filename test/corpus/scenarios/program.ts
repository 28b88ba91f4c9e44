// The program's own exceptions, and what may be mistaken for them.
import { kubectl } from "../../support/kube.ts";
import { BOTH, EVERY_LAYOUT, OLD, onJava17 } from "../parts.ts";

const READ_THE_LOG = /kubectl logs app-driver/;

/** Spark's clean-up then logs a Forbidden trace. */
async function forbidClaims({ space }) {
  const rules = [{ apiGroups: [""], resources: ["pods", "configmaps", "services"], verbs: ["*"] }];
  await kubectl(["-n", space.name, "patch", "role", "spark", "--type=merge", "-p", JSON.stringify({ rules })]);
  return { sparkConf: { "spark.kubernetes.driver.reusePersistentVolumeClaim": "false" } };
}

export default {
  "python-exception": {
    python: `
      def share(rows):
          return 100 // rows
      share(0)`,
    on: BOTH,
    reason: "ProgramFailed",
    message: /code 1: ZeroDivisionError: integer division or modulo by zero \(at \S+main\.py, line 5\)$/,
    remedy: READ_THE_LOG,
    withheld: /ZeroDivisionError .*main\.py, line 5/,
  },
  "python-syntax-error": {
    python: `print("rows:" rows)`,
    reason: "ProgramFailed",
    message: /SyntaxError: invalid syntax.*main\.py, line 4/,
    remedy: READ_THE_LOG,
  },
  "python-raised-from": {
    python: `
      try:
          os.environ["RUN_DATE"]
      except KeyError as error:
          raise RuntimeError("the job is not configured") from error`,
    on: OLD,
    reason: "ProgramFailed",
    message: /KeyError: 'RUN_DATE'.*RuntimeError: the job is not configured/,
    remedy: READ_THE_LOG,
  },
  "python-fallback-fails": {
    python: `
      try:
          import ujson as json
      except ImportError:
          import json
          json.loads("{")`,
    reason: "ProgramFailed",
    message: /code 1: json\.decoder\.JSONDecodeError: Expecting property name/,
    remedy: READ_THE_LOG,
  },
  "python-exception-in-udf": {
    python: `spark.range(1).select(F.udf(lambda row: {}["price"])("id")).collect()`,
    on: BOTH,
    reason: "ProgramFailed",
    message: /code 1: KeyError: 'price' \(at \S+main\.py, line 4\)/,
    remedy: READ_THE_LOG,
  },
  "python-logs-and-exits": {
    python: `
      import logging
      logging.basicConfig()
      try:
          spark.read.text("/data/absent").count()
      except Exception:
          logging.exception("the load failed")
          sys.exit(3)`,
    on: BOTH,
    reason: "ProgramFailed",
    message: /code 3.*\[PATH_NOT_FOUND\]/,
    remedy: /path/,
  },
  "python-recovers-and-exits": {
    python: `
      import traceback
      try:
          import ujson
      except ImportError:
          traceback.print_exc()
      if spark.range(0).count() == 0:
          sys.exit("no rows for today")`,
    on: BOTH,
    reason: "ProgramFailed",
    message: /its last output: no rows for today$/,
    remedy: READ_THE_LOG,
  },
  "python-bad-arguments": {
    python: `
      import argparse
      parser = argparse.ArgumentParser()
      parser.add_argument("--date", required=True)
      parser.parse_args()`,
    reason: "ProgramFailed",
    message: /code 2.*the following arguments are required: --date/,
    remedy: /spec\.arguments/,
  },
  "python-names-a-full-disk": {
    python: `raise ValueError("the upstream job said: No space left on device")`,
    on: OLD,
    reason: "ProgramFailed",
    message: /ValueError: the upstream job said/,
    remedy: READ_THE_LOG,
  },
  "java-exception-with-cause": {
    java: `throw new IllegalStateException("the load failed", new ArithmeticException("no rows for 2024"));`,
    on: BOTH,
    reason: "ProgramFailed",
    message: /java\.lang\.ArithmeticException: no rows for 2024 \(at com\.example\.Main\.main.*the load failed/,
    remedy: READ_THE_LOG,
  },
  "java-exception-in-task": {
    java: `sc.parallelize(List.of("12", "n/a"), 1).map(text -> Integer.parseInt(text)).collect();`,
    executors: 1,
    reason: "ProgramFailed",
    message: /code 1: java\.lang\.NumberFormatException: For input string: "n\/a" \(at com\.example\.Main\.lambda/,
    remedy: READ_THE_LOG,
  },
  "java-logs-and-exits": {
    java: `
      try {
        sc.parallelize(List.of(0), 1).count();
        throw new java.text.ParseException("not a date: 2024-13-01", 5);
      } catch (Exception error) {
        org.slf4j.LoggerFactory.getLogger(Main.class).error("The load failed", error);
        System.exit(4);
      }`,
    on: OLD,
    layouts: EVERY_LAYOUT,
    reason: "ProgramFailed",
    message: /code 4.*java\.text\.ParseException: not a date: 2024-13-01/,
    remedy: READ_THE_LOG,
  },
  "java-recovers-and-throws": {
    java: `
      try {
        Class.forName("com.example.Optional");
      } catch (ClassNotFoundException error) {
        error.printStackTrace();
      }
      throw new IllegalArgumentException("expected 2 arguments");`,
    reason: "ProgramFailed",
    message: /code 1: java\.lang\.IllegalArgumentException: expected 2 arguments/,
    remedy: READ_THE_LOG,
  },
  "java-throws-before-forbidden-cleanup": {
    java: `
      sc.version();
      throw new IllegalStateException("no rows for 2024");`,
    executors: 1,
    spec: forbidClaims,
    on: BOTH,
    layouts: EVERY_LAYOUT,
    reason: "ProgramFailed",
    message: /code 1: java\.lang\.IllegalStateException: no rows for 2024/,
    remedy: READ_THE_LOG,
  },
  "python-throws-before-forbidden-cleanup": {
    python: `raise ValueError("no rows on Spark " + spark.version)`,
    executors: 1,
    spec: forbidClaims,
    on: BOTH,
    reason: "ProgramFailed",
    message: /code 1: ValueError: no rows on Spark/,
    remedy: READ_THE_LOG,
  },
  "context-stopped-by-the-program": {
    java: `
      sc.stop();
      sc.parallelize(List.of(1)).count();`,
    on: OLD,
    reason: "ProgramFailed",
    message: /Cannot call methods on a stopped SparkContext/,
    remedy: /stop\(\)/,
  },
  "stack-overflow": {
    java: `
      JavaRDD<Integer> rows = sc.parallelize(List.of(1), 1);
      for (int step = 0; step < 3000; step++) rows = rows.map(row -> row + 1);
      rows.count();`,
    reason: "ProgramFailed",
    message: /java\.lang\.StackOverflowError/,
    remedy: /checkpoint.*-Xss/,
  },
  "closed-java-module": {
    java: `java.time.Instant.class.getDeclaredField("seconds").setAccessible(true);`,
    // Java 11 only warns.
    spec: onJava17(),
    on: OLD,
    reason: "ProgramFailed",
    message: /InaccessibleObjectException/,
    remedy: /--add-opens=java\.base\/java\.time=ALL-UNNAMED/,
  },
  "streaming-query-fails": {
    python: `
      def write(batch, number):
          raise ValueError("the sink is closed")
      spark.readStream.format("rate").load().writeStream.foreachBatch(write).start().awaitTermination()`,
    on: BOTH,
    reason: "ProgramFailed",
    message: /code 1: ValueError: the sink is closed \(at \S+main\.py, line 5\)/,
    remedy: READ_THE_LOG,
  },
  "task-not-serializable": {
    java: `
      java.net.Socket connection = new java.net.Socket();
      sc.parallelize(List.of(1)).map(row -> connection.getPort()).collect();`,
    reason: "TaskNotSerializable",
    message: /java\.net\.Socket/,
    remedy: /mapPartitions/,
    withheld: /java\.net\.Socket/,
  },
  "scala-task-not-serializable": {
    scala: `
      class Prices { def of(id: Int) = id * 2 }
      val prices = new Prices
      spark.sparkContext.parallelize(1 to 2).map(prices.of).collect()`,
    on: OLD,
    reason: "TaskNotSerializable",
    message: /com\.example\.Main\$Prices/,
    remedy: /mapPartitions/,
  },
  "python-cannot-pickle": {
    python: `
      import threading
      lock = threading.Lock()
      spark.sparkContext.parallelize([1]).map(lambda row: lock.locked()).collect()`,
    on: BOTH,
    reason: "TaskNotSerializable",
    message: /cannot pickle '_thread\.lock' object/,
    remedy: /mapPartitions/,
  },
  "session-used-in-a-task": {
    python: `spark.sparkContext.parallelize([1]).map(lambda row: spark.range(row).count()).collect()`,
    reason: "TaskNotSerializable",
    message: /CONTEXT_ONLY_VALID_ON_DRIVER/,
    remedy: /join/,
  },
  "jvm-crash": {
    java: `org.apache.spark.unsafe.Platform.putLong(null, 8, 0);`,
    spec: { driver: { javaOptions: "-XX:-CreateCoredumpOnCrash" } },
    reason: "ProgramFailed",
    message: /its JVM crashed with SIGSEGV/,
    remedy: /native/,
  },
  "python-prints-a-trace-and-exits": {
    python: `
      import traceback
      try:
          import ujson
      except ImportError:
          traceback.print_exc()
      sys.exit("no input for today")`,
    reason: "ProgramFailed",
    message: /its last output: no input for today\. Before that it printed ModuleNotFoundError/,
    remedy: READ_THE_LOG,
  },
  "java-swallows-a-task-failure": {
    java: `
      try {
        sc.parallelize(List.of("n/a"), 1).map(text -> Integer.parseInt(text)).collect();
      } catch (Exception error) {
        System.exit(2);
      }`,
    executors: 1,
    on: OLD,
    reason: "ProgramFailed",
    message: /code 2; its last error: java\.lang\.NumberFormatException: For input string: "n\/a"/,
    remedy: READ_THE_LOG,
  },
};
