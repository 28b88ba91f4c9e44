import { messageOf } from "../text/error-message.ts";
import { fieldsOf, parseJson, textOf } from "../text/json.ts";
import { printable } from "../text/printable.ts";

const MAX_RETRY_AFTER_MS = 10_000;

/** The API server answered, and said no. */
export class ApiError extends Error {
  readonly status: number;
  readonly retryAfterMs: number;
  /** Its code for the cause, such as AlreadyExists. */
  readonly reason: string | undefined;

  constructor(status: number, message: string, retryAfterMs = 0, reason?: string) {
    super(message);
    this.status = status;
    this.retryAfterMs = retryAfterMs;
    this.reason = reason;
  }
}

export function toApiError(status: number, body: string, retryAfterSeconds = 0): ApiError {
  const { message: said, reason } = fieldsOf(parseJson(body));
  // A proxy's error page is its own message.
  const message = printable(textOf(said) ?? (body.trim().slice(0, 500) || `HTTP ${status}`));
  return new ApiError(status, message, Math.min(retryAfterSeconds * 1000 || 0, MAX_RETRY_AFTER_MS), textOf(reason));
}

/** No answer came, so the request may or may not have taken effect. */
export class ConnectionError extends Error {}

/** Stops the program with one line that says what to put right. */
export class SetupError extends Error {}

/** Whatever kept a request from its answer may pass, a failed login too. */
export function asRequestFailure(cause: unknown, server: string): ApiError | ConnectionError {
  if (cause instanceof ApiError) return cause;
  return new ConnectionError(`Cannot reach the API server at ${server}: ${messageOf(cause)}`, { cause });
}

export function hasStatus(error: unknown, ...statuses: number[]): error is ApiError {
  return error instanceof ApiError && statuses.includes(error.status);
}

export function isTransient(error: unknown): error is ApiError | ConnectionError {
  return error instanceof ConnectionError || hasStatus(error, 401, 408, 429, 500, 502, 503, 504);
}

/** The result, or undefined if the API server answers with one of these statuses. */
export async function unless<T>(statuses: number[], request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (hasStatus(error, ...statuses)) return undefined;
    throw error;
  }
}

/** A 404 that names what it lacks. One that does not is for a kind that the API server does not know. */
export function isMissingObject(error: unknown): error is ApiError {
  return hasStatus(error, 404) && /" not found$/.test(error.message);
}

/** One line for a person, if it is the API server's doing. */
export function explainFailure(error: unknown, server: string): unknown {
  if (isMissingObject(error)) return new SetupError(error.message);
  if (hasStatus(error, 404))
    return new SetupError(
      `Firesteel's CRDs are not all installed at ${server}; run firesteel install, install the chart, or: kubectl apply -f crds/`,
    );
  if (hasStatus(error, 401) && server.startsWith("http:"))
    return new SetupError(`The API server at ${server} wants credentials, which are sent only to an https:// server`);
  if (hasStatus(error, 401)) return new SetupError(`The API server at ${server} does not accept our credentials`);
  if (error instanceof ApiError) return new SetupError(`The API server at ${server} refused us: ${error.message}`);
  return error instanceof ConnectionError ? new SetupError(error.message) : error;
}
