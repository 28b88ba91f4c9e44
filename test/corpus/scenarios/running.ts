// Jobs that run, and are not well.
import { BOTH, EVERY_LAYOUT } from "../parts.ts";

const FOR_EVER = "import threading; threading.Event().wait()";

export default {
  "query-dies-on-its-thread": {
    python: `
      def write(rows, number):
          raise ValueError("no such account")
      spark.readStream.format("rate").load().writeStream.queryName("orders").foreachBatch(write).start()
      ${FOR_EVER}`,
    on: BOTH,
    layouts: EVERY_LAYOUT,
    goesOn: true,
    reason: "StreamingQueryFailed",
    message: /^Streaming query orders died: ValueError: no such account \(at \S*main\.py, line \d+\)/,
    remedy: /spec\.onStreamFailure/,
    withheld: /orders died: ValueError/,
  },
  "task-kills-a-query": {
    java: `
      spark.readStream().format("rate").load().selectExpr("raise_error('no such account')")
          .writeStream().format("noop").start();
      Thread.currentThread().join();`,
    goesOn: true,
    reason: "StreamingQueryFailed",
    message: /^Streaming query died: .*USER_RAISED_EXCEPTION.* no such account/,
    remedy: /spec\.onStreamFailure/,
    withheld: /USER_RAISED_EXCEPTION/,
  },
  "output-stays-in-the-executors": {
    python: `
      spark.range(10).write.csv("/tmp/orders")
      ${FOR_EVER}`,
    executors: 1,
    on: BOTH,
    goesOn: true,
    needsInfo: true,
    reason: "OutputLost",
    message: /^Executors wrote to \/tmp\/orders, which is in their own pods/,
    remedy: /shared volume/,
    withheld: /^Executors wrote to a path in their own pods/,
  },
  "program-sets-a-local-master": {
    python: `
      SparkSession.builder.master("local[*]").getOrCreate()
      ${FOR_EVER}`,
    executors: 2,
    goesOn: true,
    needsInfo: true,
    reason: "ExecutorsUnused",
    message: /unused: the program sets a local master/,
    remedy: /\.master\(/,
  },
  "program-starts-no-context": {
    python: FOR_EVER,
    executors: 2,
    goesOn: true,
    reason: "ExecutorsUnused",
    message: /has not started a SparkContext/,
    remedy: /spec\.master/,
  },
  "program-asks-for-fewer-executors": {
    python: `
      SparkSession.builder.config("spark.executor.instances", "1").getOrCreate()
      ${FOR_EVER}`,
    executors: 2,
    goesOn: true,
    reason: "TooFewExecutors",
    message: /^1 of 2 executors are running/,
    remedy: /spark\.executor\.instances/,
  },
};
