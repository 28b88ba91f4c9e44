// What `submit` does inside a driver's pod: it copies files there, and lends it the user's input or terminal.
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { Writable } from "node:stream";
import type { Access } from "../../kube/access.ts";
import { ConnectionError, SetupError } from "../../kube/errors.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { podPath } from "../../kube/model/paths.ts";
import { sparkContainerName } from "../../kube/model/pod-state.ts";
import { CHANNEL, execute, openChannels } from "../../kube/streams.ts";
import { FINISH_COMMAND, receiveCommand, UPLOAD_CONTAINER } from "../../spark/pod/upload.ts";
import type { LocalFile } from "../../submit/local-files.ts";
import { progressBar } from "../common/terminal.ts";

const CHUNK_BYTES = 64 * 1024;

export async function upload(access: Access, { metadata }: Pod, files: LocalFile[]): Promise<void> {
  const report = progressBar(
    "Uploading",
    files.reduce((sum, { bytes }) => sum + bytes, 0),
  );
  let doneBytes = 0;
  async function* read({ path, bytes }: LocalFile): AsyncGenerator<Buffer> {
    const goal = doneBytes + bytes;
    for await (const chunk of createReadStream(path)) {
      doneBytes += chunk.length;
      if (doneBytes > goal) break;
      yield chunk;
      report(doneBytes);
    }
    if (doneBytes !== goal) throw new SetupError(`${path} has changed since it was submitted`);
  }
  for (const file of files)
    await execute(access, podPath(metadata), UPLOAD_CONTAINER, receiveCommand(file.name, file.bytes), read(file));
  await execute(access, podPath(metadata), UPLOAD_CONTAINER, FINISH_COMMAND);
}

/** The container has `stdinOnce`, so the end of the connection is the end of its input. */
export async function sendScript(access: Access, pod: Pod, script: Buffer, stop: AbortSignal): Promise<void> {
  const query = Object.entries({ container: sparkContainerName(pod), stdin: "true" });
  let hasShellEnded = false;
  const channels = await openChannels(access, `${podPath(pod.metadata)}/attach`, query, (channel, bytes) => {
    hasShellEnded ||= channel === CHANNEL.result && bytes.length > 0;
  });
  if (stop.aborted) return channels.close();
  stop.addEventListener("abort", () => channels.close());
  try {
    for (let start = 0; start < script.length; start += CHUNK_BYTES)
      await channels.send(CHANNEL.input, script.subarray(start, start + CHUNK_BYTES));
    await channels.finish();
  } catch (cause) {
    if (!hasShellEnded && !stop.aborted) throw new ConnectionError("the connection ended early", { cause });
  }
}

/** Until the session or the connection ends. */
export async function attachTerminal(access: Access, pod: Pod): Promise<void> {
  const { stdin, stdout } = process;
  const query = Object.entries({ container: sparkContainerName(pod), stdin: "true", stdout: "true", tty: "true" });
  const channels = await openChannels(access, `${podPath(pod.metadata)}/attach`, query, (channel, bytes) =>
    channel === CHANNEL.output && !stdout.write(bytes) ? once(stdout, "drain") : undefined,
  );
  // A send fails only on a connection that is closing, which ends the session below.
  const send = (channel: number, bytes: Buffer): Promise<void> => channels.send(channel, bytes).catch(() => {});
  const keyboard = new Writable({
    write: (bytes: Buffer, _, done) => void send(CHANNEL.input, bytes).then(() => done()),
  });
  // A terminal that reports no size would leave the shell no room for its prompt.
  const resize = (): void =>
    void send(CHANNEL.resize, Buffer.from(JSON.stringify({ Width: stdout.columns || 120, Height: stdout.rows || 40 })));
  stdin.setRawMode(true);
  stdin.pipe(keyboard);
  stdout.on("resize", resize);
  resize();
  await channels.closed;
  stdout.off("resize", resize);
  stdin.unpipe(keyboard).pause();
  stdin.setRawMode(false);
}
