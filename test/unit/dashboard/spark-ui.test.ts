// The dashboard's way to a Spark UI, in front of a server that records what reaches it.
import { once } from "node:events";
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { afterAll, beforeAll, expect, test } from "vitest";
import { serveSparkUi } from "../../../src/dashboard/spark-ui.ts";

const reached: string[] = [];
const spark = createServer(({ method, url }, response) => response.end(String(reached.push(`${method} ${url}`))));
let ui, cookie;

beforeAll(async () => {
  await once(spark.listen(0, "127.0.0.1"), "listening");
  ui = await serveSparkUi(async () => connect((spark.address() as any).port, "127.0.0.1"), "");
  cookie = (await fetch(ui.url)).headers.get("set-cookie")?.split(";")[0];
});
afterAll(() => [spark, ui.server].forEach((server) => server.close().closeAllConnections()));

test.for([
  ["GET", "/stages/stage/?id=1", true],
  ["GET", "/api/v1/applications/app/stages?status=killed&from=/kill", true],
  ["GET", "/history/kill-switch/jobs/", true],
  ["GET", "/stages/stage/kill/?id=1", false],
  ["GET", "/jobs/job/kill?id=1", false],
  ["HEAD", "/jobs/job/kill;a/?id=1", false],
  ["GET", "/jobs/job/%6bill/?id=%", false],
  ["POST", "/jobs/", false],
])("%s %s is passed on: %s", async ([method, path, isPassed]: any) => {
  const [answer] = await once(request(ui.url, { method, path, headers: { cookie } }).end(), "response");
  answer.resume();
  expect([answer.statusCode, reached.includes(`${method} ${path}`)]).toEqual([isPassed ? 200 : 403, isPassed]);
});
