// The image that the Dockerfile's last stage describes, assembled without a container engine.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { IMAGE_PATH } from "../node/layout.ts";
import { PROJECT_DIR } from "../paths.ts";
import { builtOn, type Image } from "./images.ts";
import { SYSTEM } from "./layers.ts";
import { NODE_24 } from "./tools.ts";

/** `firesteel install` runs the program on it. The published one's user is root too. */
export const NODE_IMAGE: Image = {
  name: "docker.io/library/node:24-slim",
  layers: [SYSTEM, NODE_24],
  config: { Entrypoint: [], Cmd: ["node"], User: "", Env: [`PATH=${IMAGE_PATH}`] },
};

export function operatorImage(builtCheckout = PROJECT_DIR, tag = manifest.version): Image {
  const stage =
    readFileSync(join(PROJECT_DIR, "Dockerfile"), "utf8")
      .split(/^FROM /m)
      .at(-1) ?? "";
  const instruction = (name: string): string => new RegExp(`^${name} (.*)$`, "m").exec(stage)?.[1] ?? "";
  const copies = Array.from(stage.matchAll(/^COPY --from=build \/source\/(\S+) (\S+)$/gm), ([, from = "", to]) => [
    to,
    join(builtCheckout, from),
  ]);
  return builtOn(NODE_IMAGE, {
    name: `docker.io/library/firesteel:${tag}`,
    files: Object.fromEntries(copies),
    config: {
      Entrypoint: JSON.parse(instruction("ENTRYPOINT")),
      Cmd: JSON.parse(instruction("CMD")),
      User: instruction("USER"),
    },
  });
}
