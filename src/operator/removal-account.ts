// Whatever removes the operator deletes its account and roles in the same moment. So it keeps a token of another account.
import { setTimeout as delay } from "node:timers/promises";
import type { Logger } from "pino";
import type { Access } from "../kube/access.ts";
import { KubeClient } from "../kube/client.ts";
import type { Credentials } from "../kube/login/credentials.ts";
import { pathOf } from "../kube/model/paths.ts";
import { messageOf } from "../text/error-message.ts";

const LIFE_SECONDS = 3600;
const RENEW_MS = 10 * 60_000;
const RETRY_MS = 5000;
const TIMEOUT_MS = 2000;
// One failure may be a right that has not reached every API server yet.
const FAILURES_TO_WARN = 3;

export class RemovalAccount {
  readonly #access: Access;
  readonly #client: KubeClient;
  readonly #name: string;
  #credentials: Credentials | undefined;

  constructor(access: Access, name: string) {
    [this.#access, this.#client, this.#name] = [access, new KubeClient(access), name];
  }

  async keepToken(log: Logger, signal: AbortSignal): Promise<void> {
    let failures = 0;
    while (!signal.aborted) {
      try {
        await this.#renew();
        failures = 0;
      } catch (error) {
        if (++failures === FAILURES_TO_WARN)
          log.warn({ error: messageOf(error) }, `without the account ${this.#name}, a removal would leave finalizers`);
      }
      await delay(failures > 0 ? RETRY_MS : RENEW_MS, undefined, { signal }).catch(() => {});
    }
  }

  /** Undefined if there has never been a token. */
  async client(): Promise<KubeClient | undefined> {
    // The account may have been made anew since the last one.
    await this.#renew().catch(() => {});
    const credentials = this.#credentials;
    return credentials && new KubeClient({ ...this.#access, credentials: async () => credentials, expire() {} });
  }

  async #renew(): Promise<void> {
    const { status } = await this.#client.json<{ status: { token: string } }>({
      method: "POST",
      path: `${pathOf("v1", "serviceaccounts", this.#access.namespace, this.#name)}/token`,
      body: { spec: { expirationSeconds: LIFE_SECONDS } },
      timeoutMs: TIMEOUT_MS,
      retries: 0,
    });
    const { tls } = await this.#access.credentials();
    this.#credentials = { tls, headers: { authorization: `Bearer ${status.token}` } };
  }
}
