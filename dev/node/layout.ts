// The addresses and paths that the node and its starter agree on. All are inside the cluster's namespaces.
export const NODE_NAME = "firesteel";
export const NODE_IP = "10.244.0.1";
export const NODE_PORT = 10250;
/** In the place of a container runtime. */
export const RUNTIME = "processes://1";
export const POD_RANGE = "10.244.0.0/24";
export const SERVICE_RANGE = "10.96.0.0/16";
export const API_SERVICE_IP = "10.96.0.1";

/** In memory. */
export const CONFIG_DIR = "/run/firesteel";
export const CA_FILE = `${CONFIG_DIR}/ca.crt`;
export const SERVER_CERTIFICATE = `${CONFIG_DIR}/server.crt`;
export const SERVER_KEY = `${CONFIG_DIR}/server.key`;
export const ADMIN_KUBECONFIG = `${CONFIG_DIR}/admin.kubeconfig`;

export const CONTAINERS_DIR = "/var/lib/containers";
export const IMAGES_DIR = "/var/lib/images";
/** On disk. */
export const VOLUMES_DIR = "/var/lib/volumes";

/** The user and group ids that exist in the cluster: the usual ones, and those that OpenShift assigns. */
export const ID_RANGES = [
  { first: 0, count: 65_536, onHost: 100_000 },
  { first: 1_000_000_000, count: 100_000_000, onHost: 1_900_000_000 },
];

/** Also that of an image that sets none. */
export const IMAGE_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

export interface ImageConfig {
  Entrypoint: string[];
  Cmd?: string[];
  User: string;
  Env?: string[];
  WorkingDir?: string;
}

export interface LoadedImage {
  /** Directories, the topmost first. */
  layers: string[];
  config: ImageConfig;
}

/** `name` is in full, with its registry and tag. */
export function imageRecord(name: string): string {
  return `${IMAGES_DIR}/${encodeURIComponent(name)}.json`;
}
