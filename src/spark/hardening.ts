import type { PodDraft } from "./pod-draft.ts";

// The official images, also through a mirror. They name their user, so the kubelet cannot tell that it is not root.
const STOCK_IMAGE = /^(spark|(.+\/)?(library|apache)\/spark)([:@]|$)/;
const STOCK_USER = 185;

/**
 * Meets the `restricted` Pod Security level where we know that the container does not run as root.
 * Another image may need its own user, or root's capabilities, so it is left alone until the manifest says otherwise.
 */
export function harden({ main, spec }: PodDraft, image = ""): void {
  if (main.securityContext !== undefined) return;
  const { runAsUser, runAsNonRoot, seccompProfile } = spec.securityContext ?? {};
  const isStock = STOCK_IMAGE.test(image);
  if (runAsUser === 0 || runAsNonRoot === false || !(isStock || runAsUser || runAsNonRoot)) return;
  main.securityContext = {
    ...(isStock && runAsUser === undefined && { runAsUser: STOCK_USER }),
    runAsNonRoot: true,
    allowPrivilegeEscalation: false,
    capabilities: { drop: ["ALL"] },
    ...(seccompProfile === undefined && { seccompProfile: { type: "RuntimeDefault" } }),
  };
}
