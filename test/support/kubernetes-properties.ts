// The names under spark.kubernetes. that real Spark has. Its classes hold them as constants, also the undeclared ones.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { sparkHome } from "../../dev/cluster/spark-layers.ts";
import { withJar } from "../../src/cli/authoring/read-jar.ts";

const PREFIX = "spark.kubernetes.";

/** A text constant of a class file is the byte 1, a length of two bytes, and the text. */
function constantsIn(bytes) {
  const found: string[] = [];
  for (let at = bytes.indexOf(PREFIX); at >= 0; at = bytes.indexOf(PREFIX, at + 1))
    if (bytes[at - 3] === 1) found.push(bytes.toString("latin1", at + PREFIX.length, at + bytes.readUInt16BE(at - 2)));
  return found.filter((name) => /^[\w.-]+$/.test(name));
}

async function namesOf(version) {
  const [directory, found] = [join(sparkHome(version), "jars"), new Set<string>()];
  for (const file of readdirSync(directory).filter((name) => /^spark-(core|kubernetes|launcher)_/.test(name))) {
    await withJar(join(directory, file), async (jar) => {
      for (const name of jar.names.filter((each) => each.endsWith(".class")))
        for (const constant of constantsIn(await jar.read(name))) found.add(constant);
    });
  }
  return found;
}

/** One that ends in a dot is a prefix. */
export async function kubernetesProperties() {
  const [oldest, newest] = [await namesOf("3.5.10"), await namesOf("4.3.0")];
  return { ofSpark3: [...oldest].sort(), addedInSpark4: [...newest].filter((name) => !oldest.has(name)).sort() };
}
