import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export function writeKubeconfig(cluster, user = {}, namespace?) {
  const file = join(mkdtempSync(join(tmpdir(), "kubeconfig-")), "config");
  const contexts = [{ name: "test", context: { cluster: "test", user: "test", namespace } }];
  const clusters = [{ name: "test", cluster: { "insecure-skip-tls-verify": true, ...cluster } }];
  writeFileSync(
    file,
    JSON.stringify({ "current-context": "test", contexts, clusters, users: [{ name: "test", user }] }),
  );
  return file;
}
