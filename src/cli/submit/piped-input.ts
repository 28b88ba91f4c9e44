// The script that is piped to a shell. It is read to its end before the session exists.
import { fstatSync } from "node:fs";
import { decodeText } from "../../input/decode.ts";
import { readAtMost } from "../../runtime/read-at-most.ts";
import { Refusal } from "../../input/problem.ts";
import { INPUT_SIZE_VARIABLE } from "../../spark/pod/session.ts";
import type { Plan } from "../../submit/plan.ts";
import { fieldsOf } from "../../text/json.ts";
import { say } from "../common/terminal.ts";

const SOURCE = "the piped script";
const MAX_SCRIPT_MIB = 16;
const HINT_MS = 5000;

export async function readPipedScript(): Promise<Buffer> {
  const hint = setTimeout(
    () => say("Waiting for the end of the piped script; if there is none, add < /dev/null"),
    HINT_MS,
  ).unref();
  const bytes = await readAtMost(process.stdin, MAX_SCRIPT_MIB);
  clearTimeout(hint);
  if (bytes === undefined)
    throw new Refusal(SOURCE, `is larger than ${MAX_SCRIPT_MIB} MiB; send its data with --files`);
  return Buffer.from(decodeText(bytes, SOURCE));
}

/** For a command that would leave before the pod can take its input. */
export function refusePipedScript(): void {
  const input = fstatSync(0);
  if (input.isFIFO() || (input.isFile() && input.size > 0))
    throw new Refusal("--no-wait", "leaves before a piped script can be sent; leave it out, or submit a file");
}

export function withPipedScript(plan: Plan, script: Buffer): Plan {
  const { application } = plan;
  const driver = fieldsOf(application.spec["driver"]);
  const env = [driver["env"] ?? [], { name: INPUT_SIZE_VARIABLE, value: String(script.length) }].flat();
  const spec = { ...application.spec, pipedInput: true, driver: { ...driver, env } };
  return { ...plan, application: { ...application, spec } };
}
