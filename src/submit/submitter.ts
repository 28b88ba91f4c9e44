/** All that a command line may read of the machine that it was typed on. */
export interface Submitter {
  env: Record<string, string | undefined>;
  /** Undefined if there is nothing of that name. */
  inspect(path: string): { isDirectory: boolean; bytes: number } | undefined;
  read(path: string): Uint8Array;
  list(directory: string): string[];
}
