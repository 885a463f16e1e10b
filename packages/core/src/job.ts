import { type Diagnostic, diagnose } from "./diagnostics.ts";

/** One kind of work that a pool spreads over threads. Tasks, results and settings are cloned between threads. */
export interface Job<Task, Result, Settings> {
  /** Unique among the jobs that one worker file serves. */
  name: string;
  /** Roughly how many milliseconds the task takes. It orders the tasks, weighs progress and decides on workers. */
  cost(task: Task, settings: Settings): number;
  /** Whether the task would hold up the progress bar and Ctrl-C. If any would, only workers take tasks. */
  blocks?(task: Task, settings: Settings): boolean;
  /**
   * Whether a task does its work at once and then only waits for the disk, as after `writeInBackground`. A thread
   * begins its next tasks meanwhile, so what is left of a task must use no buffer that they share.
   */
  waitsForDisk?: boolean;
  /** The file to name if the task fails. */
  file(task: Task): string;
  /** Called once on each thread that takes part in a run; what the runner closes over is that thread's cache. */
  start(settings: Settings): Runner<Task, Result> | Promise<Runner<Task, Result>>;
}

/** A long task may call this with the share of it that is done, from 0 to 1, to keep the progress moving. */
export type Advance = (share: number) => void;

type Runner<Task, Result> = (task: Task, advance?: Advance) => Result | Promise<Result>;

export type Outcome<Result> = { result: Result; error?: undefined } | { result?: undefined; error: Diagnostic };

/** Word of the task at `position`: its outcome, or else the share of it that is done. */
export interface Update<Result = unknown> {
  position: number;
  share: number;
  outcome?: Outcome<Result>;
}

/** What every thread of a run gets. */
export interface Assignment<Task, Settings> {
  job: string;
  settings: Settings;
  /** In the order in which they are taken. */
  tasks: readonly Task[];
  /** Shared memory with the position of the next free task, so that no thread waits for the main one to hand out work. */
  cursor: Int32Array;
}

/** How many tasks of one thread may wait for the disk at a time. */
const MOST_WAITING = 32;

/** Takes tasks until none is left. */
export async function takeTasks<Task, Result, Settings>(
  job: Job<Task, Result, Settings>,
  { settings, tasks, cursor }: Assignment<Task, Settings>,
  deliver: (update: Update<Result>) => void,
): Promise<void> {
  const run = await job.start(settings);
  const attempt = async (position: number): Promise<Update<Result>> => {
    const task = tasks[position] as Task;
    try {
      return { position, share: 1, outcome: { result: await run(task, (share) => deliver({ position, share })) } };
    } catch (error) {
      return { position, share: 1, outcome: { error: diagnose(error, job.file(task)) } };
    }
  };
  const waiting: Promise<Update<Result>>[] = [];
  const finishAllBut = async (count: number): Promise<void> => {
    while (waiting.length > count) deliver(await (waiting.shift() as Promise<Update<Result>>));
  };
  let breathed = Date.now();
  for (let position = Atomics.add(cursor, 0, 1); position < tasks.length; position = Atomics.add(cursor, 0, 1)) {
    waiting.push(attempt(position));
    await finishAllBut(job.waitsForDisk ? MOST_WAITING : 0);
    if (Date.now() - breathed > 20) {
      // Lets signals, the progress bar and other threads' messages through.
      await new Promise(setImmediate);
      await finishAllBut(1);
      breathed = Date.now();
    }
  }
  await finishAllBut(0);
}
