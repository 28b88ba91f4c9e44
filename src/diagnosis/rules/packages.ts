// Where well-known classes come from. A coordinate may have the placeholders of the image's versions.
import { type Placeholders, fill } from "./placeholders.ts";

const ICEBERG = "org.apache.iceberg:iceberg-spark-runtime-{sparkMinor}_{scala}:VERSION";
const DELTA = "io.delta:delta-spark_{sparkMinor}_{scala}:VERSION";
// Its name has had Spark's version in it only since Spark 4.
const DELTA_ON_SPARK_3 = "io.delta:delta-spark_{scala}:VERSION";
const KAFKA = "org.apache.spark:spark-sql-kafka-0-10_{scala}:{spark}";
const GCS = "com.google.cloud.bigdataoss:gcs-connector:VERSION";

/** By the start of a class's name, the name of a data source, or a URL's scheme with its colon. */
const PACKAGES: [RegExp, string][] = [
  [/^org\.apache\.hadoop\.fs\.s3a\./, "org.apache.hadoop:hadoop-aws:{hadoop}"],
  [/^software\.amazon\.awssdk\./, "software.amazon.awssdk:bundle:VERSION"],
  [/^com\.amazonaws\.(?!glue\.)/, "com.amazonaws:aws-java-sdk-bundle:VERSION"],
  [/^org\.apache\.hadoop\.fs\.azure(bfs)?\./, "org.apache.hadoop:hadoop-azure:{hadoop}"],
  [/^org\.apache\.hadoop\.fs\.gs\./, "org.apache.hadoop:hadoop-gcp:{hadoop}"],
  [/^(com\.google\.cloud\.hadoop\.|gs:$)/, GCS],
  [/^org\.apache\.spark\.internal\.io\.cloud\./, "org.apache.spark:spark-hadoop-cloud_{scala}:{spark}"],
  [/^(kafka$|org\.apache\.kafka\.|org\.apache\.spark\.(sql\.)?kafka010\.)/, KAFKA],
  [/^org\.apache\.spark\.streaming\.kafka010\./, "org.apache.spark:spark-streaming-kafka-0-10_{scala}:{spark}"],
  [/^org\.apache\.spark\.sql\.protobuf\./, "org.apache.spark:spark-protobuf_{scala}:{spark}"],
  [/^(avro$|org\.apache\.spark\.sql\.avro\.)/, "org.apache.spark:spark-avro_{scala}:{spark}"],
  [/^(delta$|io\.delta\.|org\.apache\.spark\.sql\.delta\.)/, DELTA],
  [/^(iceberg$|org\.apache\.iceberg\.)/, ICEBERG],
  [
    /^(hudi$|org\.apache\.hudi\.|org\.apache\.spark\.sql\.hudi\.)/,
    "org.apache.hudi:hudi-spark{sparkMinor}-bundle_{scala}:VERSION",
  ],
  [/^(com\.databricks\.spark\.)?xml$/, "com.databricks:spark-xml_{scala}:VERSION"],
  [/^mongo(db)?$/, "org.mongodb.spark:mongo-spark-connector_{scala}:VERSION"],
  [/^org\.postgresql\./, "org.postgresql:postgresql:VERSION"],
  [/^com\.mysql\./, "com.mysql:mysql-connector-j:VERSION"],
  [/^org\.mariadb\./, "org.mariadb.jdbc:mariadb-java-client:VERSION"],
  [/^com\.microsoft\.sqlserver\./, "com.microsoft.sqlserver:mssql-jdbc:VERSION"],
  [/^oracle\.jdbc\./, "com.oracle.database.jdbc:ojdbc11:VERSION"],
];

export function packageOf(name: string | undefined, placeholders: Placeholders): string | undefined {
  const coordinate = PACKAGES.find(([pattern]) => pattern.test(name ?? ""))?.[1];
  if (coordinate === DELTA && placeholders.sparkMinor?.startsWith("3.")) return fill(DELTA_ON_SPARK_3, placeholders);
  return coordinate && fill(coordinate, placeholders);
}
