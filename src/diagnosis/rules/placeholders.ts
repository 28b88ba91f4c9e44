// What a message or a remedy may ask for, as {name}. These are the words for a value that is not known.

export const UNKNOWN = {
  pod: "POD",
  container: "CONTAINER",
  /** Where the exception was thrown: "driver" or "executor". */
  role: "ROLE",
  /** The same, in a sentence. */
  where: "the pod",
  /** The field that gave that role its image. */
  image: "spec.image",
  /** The driver's other containers. Empty if it has none. */
  sidecars: "",
  spark: "SPARK_VERSION",
  sparkMinor: "SPARK_MINOR_VERSION",
  scala: "SCALA_VERSION",
  hadoop: "HADOOP_VERSION",
  // Each is a field with, where it is known, its value and the one to try. A task's is that of `role`.
  driverHeap: "spec.driver.memory",
  executorHeap: "spec.executor.memory",
  driverOverhead: "spec.driver.memoryOverhead",
  executorOverhead: "spec.executor.memoryOverhead",
  taskOverhead: "spec.executor.memoryOverhead",
};

/** A rule adds the named groups of its patterns. */
export type Placeholders = Partial<typeof UNKNOWN> & Record<string, string | undefined>;

export function fill(text: string, placeholders: Placeholders): string {
  const unknown: Placeholders = UNKNOWN;
  return text.replace(/\{(\w+)\}/g, (_, name: string) => placeholders[name] ?? unknown[name] ?? name.toUpperCase());
}
