/** What a login gives. */
export interface Proof {
  token?: string;
  keyPair?: { cert: string; key: string };
  /** Infinity for one that holds until the API server refuses it. */
  expiresAtMs: number;
}

export type Login = () => Promise<Proof>;

/** From a timestamp that may be absent. */
export function expiryOf(timestamp: unknown): number {
  return (typeof timestamp === "string" && Date.parse(timestamp)) || Infinity;
}

/** The `config` of an auth-provider. */
export type ProviderSettings = Record<string, string | undefined>;
