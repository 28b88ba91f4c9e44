// `auth-provider` in a kubeconfig. kubectl has only `oidc` left; files with the others still work here.
import { textOf, valueAt } from "../../text/json.ts";
import type { User } from "../config/entries.ts";
import type { Environment } from "../config/proxy.ts";
import { readToken } from "./files.ts";
import { oidcLogin } from "./oidc.ts";
import { runForJson } from "./program.ts";
import { expiryOf, type Login, type Proof, type ProviderSettings } from "./proof.ts";

const SUCCESSORS = new Map([
  ["gcp", "install gke-gcloud-auth-plugin and run: gcloud container clusters get-credentials CLUSTER"],
  ["azure", "install Azure's kubelogin and run: kubelogin convert-kubeconfig"],
]);

/** The stored token while it lasts, and then one from the command that the entry names. */
async function cloudLogin(settings: ProviderSettings, env: Environment, lapsed: string): Promise<Proof> {
  const { "access-token": stored, expiry, "cmd-path": command } = settings;
  const expiresAtMs = expiry ? expiryOf(expiry) : Number(settings["expires-on"]) * 1000 || Infinity;
  if (stored && Date.now() < expiresAtMs) return { token: stored, expiresAtMs };
  if (!command) throw new Error(lapsed);
  const output = await runForJson({ command, args: settings["cmd-args"]?.match(/\S+/g) ?? [], env });
  // Paths such as {.credential.access_token}.
  const pick = (path: string): unknown => valueAt(output, path.replace(/^\{?\.|\}$/g, ""));
  const token = textOf(pick(settings["token-key"] ?? "access_token"));
  if (!token) throw new Error(`The login program ${command} printed no token at the kubeconfig's token-key`);
  return { token, expiresAtMs: expiryOf(pick(settings["expiry-key"] ?? "token_expiry")) };
}

/** Undefined for a provider that we do not know. */
export function providerLogin(user: User, env: Environment): Login | undefined {
  const { name = "", config = {} } = user["auth-provider"] ?? {};
  const settings = Object.fromEntries(Object.entries(config).map(([key, value]) => [key, textOf(value)]));
  const [successor, tokenFile] = [SUCCESSORS.get(name), settings["tokenFile"]];
  const lapsed = `The user ${user.name} has no valid token, and Kubernetes has retired the ${name} auth-provider`;
  if (successor) return () => cloudLogin(settings, env, `${lapsed}; ${successor}`);
  if (tokenFile) return async () => ({ token: readToken(tokenFile), expiresAtMs: Date.now() + 60_000 });
  return name === "oidc" ? oidcLogin(user, settings, env) : undefined;
}
