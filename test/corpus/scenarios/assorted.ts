// Failures of many kinds, in longer programs, many with a consequence that is louder than the cause.
import { POSTGRES_DRIVER } from "../../../dev/cluster/maven.ts";
import { merge } from "../../support/specs.ts";
import { EVERY_LAYOUT, OLD, withJars, withSecret } from "../parts.ts";

const WRONG_PASSWORD = {
  // The thread stands in for a PostgreSQL server whose password has been changed.
  python: `
      import socket, struct, threading
      listener = socket.create_server(("127.0.0.1", 0))
      def serve():
          while True:
              client, _ = listener.accept()
              with client, client.makefile("rb") as incoming:
                  packet = lambda: incoming.read(struct.unpack("!I", incoming.read(4))[0] - 4)
                  while len(packet()) == 4:
                      client.sendall(b"N")
                  client.sendall(b"R" + struct.pack("!II", 8, 3))
                  incoming.read(1)
                  packet()
                  fields = b'SFATAL\\0VFATAL\\0C28P01\\0Mpassword authentication failed for user "etl"\\0\\0'
                  client.sendall(b"E" + struct.pack("!I", len(fields) + 4) + fields)
      threading.Thread(target=serve, daemon=True).start()
      url = "jdbc:postgresql://127.0.0.1:%d/sales" % listener.getsockname()[1]
      login = {"user": "etl", "password": os.environ["WORD"], "driver": "org.postgresql.Driver"}
      spark.read.jdbc(url, "orders", properties=login).show()`,
  spec: async ({ space }) => merge(await withSecret(space), withJars(POSTGRES_DRIVER)),
};

