const REPORT_EVERY_MS = 30_000;

function formatDuration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  return seconds < 60 ? `${seconds} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** Announces a slow step, and repeats its latest `report` until it ends. Lines only, so that logs and terminals agree. */
export async function withProgress<T>(
  title: string,
  work: (report: (detail: string) => void) => Promise<T>,
): Promise<T> {
  const startMs = Date.now();
  const elapsed = (): string => formatDuration(Date.now() - startMs);
  let detail = "working";
  console.error(`${title} ...`);
  const timer = setInterval(() => console.error(`${title}: ${detail} (${elapsed()})`), REPORT_EVERY_MS);
  try {
    const result = await work((latest) => (detail = latest));
    console.error(`${title}: done in ${elapsed()}`);
    return result;
  } finally {
    clearInterval(timer);
  }
}
