import { peersSchema } from "../../api/network-policy-schema.ts";
import { parseWith } from "../../input/parse.ts";
import { Refusal } from "../../input/problem.ts";
import type { Platform } from "../../spark/model/platform.ts";
import { toAddress } from "../../spark/model/ui-address.ts";

/** Refuses the flags that would otherwise fail with each job. */
export function checkPlatform(platform: Platform): Platform {
  if (platform.ingressUrlFormat)
    toAddress(platform.ingressUrlFormat, { appName: "a", appNamespace: "b", appId: "c" }, "--ingress-url-format");
  const [problem] = parseWith(peersSchema, platform.serverPeers ?? [], "--server-peers").problems ?? [];
  if (problem) throw new Refusal(problem.path, problem.message);
  return platform;
}
