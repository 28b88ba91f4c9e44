// The Secret for the values that a command line or its files have written out.
import { Refusal } from "../input/problem.ts";
import { attach, toKey } from "./attachments.ts";
import type { AttachedFile, Draft } from "./draft.ts";
import { MAX_INLINE_KIB } from "./local-files.ts";

const SUFFIX = "properties";

export interface SecretKey {
  name: string;
  key: string;
}

export class SecretStore {
  readonly #draft: Draft;
  readonly #files: AttachedFile[] = [];

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  /** `content` tells a person what to put under that key. */
  add(name: string, value: string, content = `the value of ${name}`): SecretKey {
    const number = this.#files.length + 1;
    const key = this.#files.some((file) => file.key === toKey(name)) ? `${toKey(name)}-${number}` : toKey(name);
    this.#files.push({ key, path: `FILE_${number}`, bytes: Buffer.from(value), content });
    if (this.#files.reduce((sum, { bytes }) => sum + bytes.length, 0) > MAX_INLINE_KIB * 1024)
      throw new Refusal(name, `brings the secret values to more than ${MAX_INLINE_KIB} KiB; send it with --files`);
    this.#draft.notes.push(`${name} goes into a Secret`);
    return { name: `${this.#draft.name}-${SUFFIX}`, key };
  }

  attach(): void {
    if (this.#files.length > 0) attach(this.#draft, "Secret", SUFFIX, this.#files);
  }
}
