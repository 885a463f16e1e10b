import type { Worker } from "node:worker_threads";
import { UsageError } from "./diagnostics.ts";
import { type Assignment, type Job, type Outcome, takeTasks, type Update } from "./job.ts";
import type { FromWorker, ToWorker } from "./pool-worker.ts";
import type { RunOptions } from "./run-options.ts";
import { costliestFirst, mixed } from "./task-order.ts";

/** Milliseconds of work that repay the start of one more thread. */
const WORTH_A_WORKER = 120;

interface Run {
  /** The workers that may still hold one of its tasks. */
  busy: Set<Worker>;
  deliver(update: Update): void;
  wake(): void;
}

function release(run: Run, worker: Worker): void {
  run.busy.delete(worker);
  run.wake();
}

/** Runs jobs on the calling thread and as many workers as the work repays. Workers stay warm between runs. */
export class Pool {
  readonly #workerFile: URL;
  readonly #options: RunOptions;
  readonly #workers = new Set<Worker>();
  readonly #runs = new Map<number, Run>();
  #lastRun = 0;
  #death: string | undefined;

  /** `workerFile` is the tool's built `worker.ts`: `new URL("./worker.cjs", import.meta.url)`. */
  constructor(workerFile: URL, options: RunOptions) {
    if (options.jobs !== undefined && !(Number.isInteger(options.jobs) && options.jobs >= 1)) {
      throw new UsageError(`jobs must be a whole number from 1, not ${options.jobs}`);
    }
    this.#workerFile = workerFile;
    this.#options = options;
  }

  /** Starts the workers that `cost` milliseconds of work repay. Call it early, and they load during the planning. */
  warm(cost: number, tasks = Number.POSITIVE_INFINITY): void {
    this.#grow(this.#threadsFor(cost, tasks) - 1);
  }

  /** Counts the calling thread. */
  #threadsFor(cost: number, tasks: number): number {
    const useful = Math.min(Math.max(Math.floor(cost / WORTH_A_WORKER), this.#workers.size) + 1, tasks);
    if (useful <= 1) return 1;
    return Math.min(useful, this.#options.jobs ?? process.getBuiltinModule("node:os").availableParallelism());
  }

  #grow(workers: number): void {
    if (workers <= this.#workers.size || this.#death !== undefined) return;
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    while (this.#workers.size < workers) {
      try {
        // Jobs print nothing, and joining their streams to ours would cost the creation of process.stdout.
        this.#adopt(new Worker(this.#workerFile, { stdout: true, stderr: true }));
      } catch {
        // Out of threads or descriptors: those that did start share the work.
        return;
      }
    }
  }

  #adopt(worker: Worker): void {
    this.#workers.add(worker);
    worker.on("message", ({ run: id, update }: FromWorker) => {
      const run = this.#runs.get(id);
      if (run && update) run.deliver(update);
      else if (run) release(run, worker);
    });
    worker.on("error", (error: Error) => {
      this.#death = error.message;
    });
    worker.on("exit", (code) => {
      if (!this.#workers.delete(worker)) return;
      this.#death ??= `it exited with status ${code}`;
      for (const run of this.#runs.values()) release(run, worker);
    });
  }

  /** The outcome of each task, in the order of `tasks`. A task that fails does not stop the others. */
  async run<Task, Result, Settings>(
    job: Job<Task, Result, Settings>,
    tasks: readonly Task[],
    settings: Settings,
  ): Promise<Outcome<Result>[]> {
    const { signal, onProgress } = this.#options;
    const entries = tasks.map((task, index) => ({ task, index, cost: job.cost(task, settings), share: 0 }));
    const totalCost = entries.reduce((sum, { cost }) => sum + cost, 0);
    const threads = this.#threadsFor(totalCost, tasks.length);
    const queue = job.waitsForDisk ? mixed(entries, totalCost / threads) : costliestFirst(entries);
    const standsAside = tasks.some((task) => job.blocks?.(task, settings));
    const workers = threads - (standsAside ? 0 : 1);
    this.#grow(workers);
    signal?.throwIfAborted();

    const cursor = new Int32Array(new SharedArrayBuffer(4));
    const assignment: Assignment<Task, Settings> = {
      job: job.name,
      settings,
      tasks: queue.map(({ task }) => task),
      cursor,
    };
    const outcomes = new Array<Outcome<Result> | undefined>(tasks.length);
    let done = 0;
    let doneCost = 0;
    let wake = (): void => {};
    const halt = (): void => {
      Atomics.store(cursor, 0, tasks.length);
      wake();
    };
    const deliver = ({ position, share, outcome }: Update): void => {
      const queued = queue[position] as (typeof queue)[number];
      if (share > queued.share) {
        doneCost += queued.cost * (share - queued.share);
        queued.share = share;
      }
      if (outcome) {
        outcomes[queued.index] = outcome as Outcome<Result>;
        done += 1;
      }
      onProgress?.({ done, total: tasks.length, fraction: totalCost > 0 ? Math.min(doneCost / totalCost, 1) : 1 });
      wake();
    };

    const id = ++this.#lastRun;
    const busy = new Set([...this.#workers].slice(0, workers));
    const workersDone = async (): Promise<void> => {
      while (done < tasks.length && !signal?.aborted && busy.size > 0) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    };
    this.#runs.set(id, { busy, deliver, wake: () => wake() });
    signal?.addEventListener("abort", halt);
    try {
      for (const worker of busy) worker.postMessage({ run: id, assignment } satisfies ToWorker);
      onProgress?.({ done, total: tasks.length, fraction: 0 });
      // Standing aside, this thread finds tasks left only if the workers died.
      if (standsAside) await workersDone();
      await takeTasks(job, assignment, deliver);
      await workersDone();
      signal?.throwIfAborted();
    } finally {
      halt();
      signal?.removeEventListener("abort", halt);
      this.#runs.delete(id);
    }
    const lost = { cause: `its worker thread died (${this.#death})`, remedy: "Run again, perhaps with --jobs 1." };
    return tasks.map((task, index) => outcomes[index] ?? { error: { file: job.file(task), ...lost } });
  }

  /** Ends the workers, without waiting for them. */
  close(): void {
    for (const worker of this.#workers) {
      // Only an aborted run leaves workers in mid-task, and those must get the chance to discard their writes.
      if (this.#options.signal?.aborted) worker.postMessage("stop" satisfies ToWorker);
      else void worker.terminate();
    }
    this.#workers.clear();
  }
}

/** Lends a pool to `work`, and closes it afterwards. */
export async function withPool<T>(workerFile: URL, options: RunOptions, work: (pool: Pool) => Promise<T>): Promise<T> {
  const pool = new Pool(workerFile, options);
  try {
    return await work(pool);
  } finally {
    pool.close();
  }
}
