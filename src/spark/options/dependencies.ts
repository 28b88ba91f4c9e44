// The operator never opens these addresses. It only makes sure that the driver can read them as URIs.
import { quote, Refusal } from "../../input/problem.ts";
import type { Conf } from "../conf/conf.ts";

export const URI_LISTS = ["spark.jars", "spark.files", "spark.submit.pyFiles", "spark.archives"];

/**
 * Ivy's own default is in the home directory. The published image's user has none, and any other user gets a relative
 * one, with which spark-submit dies even if there is no package to resolve.
 */
export const IVY_DIR = "/tmp/.ivy2";

const COORDINATES = [
  { key: "spark.jars.packages", form: "group:artifact:version" },
  { key: "spark.jars.excludes", form: "group:artifact" },
];

const SCHEME = /^[a-z][a-z\d+.-]+:/i;

/** A path without a scheme is one in the driver's container: there is no submitter whose disk it could mean. */
export function toUri(location: string, path: string): string {
  // Java's URI class refuses these, and Spark then takes the whole URL for a file name.
  const escaped = location.replace(/[ "<>\\^`{|}]|%(?![\da-f]{2})/gi, encodeURIComponent);
  if (/^local:\/\/[^/]/.test(location)) {
    throw new Refusal(path, `${quote("", location)} names a host; a file in the image needs three slashes, local:///`);
  }
  // Braces make a glob on Hadoop's file systems.
  if (SCHEME.test(location))
    return escaped.replace(/%7B|%7D/g, (brace) => (location.includes(brace) ? brace : decodeURI(brace)));
  if (location.startsWith("/")) return `file://${escaped}`;
  const rule = "must be a URL, or an absolute path in the image such as local:///opt/app/main.py";
  throw new Refusal(path, `${quote("", location)} ${rule}`);
}

export function resolveDependencies(conf: Conf): void {
  for (const key of URI_LISTS) conf.rewriteList(key, toUri);
  for (const { key, form } of COORDINATES.filter((candidate) => conf.has(candidate.key))) {
    const coordinates = conf.list(key);
    const isWhole = (parts: string[]): boolean => parts.length === form.split(":").length && !parts.includes("");
    const bad = coordinates.find((coordinate) => !isWhole(coordinate.split(/[:/]/)));
    if (bad !== undefined) throw new Refusal(conf.originOf(key), `${quote(key, bad)} must have the form ${form}`);
    conf.rewrite(key, coordinates.join(","));
  }
  conf.setDefault("spark.jars.ivy", IVY_DIR);
}
