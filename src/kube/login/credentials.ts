// From a user and a cluster to what a request carries, kept up to date as tokens and certificates rotate.
import { createSecureContext } from "node:tls";
import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../../text/error-message.ts";
import { basicAuthorization, type Headers, impersonation, loginIn } from "../config/headers.ts";
import type { Environment } from "../config/proxy.ts";
import { parseAddress, type Target } from "../config/target.ts";
import type { Tls } from "../transport/dial.ts";
import { cloudLogin, storedCredentials, SUCCESSORS } from "./official.ts";
import { type Grant, runPlugin } from "./plugin.ts";

const READ_AGAIN_MS = 60_000;

export interface Credentials {
  tls: Tls;
  headers: Headers;
}

/** For a user without a stored token or password. A stored certificate stands in for a plugin too. */
async function logIn(target: Target, stored: Tls, env: Environment, last?: Grant): Promise<Grant | undefined> {
  const { user } = target;
  const provider = user["auth-provider"];
  if (user.exec) return stored.key ? undefined : runPlugin(user.exec, target, stored.ca, env);
  if (provider?.name === "oidc")
    return (await import("./oidc.ts")).oidcLogin(user, { ...provider.config, ...last?.renewed }, env);
  if (provider && SUCCESSORS.has(provider.name)) return cloudLogin(user, provider);
  if (!provider || stored.key) return undefined;
  throw new Error(
    `The user ${user.name} in ${user.file} has the unknown auth-provider "${provider.name}"; use an exec plugin`,
  );
}

export class CredentialKeeper {
  readonly #readTarget: () => Target;
  readonly #env: Environment;
  #current: Credentials | undefined;
  #readAgainAtMs = 0;
  #renewing: Promise<Credentials> | undefined;
  /** It outlasts a reading of the files, unless they have changed it. */
  #session: { target: Target; grant?: Grant } | undefined;

  constructor(readTarget: () => Target, env: Environment) {
    [this.#readTarget, this.#env] = [readTarget, env];
  }

  /** Callers that come during a login share it. */
  async get(): Promise<Credentials> {
    const unexpired = Date.now() < (this.#session?.grant?.expiresAtMs ?? Infinity) ? this.#current : undefined;
    if (unexpired && performance.now() < this.#readAgainAtMs) return unexpired;
    this.#current = unexpired;
    this.#renewing ??= this.#renew().finally(() => (this.#renewing = undefined));
    return this.#renewing;
  }

  /** After a 401. A late one, for credentials that have been replaced since, changes nothing. */
  expire(refused: Credentials): void {
    if (refused !== this.#current) return;
    this.#current = undefined;
    if (this.#session?.grant) this.#session.grant.expiresAtMs = 0;
  }

  async #renew(): Promise<Credentials> {
    try {
      this.#current = await this.#gather(this.#readTarget());
    } catch (error) {
      // A file may be missing for a moment while it is replaced.
      if (!this.#current) throw error;
    }
    this.#readAgainAtMs = performance.now() + READ_AGAIN_MS;
    return this.#current;
  }

  async #gather(target: Target): Promise<Credentials> {
    const { server, cluster, user } = target;
    if (!isDeepStrictEqual(this.#session?.target, target)) this.#session = undefined;
    const session = (this.#session ??= { target });
    const inAddress = loginIn(parseAddress(cluster.server));
    const headers = { ...impersonation(user), ...(inAddress && { authorization: basicAuthorization(...inAddress) }) };
    // A user's secrets never travel in the clear.
    if (server.startsWith("http:")) return { tls: {}, headers };

    const stored = await storedCredentials(target);
    if (!stored.authorization && Date.now() >= (session.grant?.expiresAtMs ?? 0))
      session.grant = await logIn(target, stored.tls, this.#env, session.grant);
    const { token, keyPair } = session.grant ?? {};
    const authorization = stored.authorization ?? (token && `Bearer ${token.trim()}`);
    const { cert, key, ...trust } = { ...stored.tls, ...keyPair };
    if (cert && !key && !authorization)
      throw new Error(`The user ${user.name} in ${user.file} has a client certificate, but no client-key`);
    try {
      if (key) createSecureContext({ cert, key });
    } catch (error) {
      throw new Error(`The client certificate and key of the user ${user.name} cannot be used: ${messageOf(error)}`);
    }
    const tls = key ? { ...trust, cert, key } : trust;
    return { tls, headers: { ...(authorization && { authorization }), ...headers } };
  }
}
