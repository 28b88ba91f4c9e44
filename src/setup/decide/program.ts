// The program as it travels in the cluster: in ConfigMaps, from which an init container unpacks it.
import type { Container, Named, PodSpec } from "./model.ts";
import { PROGRAM_LABEL } from "./names.ts";

export interface Program {
  /** The SHA-256 of `packed`. The pod's spec has it, so the right to edit ConfigMaps is not enough to change what runs. */
  digest: string;
  /** Brotli of a JSON map from each file's path to its text. */
  packed: Uint8Array;
}

// Small enough for the annotation of a plain `kubectl apply`, should someone apply a dry run.
const PART_BYTES = 180_000;
const PARTS_DIR = "/opt/parts";
const PROGRAM_DIR = "/opt/firesteel";
// The stock image's own user is root. This is the Dockerfile's.
const USER = 65532;

const UNPACK = `const fs = require("fs"), path = require("path"), [from, to, digest] = process.argv.slice(1);
const parts = fs.readdirSync(from).filter((name) => !name.startsWith(".")).sort();
const packed = Buffer.concat(parts.map((name) => fs.readFileSync(path.join(from, name))));
if (require("crypto").createHash("sha256").update(packed).digest("hex") !== digest) {
  console.error("The program's ConfigMaps have been changed since the install; run firesteel install to put them back");
  process.exit(1);
}
for (const [name, text] of Object.entries(JSON.parse(require("zlib").brotliDecompressSync(packed)))) {
  fs.mkdirSync(path.dirname(path.join(to, name)), { recursive: true });
  fs.writeFileSync(path.join(to, name), text);
}`;

/** In the names of its parts, so that those of running pods are never replaced. */
export function shortDigest(digest: string): string {
  return digest.slice(0, 10);
}

const keyOf = (at: number): string => String(at).padStart(3, "0");

export function programParts({ digest: whole, packed }: Program, namespace: string): Named[] {
  const digest = shortDigest(whole);
  return Array.from({ length: Math.ceil(packed.length / PART_BYTES) }, (_, at) => {
    const bytes = packed.subarray(at * PART_BYTES, (at + 1) * PART_BYTES);
    return {
      apiVersion: "v1",
      kind: "ConfigMap",
      metadata: { name: `firesteel-program-${digest}-${at}`, namespace, labels: { [PROGRAM_LABEL]: digest } },
      binaryData: { [keyOf(at)]: Buffer.from(bytes).toString("base64") },
    };
  });
}

export function carryingProgram(pod: PodSpec, program: Program, isOpenShift: boolean): PodSpec {
  // By key, as another install would put each part back, but leave a key that someone has added.
  const sources = programParts(program, "").map(({ metadata: { name } }, at) => ({
    configMap: { name, items: [{ key: keyOf(at), path: keyOf(at) }] },
  }));
  const mount = { name: "program", mountPath: PROGRAM_DIR };
  const unpacker = ({ image, resources, securityContext }: Container): Container => ({
    name: "unpack",
    image,
    command: ["node", "--eval", UNPACK, PARTS_DIR, PROGRAM_DIR, program.digest],
    resources,
    securityContext,
    volumeMounts: [mount, { name: "parts", mountPath: PARTS_DIR }],
  });
  return {
    ...pod,
    securityContext: { ...pod.securityContext, ...(!isOpenShift && { runAsUser: USER, runAsGroup: USER }) },
    initContainers: pod.containers.map((main) => ({
      ...unpacker(main),
      terminationMessagePolicy: "FallbackToLogsOnError",
    })),
    containers: pod.containers.map((main) => ({
      ...main,
      command: ["node", `${PROGRAM_DIR}/dist/firesteel.js`],
      volumeMounts: [...(main.volumeMounts ?? []), { ...mount, readOnly: true }],
    })),
    volumes: [...(pod.volumes ?? []), { name: "program", emptyDir: {} }, { name: "parts", projected: { sources } }],
  };
}
