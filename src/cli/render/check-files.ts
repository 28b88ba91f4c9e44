// `render --check`: the problems of every application in files and folders, each at its line.
import { resolve, sep } from "node:path";
import { KIND } from "../../api/names.ts";
import type { PlacedManifest } from "../../input/manifests.ts";
import type { Explained } from "../../input/pasted-values.ts";
import {
  asError,
  asWarning,
  describeProblem,
  errorsOf,
  type Finding,
  firstProblems,
  warningsIn,
} from "../../input/problem.ts";
import { placeOf } from "../../input/yaml-values.ts";
import type { PropertiesFile } from "../../spark/conf/properties-files.ts";
import { DEFAULT_PLATFORM } from "../../spark/model/platform.ts";
import { groupBy } from "../../text/group-by.ts";
import { textOf, valueAt } from "../../text/json.ts";
import { printable } from "../../text/printable.ts";
import { DEFAULT_PROPERTIES, nameOf, readDefaultProperties } from "../common/input.ts";
import { say } from "../common/terminal.ts";
import { asConfigMap, checkManifest, checkPatch, type ConfigMap, isOurs, mayUse } from "./check-manifest.ts";
import { findFiles, type FoundFile } from "./find-files.ts";
import { findRenamed, type Names, namesIn } from "./renamed.ts";
import { scanFile } from "./scan.ts";

export interface CheckFlags {
  check?: boolean;
  strict?: boolean;
  exclude?: string[];
  namespace: string;
  defaultProperties?: string;
  defaultImage?: string;
}

interface Located extends PlacedManifest {
  file: FoundFile;
}

interface LocatedConfigMap extends Located {
  configMap: ConfigMap;
}

interface Repository {
  flags: CheckFlags;
  defaults: PropertiesFile[];
  /** By their name. */
  configMaps: Map<string, LocatedConfigMap[]>;
  names: Map<FoundFile, Names>;
  patches: Set<string>;
}

const PATCH_ADVICE =
  "is a Kustomize patch, so only its fields' names are checked; pipe kubectl kustomize into: firesteel render --check -";

/** Repositories have a ConfigMap of one name for each environment. The one whose path is most like `file` is meant. */
function findNearest(candidates: LocatedConfigMap[], file: string): LocatedConfigMap | undefined {
  const own = resolve(file).split(sep);
  const sharedNames = ({ file: { path } }: Located): number => {
    const index = resolve(path)
      .split(sep)
      .findIndex((name, depth) => name !== own[depth]);
    return index < 0 ? own.length : index;
  };
  return candidates.toSorted((a, b) => sharedNames(b) - sharedNames(a))[0];
}

/** A problem of a properties file is where that file is. */
function locate(
  path: string,
  app: Located,
  used: LocatedConfigMap[],
  flags: CheckFlags,
): Pick<Finding, "path" | "line"> {
  const [, source = path, digits] = /^(.*), line (\d+)$/.exec(path) ?? [];
  const line = digits === undefined ? undefined : Number(digits);
  if (source === DEFAULT_PROPERTIES && flags.defaultProperties) return { path: flags.defaultProperties, line };
  const [, key = "", name] = /^(\S+) of ConfigMap (\S+)$/.exec(source) ?? [];
  const holder = used.find(({ configMap }) => configMap.metadata.name === name);
  if (holder === undefined) return { path: app.file.path, line: placeOf(app.place, path).line };
  const field = Object.hasOwn(holder.configMap.data ?? {}, key) ? "data" : "binaryData";
  const place = placeOf(holder.place, `${field}[${JSON.stringify(key)}]`);
  const start = field === "data" ? place.literalAfter : undefined;
  return { path: holder.file.path, line: start === undefined || line === undefined ? place.line : start + line };
}

