// Where the API server is and who we are, found as kubectl finds them.
import { existsSync } from "node:fs";
import { messageOf } from "../text/error-message.ts";
import { type Environment, proxyOf } from "./config/proxy.ts";
import { type Choice, chooseContext, namespaceOf, type Target, targetOf, yieldsTo } from "./config/target.ts";
import { SetupError } from "./errors.ts";
import { CredentialKeeper, type Credentials } from "./login/credentials.ts";
import { canBeReadAgain, readKubeconfigs, usualKubeconfigs } from "./login/files.ts";
import { findServiceAccount } from "./login/official.ts";
import type { Route } from "./transport/dial.ts";

export interface Access extends Route {
  context: string;
  /** The context's namespace, or else the pod's. */
  namespace: string;
  /** The same object until they rotate. It may wait for a person to log in. */
  credentials(): Promise<Credentials>;
  /** After a 401 for these. */
  expire(credentials: Credentials): void;
}

export interface AccessOptions extends Choice {
  kubeconfig?: string;
}

function asSetupError(cause: unknown): never {
  throw new SetupError(messageOf(cause), { cause });
}

/** Takes up new credentials from the files. Neither `kubectl config use-context` nor an edit moves us to another server. */
function following(first: Target, files: string[], context: string): () => Target {
  let target = first;
  return () => {
    try {
      const latest = files.every(canBeReadAgain) ? targetOf(readKubeconfigs(files), context) : target;
      if (latest.server === first.server) target = latest;
    } catch {
      // Half written, or removed: what it last said still holds.
    }
    return target;
  };
}

function findAccess(options: AccessOptions, env: Environment, root: string): Access {
  const wanted = options.kubeconfig ? [options.kubeconfig] : usualKubeconfigs(env);
  const files = wanted.filter((file) => options.kubeconfig || existsSync(file));
  const config = readKubeconfigs(files);
  const account = findServiceAccount(env, root);
  if (files.length === 0 && !account) {
    const cure = "pass --kubeconfig, set KUBECONFIG, or run in a pod with a service account";
    throw new Error(`No cluster is configured, as there is no ${wanted.join(" or ") || "kubeconfig"}: ${cure}`);
  }

  const usesAccount = account !== undefined && (files.length === 0 || yieldsTo(account, config, options));
  const source = usesAccount ? account : config;
  const chosen = usesAccount && files.length > 0 ? account.currentContext : chooseContext(source, options);
  const target = targetOf(source, chosen);
  const keeper = new CredentialKeeper(usesAccount ? () => target : following(target, files, chosen), env);
  const named = namespaceOf(config, usesAccount ? options.context || config.currentContext : chosen);
  const pods = account && (env["POD_NAMESPACE"] || namespaceOf(account, account.currentContext));
  return {
    context: chosen,
    server: target.server,
    // A pod's HTTPS_PROXY is its way out of the cluster, and is often set for all pods, without a NO_PROXY to match.
    proxy: usesAccount ? undefined : proxyOf(target.cluster, target.server, env),
    env,
    namespace: (usesAccount && options.server ? pods : named || pods) || "default",
    credentials: () => keeper.get().catch(asSetupError),
    expire: (credentials) => keeper.expire(credentials),
  };
}

/** A pod's service account is looked for under `root`. */
export function loadAccess(options: AccessOptions, env: Environment, root = ""): Access {
  try {
    return findAccess(options, env, root);
  } catch (error) {
    return asSetupError(error);
  }
}
