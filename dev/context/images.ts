// Gives a named cluster the images that no registry has.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LOCAL_CONTEXT } from "../cluster/certificates.ts";
import type { Image } from "../cluster/images.ts";
import { loadImage } from "../cluster/node.ts";
import { provision } from "../cluster/provision.ts";
import { PlainError } from "../command.ts";
import { run } from "../processes.ts";

/** Its context has the image's files under their numbers, and the step's under `step`. */
export function dockerfileOf({ recipe, files = {}, config }: Image): string {
  const lines = [
    `FROM ${recipe?.from}`,
    ...Object.keys(files).map((path, index) => `COPY ${JSON.stringify([String(index), path])}`),
    recipe?.step && `RUN --mount=source=step,target=/step bash /step/${recipe.step.script}`,
    // The look-alike's locale is not the published image's.
    ...(config.Env ?? []).filter((line) => !line.startsWith("LANG=")).map((line) => `ENV ${line}`),
    config.WorkingDir && `WORKDIR ${config.WorkingDir}`,
    `USER ${config.User}`,
    `ENTRYPOINT ${JSON.stringify(config.Entrypoint)}`,
    config.Cmd && `CMD ${JSON.stringify(config.Cmd)}`,
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}

async function buildWithDocker(image: Image): Promise<void> {
  const directory = mkdtempSync(join(tmpdir(), "firesteel-image-"));
  const copy = (source: string, name: string | number): void =>
    cpSync(source, join(directory, String(name)), { recursive: true });
  try {
    Object.values(image.files ?? {}).forEach(copy);
    if (image.recipe?.step) copy(image.recipe.step.directory, "step");
    writeFileSync(join(directory, "Dockerfile"), dockerfileOf(image));
    await run(["docker", "build", "--tag", image.name, directory]);
  } finally {
    rmSync(directory, { recursive: true });
  }
}

/** A cluster pulls the published ones by itself. */
export async function provideImage(context: string, image: Image): Promise<void> {
  const isLocal = context === LOCAL_CONTEXT;
  await provision([...(isLocal ? image.layers : []), ...(image.needs ?? [])]);
  if (isLocal) return loadImage(image);
  if (!image.recipe) return;
  await buildWithDocker(image);
  const [, kind] = /^kind-(.+)/.exec(context) ?? [];
  if (kind !== undefined) await run(["kind", "load", "docker-image", "--name", kind, image.name]);
  else if (context === "minikube") await run(["minikube", "image", "load", image.name]);
  else throw new PlainError(`The tests can load ${image.name} into kind or minikube, and ${context} is neither`);
}