function checkApplication(app: Located, { flags, defaults, configMaps, names, patches }: Repository): Finding[] {
  const used: LocatedConfigMap[] = [];
  const findConfigMap = (name: string, namespace: string): ConfigMap | undefined => {
    const found = findNearest(
      (configMaps.get(name) ?? []).filter(({ configMap }) => mayUse(configMap, name, namespace)),
      app.file.path,
    );
    if (found) used.push(found);
    return found?.configMap;
  };
  const isPatch = patches.has(resolve(app.file.path));
  const checked = isPatch
    ? checkPatch(app.manifest)
    : checkManifest(app.manifest, {
        namespace: flags.namespace,
        defaultProperties: defaults,
        findConfigMap,
        platform: { ...DEFAULT_PLATFORM, defaultImage: flags.defaultImage },
      });
  const renamed = findRenamed(app.manifest, names.get(app.file) ?? new Map());

  // Nobody can open the line of a pipe.
  const name = app.file.path === "-" ? textOf(valueAt(app.manifest, "metadata.name"))?.slice(0, 70) : undefined;
  const toFinding = (problem: Explained, isError: boolean): Finding => ({
    ...locate(problem.path, app, used, flags),
    level: isError && (app.file.isNamed || !problem.isTemplate) ? "error" : "warning",
    message: describeProblem(problem) + (name ? ` (in ${name})` : ""),
  });
  return [
    ...(isPatch ? [asWarning({ path: app.file.path, line: app.place.line, message: PATCH_ADVICE })] : []),
    ...firstProblems(errorsOf(checked), (each) => each).map((problem) => toFinding(problem, true)),
    ...firstProblems([...renamed, ...warningsIn(checked)], (each) => each).map((problem) => toFinding(problem, false)),
  ];
}

/** As compilers write it, so that editors and CI systems can link it. */
function format({ path, line, level, message }: Finding): string {
  const where = `${path === "-" ? "<stdin>" : path}${line === undefined ? "" : `:${line}`}`;
  return `${printable(`${where}: ${level}: ${message}`).replaceAll("\n", " ")}\n`;
}

function byPlace(a: Finding, b: Finding): number {
  return a.path === b.path ? (a.line ?? 0) - (b.line ?? 0) : a.path < b.path ? -1 : 1;
}

export async function check(paths: string[], flags: CheckFlags): Promise<number> {
  const defaults = await readDefaultProperties(flags.defaultProperties);
  const { files, unreachable } = await findFiles(paths, flags.exclude ?? []);
  const scans = [];
  for (const file of files) scans.push({ file, ...(await scanFile(file)) });

  const patches = new Set(scans.flatMap((each) => each.patches));
  const located = scans.flatMap(({ file, manifests }) => manifests.map((placed) => ({ ...placed, file })));
  const configMaps = located.flatMap((each) => {
    const configMap = patches.has(resolve(each.file.path)) ? undefined : asConfigMap(each.manifest);
    return configMap ? [{ ...each, configMap }] : [];
  });
  const applications = located.filter(({ manifest }) => isOurs(manifest));
  const repository = {
    flags,
    defaults,
    configMaps: groupBy(configMaps, ({ configMap }) => configMap.metadata.name),
    names: new Map(scans.map(({ file, manifests }) => [file, namesIn(manifests.map(({ manifest }) => manifest))])),
    patches,
  };
  const findings: Finding[] = [
    ...unreachable.map(({ path, why, isError }) => (isError ? asError : asWarning)({ path, message: why })),
    ...scans.flatMap((each) => each.findings),
    ...applications.flatMap((app) => checkApplication(app, repository)),
  ];
  // Applications that share a properties file share its problems.
  process.stdout.write([...new Set(findings.sort(byPlace).map(format))].join(""));

  if (errorsOf({ findings }).length > 0) return 1;
  // A wrong folder in CI must not pass for a clean one.
  if (applications.length === 0) say(`error: ${paths.map(nameOf).join(", ")}: holds no ${KIND} that can be checked`);
  return applications.length === 0 || (flags.strict && findings.length > 0) ? 1 : 0;
}
