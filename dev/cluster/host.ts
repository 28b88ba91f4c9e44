import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { PlainError } from "../command.ts";
import { type Argv, run, succeeds } from "../processes.ts";
import { withProgress } from "../progress.ts";

export const SYSTEM_PATH = "/usr/sbin:/usr/bin:/sbin:/bin";
export const IS_ROOT = process.getuid?.() === 0;

/** Debian package names, each with a program or an absolute path that shows that it is there. */
export type Packages = Record<string, string>;

export function cannotRunHere(reason: string): PlainError {
  return new PlainError(
    `The local cluster cannot run here (${reason}); use kind or another cluster: npm run demo -- --context NAME`,
  );
}

/** To install packages, and to write the id maps of a user namespace. */
export function asRoot(argv: Argv): Argv {
  return IS_ROOT ? argv : ["sudo", "--non-interactive", ...argv];
}

export function isInstalled(program: string): boolean {
  if (program.startsWith("/")) return existsSync(program);
  const directories = `${process.env["PATH"]}${delimiter}${SYSTEM_PATH}`.split(delimiter);
  return directories.some((directory) => existsSync(join(directory, program)));
}

export async function checkHost(): Promise<void> {
  if (process.platform !== "linux") throw cannotRunHere("it needs Linux");
  if (!(await succeeds(["unshare", "--user", "--map-root-user", "--net", "true"]))) {
    throw cannotRunHere("user namespaces are not available");
  }
  if (!(await succeeds(asRoot(["true"])))) {
    throw cannotRunHere("installing packages and mapping user ids needs root, or sudo without a password");
  }
}

const APT_GET: Argv = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-o", "DPkg::Lock::Timeout=300"];

let listsUpdated: Promise<unknown> | undefined;
const installs = new Map<string, Promise<void>>();

/** Once for all callers. One unreachable third-party source fails the update, but need not fail what follows. */
export async function updatePackageLists(wanted: string[]): Promise<void> {
  if (!isInstalled("apt-get")) throw cannotRunHere(`there is no apt-get to fetch ${wanted.join(", ")}`);
  await (listsUpdated ??= succeeds(asRoot([...APT_GET, "update"])));
}

function install(names: string[]): Promise<void> {
  return withProgress(`Installing ${names.join(", ")}`, async () => {
    await updatePackageLists(names);
    await run(asRoot([...APT_GET, "install", "--yes", "--no-install-recommends", ...names]));
  });
}

/** Installs take turns, as dpkg demands, and a caller waits only for those that bring what it lacks. */
export async function installPackages(packages: Packages): Promise<void> {
  const unasked = Object.entries(packages).flatMap(([name, proof]) =>
    installs.has(name) || isInstalled(proof) ? [] : name,
  );
  if (unasked.length > 0) {
    const done = Promise.allSettled(installs.values()).then(() => install(unasked));
    for (const name of unasked) installs.set(name, done);
  }
  await Promise.all(Object.keys(packages).flatMap((name) => installs.get(name) ?? []));
}
