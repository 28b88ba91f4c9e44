// What @kubernetes/client-node does for us: the pod's account, and the certificates, tokens and cloud logins of entries.
import { existsSync } from "node:fs";
import type { RequestOptions } from "node:https";
import { KubeConfig } from "@kubernetes/client-node/dist/config.js";
import { newClusters, newUsers } from "@kubernetes/client-node/dist/config_types.js";
import { type Kubeconfig, mergeKubeconfigs } from "../config/document.ts";
import type { Cluster, User } from "../config/entries.ts";
import { basicAuthorization } from "../config/headers.ts";
import type { Environment } from "../config/proxy.ts";
import type { Target } from "../config/target.ts";
import type { Tls } from "../transport/dial.ts";
import { namedFile, readText } from "./files.ts";
import type { Grant } from "./plugin.ts";

/** For the auth-providers that Kubernetes has retired. */
export const SUCCESSORS = new Map([
  ["gcp", "install gke-gcloud-auth-plugin and run: gcloud container clusters get-credentials CLUSTER"],
  ["azure", "install Azure's kubelogin and run: kubelogin convert-kubeconfig"],
]);

/** As the kubeconfig that would say the same. Undefined outside a pod, and in one without a token. */
export function findServiceAccount(env: Environment, root: string): Kubeconfig | undefined {
  if (!env["KUBERNETES_SERVICE_HOST"] || !env["KUBERNETES_SERVICE_PORT"]) return undefined;
  const config = new KubeConfig();
  config.loadFromCluster(root);
  // The client takes some ports to mean plain HTTP, and kubectl none.
  config.clusters = config.clusters.map((each) => ({ ...each, server: each.server.replace(/^http:/, "https:") }));
  const token: string = config.getCurrentUser()?.authProvider.config.tokenFile;
  return existsSync(token) ? mergeKubeconfigs([[token, JSON.parse(config.exportConfig())]]) : undefined;
}

/** The client gets no address and no proxy, as we make the connections. */
async function apply(cluster: Partial<Cluster>, user: Partial<User>): Promise<[RequestOptions, token?: string]> {
  const [name, config, headers] = ["only", new KubeConfig(), {} as { Authorization?: string }];
  config.loadFromOptions({
    currentContext: name,
    contexts: [{ name, cluster: name, user: name }],
    clusters: newClusters([{ name, cluster: { ...cluster, server: "https:", "proxy-url": undefined } }]),
    users: newUsers([{ name, user }]),
  });
  const options = { headers };
  await config.applyToHTTPSOptions(options);
  return [options, headers.Authorization?.trim()];
}

/** The client drops `tokenFile`. */
function storedToken({ token, tokenFile, file }: User): string {
  try {
    const path = namedFile("tokenFile", tokenFile, file);
    const text = path && readText(path).trim();
    if (text === "") throw new Error(`The tokenFile ${path} is empty`);
    return text ?? token;
  } catch (error) {
    if (!token) throw error;
    return token;
  }
}

/** What the entries and their files hold, with no program run and no server asked. */
export async function storedCredentials({ cluster, user }: Target): Promise<{ tls: Tls; authorization?: string }> {
  const caFile = namedFile("certificate-authority", cluster["certificate-authority"], cluster.file);
  const certFile = namedFile("client-certificate", user["client-certificate"], user.file);
  const keyFile = certFile || user["client-certificate-data"] ? user["client-key"] : undefined;
  const [{ ca, cert, key, servername, rejectUnauthorized = true }, bearer] = await apply(
    { ...cluster, "certificate-authority": caFile },
    {
      ...user,
      token: storedToken(user),
      "client-certificate": certFile,
      "client-key": namedFile("client-key", keyFile, user.file),
      exec: undefined,
      // That of the pod's account.
      "auth-provider": user["auth-provider"]?.name === "tokenFile" ? user["auth-provider"] : undefined,
    },
  );
  if (rejectUnauthorized && ca && !String(ca).includes("-----BEGIN "))
    throw new Error(
      caFile
        ? `The certificate-authority ${caFile} is not in PEM form`
        : "The kubeconfig's certificate-authority-data is not a PEM file in base64",
    );
  return {
    tls: { ca, servername, rejectUnauthorized, cert, key: cert && key },
    authorization: user.username && !user.tokenFile ? basicAuthorization(user.username, user.password) : bearer,
  };
}

/** The stored token of `gcp` or `azure` while it lasts, and then one from the command that the entry names. */
export async function cloudLogin(user: User, { name, config }: NonNullable<User["auth-provider"]>): Promise<Grant> {
  const renewed: typeof config = { "token-key": "{.access_token}", "expiry-key": "{.token_expiry}", ...config };
  // The client's errors quote the command's arguments and output.
  const [, bearer] = await apply({}, { "auth-provider": { name, config: renewed } }).catch(() => []);
  const token = bearer?.split(" ")[1];
  if (token) return { token, expiresAtMs: Date.parse(String(renewed["expiry"])) || Infinity };
  const lack = config["cmd-path"] ? `got no token from ${config["cmd-path"]}` : "has no valid token";
  throw new Error(
    `The user ${user.name} ${lack}, and Kubernetes has retired the ${name} auth-provider; ${SUCCESSORS.get(name)}`,
  );
}
