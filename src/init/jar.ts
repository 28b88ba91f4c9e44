// What a jar says of how it is run: its main class, and the Scala and Java that it was built for.
import { quote, Refusal } from "../input/problem.ts";

export interface Jar {
  names: string[];
  /** Undefined if there is no such entry. */
  read(name: string): Promise<Buffer | undefined>;
}

export interface JarFacts {
  mainClass: string;
  hasMainClass: boolean;
  isScala: boolean;
  /** Such as 2.12, where that is evident. */
  scala?: string;
  java?: number;
}

const CLASS_NAME = /^[\p{L}_$][\p{L}\p{N}_$]*(\.[\p{L}_$][\p{L}\p{N}_$]*)*$/u;
const MAX_CLASSES_SEARCHED = 200;
const MAX_CLASSES_NAMED = 5;
const MAIN_SIGNATURE = "([Ljava/lang/String;)V";

/** Classes of Scala's library that only that version has, and that compiled code often names. */
const SCALA_MARKS: [string, RegExp][] = [
  ["2.13", /scala\/collection\/(immutable\/ArraySeq|IterableOnce)\b|scala\/runtime\/ModuleSerializationProxy/],
  ["2.12", /scala\/(Serializable|collection\/(mutable\/WrappedArray|generic\/CanBuildFrom|TraversableOnce))\b/],
];

/** Of the first section. A line that starts with a space goes on from the last, even within a character. */
function mainClassIn(manifest: Buffer | undefined): string | undefined {
  const lines = (manifest?.toString("latin1") ?? "").replace(/\r\n?/g, "\n").replaceAll("\n ", "");
  const [section = ""] = Buffer.from(lines, "latin1").toString().split("\n\n");
  return /^Main-Class: *(\S.*?) *$/im.exec(section)?.[1]?.replaceAll("/", ".");
}

async function refuseWithoutClass(path: string, jar: Jar): Promise<never> {
  const classes = jar.names.filter((name) => /^[^$]+\.class$/.test(name));
  const programs: string[] = [];
  // Those of a jar with its libraries inside would be mostly theirs.
  for (const name of classes.length > MAX_CLASSES_SEARCHED ? [] : classes) {
    const code = await jar.read(name);
    if (code?.includes("\0\x04main") && code.includes(MAIN_SIGNATURE))
      programs.push(name.replace(/\.class$/, "").replaceAll("/", "."));
  }
  const hint = programs.length > 0 ? `, such as ${programs.slice(0, MAX_CLASSES_NAMED).join(" or ")}` : "";
  throw new Refusal(path, `names no Main-Class in its manifest; give one with --class${hint}`);
}

/** The strongest evidence first: the library inside it, its name or sbt's folder, and then its code. */
async function findScala(path: string, jar: Jar, code: string): Promise<string | undefined> {
  const library = (await jar.read("library.properties"))?.toString() ?? "";
  const fromLibrary = jar.names.includes("scala/Predef.class") ? /^version\.number=(2\.\d+)/m.exec(library) : null;
  const fromPath = /_(2\.1[0-3])(?![\d])[^/\\]*$/.exec(path) ?? /scala-(2\.1[0-3])[/\\][^/\\]+$/.exec(path);
  return fromLibrary?.[1] ?? fromPath?.[1] ?? SCALA_MARKS.find(([, mark]) => mark.test(code))?.[0];
}

export async function studyJar(path: string, jar: Jar, givenClass: string | undefined): Promise<JarFacts> {
  const manifest = jar.names.find((name) => name.toUpperCase() === "META-INF/MANIFEST.MF") ?? "";
  const mainClass = givenClass ?? mainClassIn(await jar.read(manifest)) ?? (await refuseWithoutClass(path, jar));
  if (!CLASS_NAME.test(mainClass))
    throw new Refusal(
      givenClass === undefined ? `the Main-Class of ${path}` : "--class",
      `${quote("", mainClass)} is not a class's name, such as com.example.Main`,
    );

  const stem = mainClass.replaceAll(".", "/");
  // A Scala object's code is in a class of the same name with a $.
  const [main, object] = [await jar.read(`${stem}.class`), await jar.read(`${stem}$.class`)];
  const code = [main, object].map((bytes) => bytes?.toString("latin1")).join("");
  const scala = await findScala(path, jar, code);
  const java = main && main.length >= 8 ? main.readUInt16BE(6) - 44 : undefined;
  return {
    mainClass,
    hasMainClass: main !== undefined,
    isScala: scala !== undefined || object !== undefined,
    scala,
    java,
  };
}
