// Mistakes in programs and their data. Most need no rule: the right exception, quoted, explains them.
import { OLD, withSecret } from "../parts.ts";

export default {
  "static-field-set-only-in-main": {
    java: `
      rates = Map.of("EUR", 108, "GBP", 127);
      System.out.println(sc.parallelize(List.of("EUR", "GBP"), 1).map(currency -> rates.get(currency)).collect());`,
    members: `static Map<String, Integer> rates;`,
    executors: 1,
    reason: "ProgramFailed",
    message: /"com\.example\.Main\.rates" is null/,
    remedy: /kubectl logs/,
  },
  "kryo-demands-registration": {
    java: `
      sc.parallelize(List.of(1, 2, 3), 1)
        .mapToPair(id -> new scala.Tuple2<Integer, Order>(id % 2, new Order()))
        .groupByKey(2).count();`,
    members: `public static class Order implements java.io.Serializable { long cents = 250; }`,
    spec: {
      sparkConf: {
        "spark.serializer": "org.apache.spark.serializer.KryoSerializer",
        "spark.kryo.registrationRequired": "true",
      },
    },
    executors: 1,
    on: OLD,
    reason: "SettingRefused",
    message: /Class is not registered: com\.example\.Main\$Order/,
    remedy: /com\.example\.Main\$Order to spark\.kryo\.classesToRegister/,
  },
  "master-picked-by-the-program": {
    python: `SparkSession.builder.master("spark://127.0.0.1:7077").getOrCreate()`,
    reason: "SettingRefused",
    message: /under the job's master Spark makes no secret/,
    remedy: /name that master in spec\.master/,
  },
  "checkpoint-of-an-earlier-query": {
    // The first query stands in for the previous release of the job.
    java: `
      spark.range(3).write().parquet("/tmp/web");
      spark.range(3).write().parquet("/tmp/shops");
      var once = org.apache.spark.sql.streaming.Trigger.AvailableNow();
      Dataset<Row> web = spark.readStream().schema("id long").parquet("/tmp/web");
      web.writeStream().trigger(once).option("checkpointLocation", "/tmp/progress").start("/tmp/sales").awaitTermination();
      Dataset<Row> shops = spark.readStream().schema("id long").parquet("/tmp/shops");
      web.union(shops).writeStream().trigger(once).option("checkpointLocation", "/tmp/progress")
        .start("/tmp/sales").awaitTermination();`,
    reason: "ProgramFailed",
    message: /sources in the checkpoint offsets/,
    remedy: /kubectl logs/,
  },
  "count-read-as-an-int": {
    java: `
      Row totals = spark.sql("SELECT count(*) AS orders FROM range(7)").first();
      System.out.println("orders: " + totals.getInt(0));`,
    on: OLD,
    reason: "ProgramFailed",
    message: /ClassCastException: class java.lang.Long/,
    remedy: /kubectl logs/,
  },
  "append-repeats-a-primary-key": {
    // The embedded Derby stands in for a company's database.
    java: `
      Properties login = new Properties();
      login.setProperty("user", "etl");
      login.setProperty("password", System.getenv("WORD"));
      login.setProperty("driver", "org.apache.derby.jdbc.EmbeddedDriver");
      System.setProperty("derby.stream.error.file", "/tmp/derby.log");
      Class.forName(login.getProperty("driver")).getConstructor().newInstance();
      try (var database = java.sql.DriverManager.getConnection("jdbc:derby:memory:sales;create=true", login)) {
        database.createStatement().execute("CREATE TABLE ORDERS (ID BIGINT PRIMARY KEY)");
        database.createStatement().execute("INSERT INTO ORDERS VALUES (2)");
      }
      spark.range(0, 5, 1, 1).toDF("ID").write().mode("append").jdbc("jdbc:derby:memory:sales", "ORDERS", login);`,
    spec: ({ space }) => withSecret(space),
    on: OLD,
    reason: "ProgramFailed",
    message: /IntegrityConstraintViolationException/,
    remedy: /kubectl logs/,
  },
  "settings-file-absent-then-null": {
    java: `
      Properties settings = new Properties();
      try (var file = new java.io.FileReader("conf/job.properties")) {
        settings.load(file);
      } catch (java.io.IOException error) {
        org.slf4j.LoggerFactory.getLogger(Main.class).error("Could not read the settings", error);
      }
      long rows = spark.range(100).count();
      int files = Integer.parseInt(settings.getProperty("output.files"));
      spark.range(rows).repartition(files).write().parquet("/tmp/out");`,
    layouts: ["pattern"],
    reason: "ProgramFailed",
    message: /NumberFormatException: Cannot parse null string/,
    remedy: /kubectl logs/,
  },
  "udf-meets-a-null-while-writing": {
    java: `
      org.apache.spark.sql.api.java.UDF1<String, String> tidy = email -> email.trim().toLowerCase();
      spark.udf().register("tidy", tidy, org.apache.spark.sql.types.DataTypes.StringType);
      spark.range(0, 10, 1, 1).selectExpr("id", "IF(id = 7, NULL, concat('User', id)) AS email")
        .selectExpr("id", "tidy(email) AS email").write().parquet("/tmp/contacts");`,
    executors: 1,
    reason: "ProgramFailed",
    message: /tidy.*NullPointerException/,
    remedy: /kubectl logs/,
  },
  "local-checkpoint-dies-with-its-executor": {
    java: `
      JavaRDD<Integer> rows = sc.parallelize(List.of(1, 2), 1).map(row -> row + 1);
      rows.rdd().localCheckpoint();
      rows.count();
      rows.map(row -> new long[(int) (Runtime.getRuntime().maxMemory() / 4)].length).count();`,
    executors: 1,
    on: OLD,
    reason: "ExecutorOutOfHeap",
    message: /heap was exhausted/,
    remedy: /spec\.executor\.memory from 512m to 1g/,
  },
  "column-of-nothing-but-none": {
    python: `
      audit = [{"job": "orders", "rows": 120, "error": None}, {"job": "refunds", "rows": 4, "error": None}]
      spark.createDataFrame(audit).write.json("/tmp/audit")`,
    reason: "ProgramFailed",
    message: /CANNOT_DETERMINE_TYPE/,
    remedy: /kubectl logs/,
  },
  "indented-json-read-by-line": {
    python: `
      import json
      with open("/tmp/orders.json", "w") as file:
          json.dump([{"item": "pen", "cents": 250}, {"item": "ink", "cents": 400}], file, indent=2)
      spark.read.json("/tmp/orders.json").groupBy("item").sum("cents").show()`,
    reason: "ProgramFailed",
    message: /no record of the input could be parsed/,
    remedy: /multiLine/,
  },
  "and-between-columns-after-a-first-run-warning": {
    python: `
      import logging
      try:
          start = spark.read.parquet("/tmp/last-loaded").first()[0]
      except Exception:
          logging.exception("no earlier load, starting from the beginning")
          start = 0
      orders = spark.range(100)
      print("orders:", orders.count())
      orders.filter((F.col("id") >= start) and (F.col("id") < 50)).show()`,
    on: OLD,
    reason: "ProgramFailed",
    message: /CANNOT_CONVERT_COLUMN_INTO_BOOL/,
    remedy: /kubectl logs/,
  },
  "udf-returns-a-python-object": {
    python: `
      from pathlib import PurePosixPath
      folder = F.udf(lambda name: PurePosixPath(name).parent, "string")
      names = spark.range(0, 3, 1, 1).select(F.concat(F.lit("/landing/day="), "id", F.lit("/a.csv")).alias("name"))
      names.select(folder("name")).show()`,
    executors: 1,
    on: OLD,
    reason: "ProgramFailed",
    message: /a UDF returned a pathlib\.PurePosixPath/,
    remedy: /plain Python/,
  },
  "secret-ends-in-a-newline": {
    // The thread stands in for a company's service.
    python: `
      import http.server, threading, urllib.request
      class Prices(http.server.BaseHTTPRequestHandler):
          def do_GET(self):
              self.send_response(204)
              self.end_headers()
      server = http.server.HTTPServer(("127.0.0.1", 0), Prices)
      threading.Thread(target=server.serve_forever, daemon=True).start()
      address = "http://127.0.0.1:%d/prices" % server.server_port
      request = urllib.request.Request(address, headers={"Authorization": "Bearer " + os.environ["WORD"]})
      spark.range(urllib.request.urlopen(request, timeout=5).status).count()`,
    async spec({ space }) {
      const changes = await withSecret(space);
      await space.patch("secrets", "login", { data: { word: btoa("correct-horse\n") } });
      return changes;
    },
    reason: "ProgramFailed",
    message: /ValueError \(at \S+main\.py, line 13\)/,
    remedy: /kubectl logs/,
  },
  "service-throttles-the-tasks": {
    // The thread stands in for a service that allows three calls.
    python: `
      import http.server, itertools, threading, urllib.request
      calls = itertools.count()
      class Geocoder(http.server.BaseHTTPRequestHandler):
          def do_GET(self):
              self.send_response(200 if next(calls) < 3 else 429)
              self.end_headers()
          def log_message(self, *parts):
              pass
      server = http.server.HTTPServer(("", 0), Geocoder)
      threading.Thread(target=server.serve_forever, daemon=True).start()
      address = "http://%s:%d/places/" % (os.environ["SPARK_DRIVER_BIND_ADDRESS"], server.server_port)
      token = os.environ["WORD"]
      def locate(place):
          return urllib.request.urlopen(address + "%d?key=%s" % (place, token), timeout=5).status
      spark.sparkContext.parallelize(range(20), 1).map(locate).collect()`,
    spec: ({ space }) => withSecret(space),
    executors: 1,
    reason: "ProgramFailed",
    message: /HTTP status 429/,
    remedy: /kubectl logs/,
  },
  "placeholder-date-in-parquet": {
    python: `
      valid_from = F.expr("IF(id = 2, DATE'0001-01-01', DATE'2024-03-01')")
      spark.range(0, 4, 1, 1).withColumn("valid_from", valid_from).write.parquet("/tmp/customers")`,
    on: OLD,
    reason: "ProgramFailed",
    message: /WRITE_ANCIENT_DATETIME/,
    remedy: /spark\.sql\.parquet\.datetimeRebaseModeInWrite/,
  },
  "function-of-a-newer-pyspark": {
    python: `
      from pyspark.sql.functions import col, parse_json
      events = spark.range(3).selectExpr("to_json(struct(id)) AS body")
      events.select(parse_json(col("body"))).show()`,
    on: OLD,
    reason: "VersionMismatch",
    message: /PySpark has no parse_json/,
    remedy: /spec\.image/,
  },
  "cleanup-trips-over-a-refused-write": {
    python: `
      import shutil
      orders = spark.range(3).withColumn("updated", F.current_date())
      payments = spark.range(3).withColumn("updated", F.current_date())
      try:
          orders.join(payments, "id").write.parquet("/tmp/staging")
          shutil.copytree("/tmp/staging", "/tmp/published")
      finally:
          shutil.rmtree("/tmp/staging")`,
    reason: "ProgramFailed",
    message: /code 1: \S+ \[COLUMN_ALREADY_EXISTS\]/,
    remedy: /kubectl logs/,
  },
};
