import { readdirSync } from "node:fs";
import { EXAMPLE_CLIENT, IMAGE_PYTHON } from "../../dev/cluster/connect-client.ts";
import { sparkHome } from "../../dev/cluster/spark-layers.ts";
import { CONNECT_CLIENT } from "../../dev/cluster/tools.ts";
import { run } from "../../dev/processes.ts";

const PROGRAM = `from pyspark.sql import SparkSession
print(SparkSession.builder.getOrCreate().sql("SELECT sum(id) FROM range(101)").first()[0])`;

function runClient(python, directories, words, host) {
  const { PATH, HOME } = process.env;
  const env = { PATH, HOME, PYTHONPATH: directories.join(":"), SPARK_REMOTE: `sc://${host}:15002` };
  return run([python, "-B", ...words], { env });
}

/** The client of Spark 4.3, on the host's Python. */
export function runNewestClient(words, host) {
  const python = `${sparkHome("4.3.0")}/python`;
  const libraries = readdirSync(`${python}/lib`).map((name) => `${python}/lib/${name}`);
  return runClient("python3", [CONNECT_CLIENT.directory, python, ...libraries], words, host);
}

/** The client that the manual installs, on the images' Python. */
export function runExampleClient(words, host) {
  return runClient(IMAGE_PYTHON, [EXAMPLE_CLIENT.directory], words, host);
}

/** Has a real PySpark client add up 0 to 100. */
export async function sumThroughConnect(host) {
  return Number(await runNewestClient(["-c", PROGRAM], host));
}
