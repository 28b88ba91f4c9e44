// Prebuilt programs from conda-forge, and from no other channel.
import { existsSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { PlainError } from "../command.ts";
import { run } from "../processes.ts";
import { type Artifact, artifact } from "./artifacts.ts";
import { isInstalled } from "./host.ts";

export const CONDA = ["micromamba", "mamba", "conda"].find((program) => isInstalled(program));

/** A home of its own keeps it out of the user's list of environments. The user's settings, such as a mirror, count. */
function condaEnv(root: string): NodeJS.ProcessEnv {
  const settings = Object.entries({ CONDARC: join(homedir(), ".condarc"), MAMBARC: join(homedir(), ".mambarc") });
  return {
    ...Object.fromEntries(settings.filter(([, file]) => existsSync(file))),
    ...process.env,
    HOME: root,
    MAMBA_ROOT_PREFIX: root,
    CONDA_PKGS_DIRS: join(root, "pkgs"),
  };
}

/** Packages may hold the prefix's path, so one that does must be run from there. */
export async function createEnvironment(prefix: string, specs: string[]): Promise<void> {
  if (CONDA === undefined)
    throw new PlainError(`Fetching ${specs.join(", ")} needs micromamba, mamba or conda on the PATH`);
  const flags = ["--yes", "--prefix", prefix, "--override-channels", "--channel", "conda-forge"];
  // No package cache is shared or kept, so that several can be fetched at once.
  const root = `${prefix}.conda`;
  await run([CONDA, "create", ...flags, ...specs], { env: condaEnv(root) });
  rmSync(root, { recursive: true, force: true });
}

/** Its programs are in env/bin. */
export function condaPackages(name: string, specs: string[], unwanted: string[] = []): Artifact {
  return artifact({
    name,
    title: `Fetching ${name} from conda-forge`,
    inputs: [...specs, ...unwanted],
    async build(into) {
      await createEnvironment(join(into, "env"), specs);
      for (const path of unwanted) rmSync(join(into, "env", path), { force: true });
    },
  });
}
