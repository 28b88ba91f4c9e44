import type { Dispatcher } from "undici";
import type { TimeLimit } from "./time-limit.ts";

export interface Answer {
  statusCode: number;
  headers: Dispatcher.ResponseData["headers"];
  text: string;
}

/** One request and its whole answer. The stream and the signal that `request` needs would double its cost. */
export function exchange(
  dispatcher: Dispatcher,
  options: Dispatcher.DispatchOptions,
  limit: TimeLimit,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const answer: Answer = { statusCode: 0, headers: {}, text: "" };
    const chunks: Buffer[] = [];
    // undici can abort only once it has connected, so a handshake that hangs would outlast the limit.
    limit.onExpiry(reject);
    dispatcher.dispatch(options, {
      onRequestStart: (controller) => limit.onExpiry((reason) => controller.abort(reason)),
      onResponseStart(_, statusCode, headers) {
        answer.statusCode = statusCode;
        answer.headers = headers;
      },
      onResponseData: (_, chunk) => void chunks.push(chunk),
      onResponseEnd() {
        answer.text = Buffer.concat(chunks).toString();
        resolve(answer);
      },
      onResponseError: (_, error) => reject(error),
    });
  });
}
