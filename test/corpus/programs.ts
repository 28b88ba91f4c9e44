// Turns a scenario's few lines into a program, and that into the fields of a spec.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { JAVA_HOME } from "../../dev/cluster/layers.ts";
import { sparkHome } from "../../dev/cluster/spark-layers.ts";
import { run } from "../../dev/processes.ts";
import { QUICK_JVM } from "../support/specs.ts";

const PYTHON_HEAD = `import os, sys
from pyspark.sql import SparkSession, functions as F
`;
const JAVA_IMPORTS = ["java.util", "org.apache.spark", "org.apache.spark.api.java", "org.apache.spark.sql"];

function dedent(text) {
  const indent = /^ *(?=\S)/m.exec(text)?.[0] ?? "";
  return `${text.replace(new RegExp(`^${indent}`, "gm"), "").trim()}\n`;
}

/** A session is started only for a program that uses one and does not start its own. */
const needsSession = (code) => /\bspark\./.test(code.replaceAll(/"[^"]*"/g, "")) && !code.includes("getOrCreate");

function javaSource({ java: code, members = "", inherits = "" }) {
  const session = needsSession(code) ? "SparkSession spark = SparkSession.builder().getOrCreate();" : "";
  const context = /\bsc\./.test(code) ? "JavaSparkContext sc = new JavaSparkContext(new SparkConf());" : "";
  return `package com.example; ${JAVA_IMPORTS.map((name) => `import ${name}.*;`).join(" ")}
public abstract class Main ${inherits} { public static void main(String[] args) throws Exception { ${session} ${context}
${dedent(code)}} ${members} }`;
}

function scalaSource(code) {
  return `package com.example
object Main { def main(args: Array[String]): Unit = {
val spark = org.apache.spark.sql.SparkSession.builder().getOrCreate()
${dedent(code)}} }`;
}

async function compile(scenario, version, directory) {
  const { java, scala, builtFor, classFileVersion } = scenario;
  const [classes, jars] = [join(directory, "classes"), `${sparkHome(builtFor ?? version)}/jars/*`];
  const [source, quick] = [join(directory, java ? "Main.java" : "Main.scala"), QUICK_JVM.split(" ")];
  mkdirSync(classes);
  writeFileSync(source, java ? javaSource(scenario) : scalaSource(scala));
  const compiler = java
    ? [join(JAVA_HOME, "bin/javac"), ...quick.map((flag) => `-J${flag}`), "--release=11", "-proc:none", "-cp", jars]
    : [join(JAVA_HOME, "bin/java"), ...quick, "-cp", jars, "scala.tools.nsc.Main", "-usejavacp"];
  await run([...compiler, "-d", classes, source] as any);
  if (classFileVersion) {
    // All that a newer javac would do differently to so small a program.
    const main = join(classes, "com/example/Main.class");
    const bytes = readFileSync(main);
    bytes.writeUInt16BE(classFileVersion, 6);
    writeFileSync(main, bytes);
  }
  return classes;
}

/** `directory` is served at `url`. */
export async function buildProgram(scenario, version, directory, url) {
  mkdirSync(directory, { recursive: true });
  if (scenario.python) {
    const session = needsSession(scenario.python) ? "spark = SparkSession.builder.getOrCreate()\n" : "\n";
    writeFileSync(join(directory, "main.py"), PYTHON_HEAD + session + dedent(scenario.python));
    return { type: "Python", mainApplicationFile: `${url}/main.py` };
  }
  if (!scenario.java && !scenario.scala) return {};
  const classes = await compile(scenario, version, directory);
  const packed = scenario.packed ?? ".";
  await run([join(JAVA_HOME, "bin/jar"), "--create", "--file", join(directory, "main.jar"), "-C", classes, packed]);
  return {
    type: scenario.java ? "Java" : "Scala",
    mainApplicationFile: `${url}/main.jar`,
    mainClass: "com.example.Main",
  };
}
