export interface Progress {
  /** Tasks finished, and in all. A run with several stages starts again from 0 for each. */
  done: number;
  total: number;
  /** The share of the stage's work that is done, from 0 to 1. */
  fraction: number;
}

/** What every long-running library function takes. */
export interface RunOptions {
  /** The most threads to use, counting the calling one. Defaults to the number of cores. */
  jobs?: number;
  /** Stops the run between files and rejects with the signal's reason. Every file stays whole. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}
