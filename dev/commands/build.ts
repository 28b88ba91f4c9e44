import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { build, type Plugin } from "esbuild";
import { BUNDLE_OPTIONS } from "../bundle.ts";
import { FAST_START_DIR, PROGRAM, PROJECT_DIR } from "../paths.ts";

/** Its generated API, its connections and its OIDC. We have our own, and with these it would take 30 MB more. */
const UNUSED_BY_US = /^(\.\/gen\/index\.js|node-fetch|hpagent|socks-proxy-agent|openid-client)$/;

/** Gives @kubernetes/client-node an empty module for each of those. */
const LEAN_CLIENT: Plugin = {
  name: "lean-client",
  setup(bundler) {
    bundler.onResolve({ filter: UNUSED_BY_US }, ({ path, resolveDir }) =>
      /@kubernetes.client-node/.test(resolveDir) ? { path, namespace: "unused" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "module.exports = {};" }));
  },
};

function licencesOf(bundledFiles: string[]): string {
  const packages = new Set(bundledFiles.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const sections = [...packages].sort().map((path) => {
    const read = (file: string): string => readFileSync(join(PROJECT_DIR, path, file), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const texts = readdirSync(join(PROJECT_DIR, path)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`# ${name} ${version} (${license})`, ...texts.map(read)].join("\n\n");
  });
  return sections.join("\n\n");
}

function filesUnder(directory: string): string[] {
  const entries = existsSync(directory) ? readdirSync(directory, { recursive: true, withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

/** Leaves alone what has not changed, since another run may be using it. */
function synchronize(directory: string, files: Map<string, Uint8Array>): void {
  for (const [path, contents] of files) {
    if (existsSync(path) && readFileSync(path).equals(contents)) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
  }
  for (const path of filesUnder(directory)) if (!files.has(path)) rmSync(path, { force: true });
}

/** With its libraries inside, so that installing it brings nothing else, and in parts, so that a command loads only its own. */
export default async function buildProgram(): Promise<number> {
  const outdir = dirname(PROGRAM);
  const program = await build({
    ...BUNDLE_OPTIONS,
    absWorkingDir: PROJECT_DIR,
    entryPoints: { firesteel: "src/main.ts" },
    outdir,
    splitting: true,
    plugins: [LEAN_CLIENT],
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: "none",
    metafile: true,
    write: false,
  });
  const page = await build({
    absWorkingDir: join(PROJECT_DIR, "src/dashboard/page"),
    entryPoints: ["main.ts", "style.css", "index.html"],
    outdir: join(outdir, "page"),
    bundle: true,
    format: "esm",
    loader: { ".html": "copy" },
    write: false,
  });
  const files = new Map([...program.outputFiles, ...page.outputFiles].map(({ path, contents }) => [path, contents]));
  for (const path of filesUnder(FAST_START_DIR))
    files.set(join(outdir, "fast-start", basename(path)), readFileSync(path));
  files.set(join(outdir, "THIRD-PARTY-LICENSES.txt"), Buffer.from(licencesOf(Object.keys(program.metafile.inputs))));
  synchronize(outdir, files);
  chmodSync(PROGRAM, 0o755);
  return 0;
}
