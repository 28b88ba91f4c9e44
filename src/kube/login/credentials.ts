// From a user and a cluster to what a request carries, kept up to date as tokens and certificates rotate.
import { createSecureContext } from "node:tls";
import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../../text/error-message.ts";
import type { User } from "../config/entries.ts";
import { basicAuthorization, type Headers, impersonation, loginIn } from "../config/headers.ts";
import type { Environment } from "../config/proxy.ts";
import { parseAddress, type Target } from "../config/target.ts";
import type { Tls } from "../transport/dial.ts";
import { beside, readPem, readToken } from "./files.ts";
import { runPlugin } from "./plugin.ts";
import type { Login, Proof } from "./proof.ts";
import { providerLogin } from "./providers.ts";

const READ_AGAIN_MS = 60_000;

export interface Credentials {
  tls: Tls;
  headers: Headers;
}

function pemOf<Field extends string>(
  entry: Record<NoInfer<Field | `${Field}-data`> | "file", string>,
  field: Field,
): Buffer | undefined {
  return readPem(field, entry[field] && beside(entry.file, entry[field]), entry[`${field}-data`]);
}

function storedKeyPair(user: User): Tls | undefined {
  const cert = pemOf(user, "client-certificate");
  const key = cert && pemOf(user, "client-key");
  return key && { cert, key };
}

function bearer(token: string | undefined): string | undefined {
  return token ? `Bearer ${token.trim()}` : undefined;
}

function storedAuthorization(user: User): string | undefined {
  try {
    if (user.tokenFile) return bearer(readToken(beside(user.file, user.tokenFile)));
  } catch (error) {
    if (!user.token) throw error;
  }
  return user.username ? basicAuthorization(user.username, user.password) : bearer(user.token);
}

/** How a user without a stored token or password gets one. A stored certificate stands in for a plugin too. */
function chooseLogin(target: Target, ca: Buffer | undefined, hasKeyPair: boolean, env: Environment): Login | undefined {
  const { user } = target;
  const provider = user["auth-provider"];
  const exec = user.exec ?? provider?.config.exec;
  if (exec) return hasKeyPair ? undefined : () => runPlugin(exec, target, ca, env);
  const login = providerLogin(user, env);
  if (login || hasKeyPair) return login;
  if (user["token-file"]) return async () => ({ token: readToken(user["token-file"]), expiresAtMs: 0 });
  const where = `The user ${user.name} in ${user.file}`;
  if (provider) throw new Error(`${where} has the unknown auth-provider "${provider.name}"; use an exec plugin`);
  if (user["client-certificate"] || user["client-certificate-data"])
    throw new Error(`${where} has a client certificate, but no client-key`);
  return undefined;
}

function checkKeyPair({ cert, key }: Tls, { name }: User): void {
  try {
    if (cert) createSecureContext({ cert, key });
  } catch (error) {
    throw new Error(`The client certificate and key of the user ${name} cannot be used: ${messageOf(error)}`);
  }
}

export class CredentialKeeper {
  readonly #readTarget: () => Target;
  readonly #env: Environment;
  #current: Credentials | undefined;
  #readAgainAtMs = 0;
  #renewing: Promise<Credentials> | undefined;
  /** It outlasts a reading of the files, unless they have changed it. */
  #session: { target: Target; login: Login | undefined; proof?: Proof } | undefined;

  constructor(readTarget: () => Target, env: Environment) {
    [this.#readTarget, this.#env] = [readTarget, env];
  }

  /** Callers that come during a login share it. */
  async get(): Promise<Credentials> {
    const unexpired = Date.now() < (this.#session?.proof?.expiresAtMs ?? Infinity) ? this.#current : undefined;
    if (unexpired && performance.now() < this.#readAgainAtMs) return unexpired;
    this.#current = unexpired;
    this.#renewing ??= this.#renew().finally(() => (this.#renewing = undefined));
    return this.#renewing;
  }

  /** After a 401. A late one, for credentials that have been replaced since, changes nothing. */
  expire(refused: Credentials): void {
    if (refused !== this.#current) return;
    this.#current = undefined;
    delete this.#session?.proof;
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
    const inAddress = loginIn(parseAddress(cluster.server));
    const headers = { ...impersonation(user), ...(inAddress && { authorization: basicAuthorization(...inAddress) }) };
    // A user's secrets never travel in the clear.
    if (server.startsWith("http:")) return { tls: {}, headers };

    const rejectUnauthorized = !cluster["insecure-skip-tls-verify"];
    const ca = rejectUnauthorized ? pemOf(cluster, "certificate-authority") : undefined;
    const [keyPair, stored] = [storedKeyPair(user), storedAuthorization(user)];
    const proof = stored ? undefined : await this.#prove(target, ca, keyPair !== undefined);
    const authorization = stored ?? bearer(proof?.token);
    const servername = cluster["tls-server-name"] || undefined;
    const tls = { ca, rejectUnauthorized, servername, ...keyPair, ...proof?.keyPair };
    checkKeyPair(tls, user);
    return { tls, headers: { ...(authorization && { authorization }), ...headers } };
  }

  async #prove(target: Target, ca: Buffer | undefined, hasKeyPair: boolean): Promise<Proof | undefined> {
    const session = (this.#session ??= { target, login: chooseLogin(target, ca, hasKeyPair, this.#env) });
    if (Date.now() >= (session.proof?.expiresAtMs ?? 0)) session.proof = await session.login?.();
    return session.proof;
  }
}
