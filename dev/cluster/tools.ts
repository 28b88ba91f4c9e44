// Other people's programs that the tests run: fetched into the cache, and never installed on the host.
import { linkSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_DIR } from "../paths.ts";
import { run } from "../processes.ts";
import { type Artifact, artifact } from "./artifacts.ts";
import { condaPackages } from "./conda.ts";
import { debianServer } from "./debian.ts";
import { pipLibraries, virtualEnvironment } from "./pip.ts";

/** Its program is bin/node. It is also a layer. */
function nodeRelease(version: string): Artifact {
  const name = `node-linux-${process.arch}`;
  return artifact({
    name: `node-${version}`,
    title: `Fetching Node.js ${version}`,
    inputs: [name, "layer"],
    async build(into) {
      await run(["npm", "pack", `${name}@${version}`, "--cache", join(into, "npm")], { cwd: into });
      const archive = join(into, `${name}-${version}.tgz`);
      await run(["tar", "-C", into, "--no-same-owner", "--strip-components=1", "-xzf", archive, "package/bin/node"]);
      mkdirSync(join(into, "layer/usr/local/bin"), { recursive: true });
      linkSync(join(into, "bin/node"), join(into, "layer/usr/local/bin/node"));
      for (const scratch of [archive, join(into, "npm")]) rmSync(scratch, { recursive: true });
    },
  });
}

export const NODE_22 = nodeRelease("22.24.0");
export const NODE_24 = nodeRelease("24.21.0");

export const PROMETHEUS = debianServer("prometheus", "promtool");
export const NGINX = debianServer("nginx");
export const FTP_SERVER = debianServer("python3-pyftpdlib");
export const SEAWEEDFS = condaPackages("seaweedfs", ["seaweedfs=4.18"]);
export const OLDER_PYTHON = condaPackages("older-python", ["python=3.11"]);
export const NEWER_PYTHON = condaPackages("newer-python", ["python=3.12"]);
export const TRAEFIK = condaPackages("traefik", ["traefik=3.7.1"]);

/** What PySpark's Connect client imports, for PYTHONPATH. */
export const CONNECT_CLIENT = pipLibraries("connect-client", "Fetching the Connect client's libraries", {
  packages: ["grpcio", "grpcio-status", "googleapis-common-protos", "pandas<3", "pyarrow", "zstandard"],
});

/** What `pip install --target` makes of that example's requirements. */
export const JOB_LIBRARIES = pipLibraries("job-libraries", "Fetching the Python example's libraries", {
  file: join(PROJECT_DIR, "examples/python-dependencies/requirements.txt"),
});

export const AIRFLOW = virtualEnvironment("airflow", "Installing Apache Airflow", {
  file: join(PROJECT_DIR, "dev/cluster/airflow-requirements.txt"),
});

export const KUBEFLOW_SDK = virtualEnvironment("kubeflow-sdk", "Installing Kubeflow's Python SDK", {
  packages: ["kubeflow[spark]==0.5.0"],
});
