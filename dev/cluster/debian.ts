import { mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../processes.ts";
import { type Artifact, artifact } from "./artifacts.ts";
import { updatePackageLists } from "./host.ts";

/** Unpacked rather than installed, which would start it as a service. */
export function debianServer(name: string, ...extras: string[]): Artifact {
  return artifact({
    name: `debian-${name}`,
    title: `Fetching ${name} from Debian`,
    inputs: extras,
    async build(into) {
      await updatePackageLists([name]);
      await run(["apt-get", "download", name], { cwd: into });
      // Only some releases of Debian have these as packages of their own.
      for (const extra of extras) await run(["apt-get", "download", extra], { cwd: into }).catch(() => "");
      for (const file of readdirSync(into)) {
        await run(["dpkg-deb", "--extract", file, "."], { cwd: into });
        rmSync(join(into, file));
      }
    },
  });
}

const UNPACK = `for file in "$0"/*.deb; do
  dpkg-deb --fsys-tarfile "$file" | tar -x --keep-directory-symlink --no-same-owner --exclude=./usr/share/{doc,locale,man}
done
chmod -R a+rX,a-st,go-w .`;

/** With all that they depend on, into an empty directory. Their install scripts are not run. */
export async function unpackPackages(names: string[], root: string): Promise<void> {
  const scratch = `${root}.apt`;
  mkdirSync(join(scratch, "partial"), { recursive: true });
  writeFileSync(join(scratch, "status"), "");
  const asIfBare = [`Dir::State::status=${scratch}/status`, `Dir::Cache::archives=${scratch}`, "Dir::Cache::pkgcache="];
  const options = [...asIfBare, "Debug::NoLocking=true"].map((option) => `--option=${option}`);
  await updatePackageLists(names);
  await run(["apt-get", ...options, "install", "--download-only", "--yes", "--no-install-recommends", ...names]);
  for (const name of ["bin", "sbin", "lib", "lib64"]) {
    mkdirSync(join(root, "usr", name), { recursive: true });
    symlinkSync(`usr/${name}`, join(root, name));
  }
  await run(["bash", "-eo", "pipefail", "-c", UNPACK, scratch], { cwd: root });
  rmSync(scratch, { recursive: true });
}
