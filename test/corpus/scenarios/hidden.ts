// What seems to be missing, and is only hidden by a mount, a variable or a file of the job's own.
import { merge } from "../../support/specs.ts";
import { mounted, OLD, withFiles, withVariable } from "../parts.ts";

const EMPTY = { emptyDir: {} };
const START = "from pyspark.sql import SparkSession\nSparkSession.builder.getOrCreate()\n";

function beside(files, main = "main.py") {
  return async ({ space }) =>
    merge(await withFiles(space, "/code", files), { type: "Python", mainApplicationFile: `local:///code/${main}` });
}

export default {
  "volume-over-the-jars": {
    python: "print()",
    spec: mounted("/opt/spark/jars", EMPTY),
    reason: "DependencyMissing",
    message: /Spark's own jars are not there on the driver/,
    remedy: /^The volume at \/opt\/spark\/jars hides .*spec\.driver\.volumeMounts.*spec\.deps\.jars/,
  },
  "volume-over-the-jars-of-executors": {
    python: `spark.range(1).count()`,
    spec: mounted("/opt/spark/jars", EMPTY, "executor"),
    executors: 1,
    goesOn: true,
    reason: "ExecutorsFailing",
    message: /Spark's own jars are not there on the executors/,
    remedy: /^The volume at \/opt\/spark\/jars hides .*spec\.executor\.volumeMounts/,
  },
  "volume-over-pyspark": {
    python: "print()",
    spec: mounted("/opt/spark/python", EMPTY),
    reason: "DependencyMissing",
    message: /pyspark/,
    remedy: /^The volume at \/opt\/spark\/python hides /,
  },
  "volume-over-the-main-file": {
    spec: merge(mounted("/opt/spark/examples", EMPTY), {
      type: "Python",
      mainApplicationFile: "local:///opt/spark/examples/src/main/python/pi.py",
    }),
    reason: "FileNotFound",
    message: /pi\.py/,
    remedy: /^The volume at \/opt\/spark\/examples hides /,
  },
  "path-without-the-programs": {
    python: "print()",
    spec: withVariable("PATH", "/app/bin:$PATH"),
    reason: "ProgramFailed",
    message: /not found/,
    remedy: /^PATH in spec\.driver\.env replaces the image's/,
  },
  "java-home-elsewhere": {
    python: "print()",
    spec: withVariable("JAVA_HOME", "/usr/lib/jvm/zulu"),
    reason: "ProgramFailed",
    message: /zulu\/bin\/java: No such file/,
    remedy: /^JAVA_HOME in spec\.driver\.env replaces the image's/,
  },
  "python-home-elsewhere": {
    python: "print()",
    spec: withVariable("PYTHONHOME", "/opt/conda"),
    reason: "DependencyMissing",
    message: /encodings/,
    remedy: /^PYTHONHOME in spec\.driver\.env replaces the image's/,
  },
  "interpreter-of-another-machine": {
    python: "print()",
    spec: withVariable("PYSPARK_PYTHON", "/home/ada/venv/bin/python"),
    reason: "InterpreterMissing",
    message: /\/home\/ada\/venv\/bin\/python/,
    remedy: /^PYSPARK_PYTHON in spec\.driver\.env names a Python that is not there/,
  },
  "program-named-pyspark": {
    spec: beside({ "pyspark.py": START }, "pyspark.py"),
    reason: "ProgramFailed",
    message: /a single module named pyspark, and no package/,
    remedy: /^If you have a file pyspark\.py, it hides the package: rename the file/,
    withheld: /a single module named pyspark/,
  },
  "program-named-as-a-standard-module": {
    spec: beside({ "logging.py": START }, "logging.py"),
    reason: "ProgramFailed",
    message: /hides the module logging/,
    remedy: /^Rename your logging\.py/,
  },
  "program-named-as-a-library": {
    spec: beside({ "requests.py": "import requests\nrequests.get\n" }, "requests.py"),
    reason: "ProgramFailed",
    message: /hides the module requests/,
    remedy: /^Rename your requests\.py/,
  },
  "file-named-as-a-standard-module": {
    spec: beside({ "main.py": START, "random.py": "SEED = 1\n" }),
    reason: "ProgramFailed",
    message: /hides the module random/,
    remedy: /^Rename your random\.py/,
  },
  "file-named-as-a-standard-module-of-spark-3": {
    spec: beside({ "main.py": START, "logging.py": "LEVEL = 1\n" }),
    on: OLD,
    reason: "ProgramFailed",
    message: /hides the module logging/,
    remedy: /^Rename your logging\.py/,
  },
};
