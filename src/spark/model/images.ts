// What is known of the Spark project's own images and distributions.

// Also through a mirror.
const STOCK_IMAGE = /^((docker\.io\/)?spark|(.+\/)?(library|apache)\/spark)([:@]|$)/;

export const STOCK_WORK_DIR = "/opt/spark/work-dir";

/** By the Spark whose distribution has it. */
export const HADOOP_VERSIONS: Record<string, string> = {
  "3.5": "3.3.4",
  "4.0": "3.4.1",
  "4.1": "3.4.2",
  "4.2": "3.5.0",
  "4.3": "3.5.0",
};

export function isStockImage(image: string | undefined): boolean {
  return STOCK_IMAGE.test(image ?? "");
}
