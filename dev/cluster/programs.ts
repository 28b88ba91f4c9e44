// The cluster's own programs: prebuilt where that can be had, and otherwise compiled.
import { join } from "node:path";
import type { Artifact } from "./artifacts.ts";
import { CONDA, condaPackages } from "./conda.ts";
import { goBinaries } from "./go.ts";
import { COMPILED_VERSION, KUBERNETES_VERSION, RELEASES } from "./kubernetes-version.ts";

export interface Programs extends Artifact {
  bin: string;
  path(program: string): string;
}

const IS_PREBUILT = KUBERNETES_VERSION !== COMPILED_VERSION;
const RELEASE = RELEASES[KUBERNETES_VERSION];

function programsOf(artifact: Artifact, subdirectory = ""): Programs {
  const bin = join(artifact.directory, subdirectory);
  return { ...artifact, bin, path: (program) => join(bin, program) };
}

function prebuilt(name: string, version: string): Programs {
  return programsOf(condaPackages(`${name}-${version}`, [`${name}=${version}`]), "env/bin");
}

function compiled(build: Parameters<typeof goBinaries>[0]): Programs {
  return programsOf(goBinaries(build));
}

// Its package depends on one that has kube-proxy, and a kubelet that nothing here may start.
const PREBUILT_KUBERNETES = programsOf(
  condaPackages(`kubernetes-server-${RELEASE}`, [`kubernetes-server=${RELEASE}`], ["bin/kubelet", "bin/kubeadm"]),
  "env/bin",
);

/** `minutes` count on those before it having left their packages in Go's cache. */
function kubernetes(name: string, commands: string[], minutes: number): Programs {
  if (IS_PREBUILT) return PREBUILT_KUBERNETES;
  const [gitMajor, gitMinor] = RELEASE.split(".");
  const version = { gitVersion: `v${RELEASE}`, gitMajor, gitMinor };
  return compiled({
    name,
    module: "kubernetes",
    packages: commands.map((command) => `k8s.io/kubernetes/cmd/${command}`),
    linkerFlags: Object.entries(version).map(([key, value]) => `-X k8s.io/component-base/version.${key}=${value}`),
    minutes,
  });
}

export const CONTROL_PLANE = kubernetes(
  "control-plane",
  ["kube-apiserver", "kube-controller-manager", "kube-scheduler"],
  8,
);
export const KUBECTL = IS_PREBUILT ? prebuilt("kubernetes-client", RELEASE) : kubernetes("kubectl", ["kubectl"], 0.5);
export const KUBE_PROXY = kubernetes("kube-proxy", ["kube-proxy"], 0.5);

// The newest Kubernetes gets an etcd of its own age: the prebuilt one is years older.
export const ETCD = IS_PREBUILT
  ? prebuilt("etcd", "3.4.16")
  : compiled({
      name: "etcd",
      module: "kubernetes",
      packages: ["go.etcd.io/etcd/server/v3"],
      rename: { server: "etcd" },
      minutes: 0.5,
    });

export const COREDNS = CONDA
  ? prebuilt("coredns", "1.8.4")
  : compiled({ name: "coredns", module: "coredns", packages: ["."], minutes: 1 });
export const HELM = CONDA
  ? prebuilt("kubernetes-helm", "4.2.0")
  : compiled({ name: "helm", module: "helm", packages: ["helm.sh/helm/v4/cmd/helm"], minutes: 2 });
export const ACTIONLINT = CONDA
  ? prebuilt("actionlint", "1.7.12")
  : compiled({
      name: "actionlint",
      module: "actionlint",
      packages: ["github.com/rhysd/actionlint/cmd/actionlint"],
      minutes: 0.5,
    });
