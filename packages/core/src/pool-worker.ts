import { parentPort } from "node:worker_threads";
import { type Assignment, type Job, takeTasks, type Update } from "./job.ts";

export type ToWorker = { run: number; assignment: Assignment<unknown, unknown> } | "stop";
/** With no update, it is word that this worker has found no more tasks to take. */
export type FromWorker = { run: number; update?: Update };

/** The whole of a tool's `worker.ts`: offers its jobs to the pool. */
export function serve(...jobs: Job<never, unknown, never>[]): void {
  const port = parentPort;
  if (!port) throw new Error("This file runs only as a worker thread");
  port.on("message", async (message: ToWorker) => {
    // Exiting, unlike being terminated, discards this thread's unfinished writes.
    if (message === "stop") process.exit();
    const { run, assignment } = message;
    const job = jobs.find(({ name }) => name === assignment.job) as Job<unknown, unknown, unknown> | undefined;
    if (!job) throw new Error(`This worker does not serve the job "${assignment.job}"`);
    await takeTasks(job, assignment, (update) => port.postMessage({ run, update } satisfies FromWorker));
    port.postMessage({ run } satisfies FromWorker);
  });
}
