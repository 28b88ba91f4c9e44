import { readdirSync } from "node:fs";
import { sparkHome } from "../../dev/cluster/spark-layers.ts";
import { CONNECT_CLIENT } from "../../dev/cluster/tools.ts";
import { run } from "../../dev/processes.ts";

const PROGRAM = `import sys
from pyspark.sql import SparkSession
print(SparkSession.builder.remote(sys.argv[1]).getOrCreate().sql("SELECT sum(id) FROM range(101)").first()[0])`;

/** Has a real PySpark client add up 0 to 100. */
export async function sumThroughConnect(host) {
  const python = `${sparkHome("4.3.0")}/python`;
  const PYTHONPATH = [
    CONNECT_CLIENT.directory,
    python,
    ...readdirSync(`${python}/lib`).map((name) => `${python}/lib/${name}`),
  ].join(":");
  return Number(
    await run(["python3", "-c", PROGRAM, `sc://${host}:15002`], {
      env: { PATH: process.env.PATH, HOME: process.env.HOME, PYTHONPATH },
    }),
  );
}