export default {
  "static-initializer-on-executors": {
    java: `
      System.out.println("key of " + Masking.KEY.length + " bytes");
      sc.parallelize(List.of("ada", "grace"), 1).map(name -> Masking.apply(name)).collect();`,
    members: `static class Masking {
      static final byte[] KEY = System.getenv("WORD").getBytes();
      static int apply(String name) { return name.hashCode() ^ Arrays.hashCode(KEY); }
    }`,
    spec: ({ space }) => withSecret(space),
    executors: 1,
    on: OLD,
    reason: "ProgramFailed",
    message: /java\.lang\.NullPointerException \(at com\.example\.Main\$Masking\.<clinit>/,
    remedy:
      /^Only the driver has the variable WORD\. If the task needs that, set WORD in spec\.executor\.envSecretKeyRefs too\.$/,
  },
  "jar-never-reaches-executors": {
    java: `
      SparkConf settings = new SparkConf().setJars(new String[] {"target/orders-1.0.jar"});
      JavaSparkContext context = new JavaSparkContext(settings);
      context.parallelize(List.of(1, 2, 3), 1).map(amount -> amount * 100).collect();`,
    executors: 1,
    reason: "DependencyMissing",
    message: /executors.*jar.*SerializedLambda/,
    remedy: /setJars/,
  },
  "hive-metastore-down": {
    java: `
      SparkSession session = SparkSession.builder().enableHiveSupport().getOrCreate();
      session.sql("SELECT count(*) FROM sales.orders").show();`,
    spec: { hadoopConf: { "hive.metastore.uris": "thrift://localhost:9083" } },
    on: OLD,
    reason: "ServiceUnreachable",
    message: /Hive metastore/,
    remedy: /hive\.metastore\.uris/,
  },
  "untrusted-certificate": {
    java: `
      var address = new java.net.URL("https://localhost:" + startRates() + "/rates");
      var request = address.openConnection();
      request.setRequestProperty("Authorization", "Bearer " + System.getenv("WORD"));
      try (var body = request.getInputStream()) {
        System.out.println(body.readAllBytes().length);
      } catch (java.io.IOException error) {
        throw new java.io.UncheckedIOException("could not load the exchange rates", error);
      } finally {
        rates.stop(0);
      }`,
    // Stands in for a company's service, with a certificate that no public authority signed.
    members: `static com.sun.net.httpserver.HttpsServer rates;
    static int startRates() throws Exception {
      var file = java.nio.file.Files.createTempDirectory("rates").resolve("rates.p12").toFile();
      new ProcessBuilder(System.getProperty("java.home") + "/bin/keytool", "-genkeypair", "-keyalg", "EC",
        "-dname", "CN=localhost", "-storepass", "stand-in", "-keystore", file.getPath()).start().waitFor();
      char[] phrase = "stand-in".toCharArray();
      var keys = javax.net.ssl.KeyManagerFactory.getInstance("SunX509");
      keys.init(java.security.KeyStore.getInstance(file, phrase), phrase);
      var tls = javax.net.ssl.SSLContext.getInstance("TLS");
      tls.init(keys.getKeyManagers(), null, null);
      rates = com.sun.net.httpserver.HttpsServer.create(new java.net.InetSocketAddress("localhost", 0), 0);
      rates.setHttpsConfigurator(new com.sun.net.httpserver.HttpsConfigurator(tls));
      rates.start();
      return rates.getAddress().getPort();
    }`,
    spec: ({ space }) => withSecret(space),
    reason: "ServiceUnreachable",
    message: /does not trust a server's certificate/,
    remedy: /javax\.net\.ssl\.trustStore.*spec\.driver\.javaOptions/,
  },
  "one-thread-stops-the-others": {
    java: `
      spark.range(1).count();
      new Thread(() -> {
        try {
          Thread.sleep(4000);
          spark.range(2).toDF("id").union(spark.range(2).selectExpr("id", "id AS region")).count();
        } catch (Exception error) {
          org.slf4j.LoggerFactory.getLogger(Main.class).error("Loading customers failed, giving up", error);
          spark.stop();
        }
      }, "load-customers").start();
      spark.range(0, 1, 1, 1).javaRDD().foreach(row -> Thread.sleep(60_000));`,
    executors: 1,
    layouts: EVERY_LAYOUT,
    reason: "ProgramFailed",
    message: /NUM_COLUMNS_MISMATCH.*That led to a stopped SparkContext/,
    remedy: /kubectl logs/,
  },
  "streaming-count-without-watermark": {
    java: `
      spark.readStream().format("rate").load()
        .groupBy(functions.window(functions.col("timestamp"), "1 minute")).count()
        .writeStream().format("parquet").option("checkpointLocation", "/tmp/progress")
        .start("/tmp/per-minute").awaitTermination(30_000);`,
    reason: "ProgramFailed",
    message: /without watermark/,
    remedy: /kubectl logs/,
  },
  "null-in-a-scala-primitive": {
    scala: `
      import spark.implicits._
      val orders = Seq((1, "pen"), (2, "ink")).toDF("id", "item")
      val prices = Seq((1, 250L)).toDF("id", "cents")
      val joined = orders.join(prices, Seq("id"), "left").as[(Int, String, Long)]
      println(joined.map(_._3 * 2).collect().sum)`,
    on: OLD,
    reason: "ProgramFailed",
    message: /Null value appeared in non-nullable field/,
    remedy: /kubectl logs/,
  },
  "parquet-files-disagree": {
    python: `
      spark.range(3).selectExpr("id", "CAST(id AS INT) AS amount").write.parquet("/tmp/orders/day=1")
      spark.range(3).selectExpr("id", "CAST(id AS DOUBLE) AS amount").write.parquet("/tmp/orders/day=2")
      spark.read.parquet("/tmp/orders").agg(F.sum("amount")).show()`,
    on: OLD,
    reason: "ProgramFailed",
    message: /column: \[amount\], physicalType: DOUBLE/,
    remedy: /one type/,
  },
  "overwrites-its-own-input": {
    python: `
      spark.range(100).write.parquet("/tmp/customers")
      customers = spark.read.parquet("/tmp/customers")
      customers.withColumn("active", F.lit(True)).write.mode("overwrite").parquet("/tmp/customers")`,
    reason: "ProgramFailed",
    message: /customers.* does not exist/,
    remedy: /overwrite/,
  },
  // PySpark 4.3 prints no cause.
  "database-refuses-the-password": {
    ...WRONG_PASSWORD,
    reason: "ProgramFailed",
    message: /FAILED_JDBC\.CONNECTION/,
    remedy: /login/,
  },
  "database-says-that-it-refuses": {
    ...WRONG_PASSWORD,
    on: OLD,
    reason: "StorageDenied",
    message: /refused the user or the password/,
    remedy: /Secret/,
  },
  "star-import-hides-a-builtin": {
    python: `
      from pyspark.sql.functions import *
      rows = spark.range(5000).count()
      files = max(1, rows // 1000)
      spark.range(rows).repartition(files).write.parquet("/tmp/out")`,
    reason: "ProgramFailed",
    message: /TypeError: max\(\) takes 1.*line 6/,
    remedy: /kubectl logs/,
  },
  "row-does-not-fit-the-schema": {
    python: `
      import json
      lines = spark.sparkContext.parallelize(['["pen", 2.5]', '["ink", 4]'], 1)
      prices = spark.createDataFrame(lines.map(json.loads), "item string, price double")
      prices.groupBy("item").avg("price").show()`,
    executors: 1,
    on: OLD,
    reason: "ProgramFailed",
    message: /CANNOT_ACCEPT_OBJECT_IN_TYPE/,
    remedy: /kubectl logs/,
  },
  "alert-fails-after-the-query": {
    python: `
      import urllib.request
      try:
          orders = spark.range(3).withColumn("name", F.lit("pen"))
          customers = spark.range(3).withColumn("name", F.lit("Ada"))
          orders.join(customers, "id").select("name").show()
      except Exception as error:
          urllib.request.urlopen("http://127.0.0.1:9/alerts", data=str(error).encode(), timeout=5)
          raise`,
    layouts: ["json"],
    reason: "ProgramFailed",
    message: /code 1: \S+AnalysisException: \[AMBIGUOUS_REFERENCE\]/,
    remedy: /kubectl logs/,
  },
  "output-stays-on-the-executors": {
    python: `
      spark.range(0, 100, 1, 2).write.mode("overwrite").parquet("/tmp/staging")
      print("staged")
      spark.read.parquet("/tmp/staging").show()`,
    executors: 1,
    reason: "ProgramFailed",
    message: /UNABLE_TO_INFER_SCHEMA/,
    remedy: /executors.*own pods/,
  },
  "truncated-gzip": {
    python: `
      import gzip
      os.mkdir("/tmp/events")
      whole = gzip.compress("".join("%d,click\\n" % number for number in range(20000)).encode())
      for name, data in [("00.csv.gz", whole), ("01.csv.gz", whole[: len(whole) // 2])]:
          with open("/tmp/events/" + name, "wb") as file:
              file.write(data)
      spark.read.csv("/tmp/events", "id int, kind string").groupBy("kind").count().show()`,
    on: OLD,
    reason: "ProgramFailed",
    message: /compressed file is cut short/,
    remedy: /ignoreCorruptFiles/,
  },
  "task-wants-more-cores": {
    python: `
      session = SparkSession.builder.config("spark.task.cpus", "4").getOrCreate()
      session.range(10).count()`,
    spec: { executor: { cores: 1 } },
    executors: 1,
    reason: "SettingRefused",
    message: /cpus per task = 4/,
    remedy: /spec\.executor\.cores to 4/,
  },
};
