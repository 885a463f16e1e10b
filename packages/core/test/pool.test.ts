import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { bundle } from "../build/bundle.ts";
import { withPool } from "../src/pool.ts";
import { mixed } from "../src/task-order.ts";
import { tempFolder } from "../testing/folder.ts";
import { meetingJob } from "./pool/job.ts";

async function builtWorker() {
  const folder = tempFolder();
  await bundle([fileURLToPath(new URL("pool/worker.ts", import.meta.url))], folder, []);
  return pathToFileURL(join(folder, "worker.cjs"));
}

const NO_WORKER = new URL("file:///absent/worker.cjs");
const tasksOf = (names, cost = 1000) => names.map((name, index) => ({ name, cost: cost * (index + 1) }));
const meeting = () => new Int32Array(new SharedArrayBuffer(4));

test("shares work with a worker that stays for the next run, and keeps the order of tasks", async () => {
  await withPool(await builtWorker(), { jobs: 2 }, async (pool) => {
    const threads = new Set();
    for (let round = 0; round < 2; round++) {
      const outcomes = await pool.run(meetingJob, tasksOf(["a", "bad", "c", "d"]), { met: meeting() });
      expect(outcomes.map(({ result }) => result?.name)).toEqual(["a", undefined, "c", "d"]);
      expect(outcomes[1].error).toMatchObject({ file: "bad", cause: "permission denied" });
      for (const { result } of outcomes) if (result) threads.add(result.threadId);
    }
    expect(threads.size).toBe(2);
  });
});

test("takes the costliest first, and weighs progress by cost", async () => {
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  await withPool(NO_WORKER, { onProgress }, (pool) => pool.run(meetingJob, tasksOf(["a", "b", "c", "d"], 1), {}));
  expect(fractions).toEqual([0, 0.4, 0.7, 0.9, 1]);
});

test("tasks that wait for the disk overlap, but never more than a few dozen", async () => {
  let [waiting, most] = [0, 0];
  const run = async ({ name }) => {
    most = Math.max(most, ++waiting);
    await new Promise((resolve) => setTimeout(resolve, 1));
    waiting--;
    if (name === "7") throw Object.assign(new Error("EACCES"), { code: "EACCES", syscall: "rename" });
    return name;
  };
  const names = Array.from({ length: 300 }, (_, n) => String(n));
  const job = { ...meetingJob, waitsForDisk: true, start: () => run };
  const outcomes = await withPool(NO_WORKER, { jobs: 1 }, (pool) => pool.run(job, tasksOf(names, 1), {}));
  expect(outcomes.map(({ result, error }) => result ?? error.cause)).toEqual(names.with(7, "permission denied"));
  expect(waiting).toBe(0);
  expect(most).toBeGreaterThan(1);
  expect(most).toBeLessThan(50);
});

test("a mixed order spreads the large tasks, and starts with one that is most of a thread's work", () => {
  const costs = [600, ...Array(50).fill(10), ...Array(50).fill(1)];
  const tasks = costs.map((cost) => ({ cost })).reverse();
  const order = mixed(tasks, 1000).map(({ cost }) => cost);
  expect(order[0]).toBe(600);
  expect(order.toSorted((a, b) => b - a)).toEqual(costs);
  for (let at = 1; at < 90; at += 10) expect(new Set(order.slice(at, at + 10))).toEqual(new Set([1, 10]));
});

test("a task may report its own progress, which never goes back", async () => {
  const fractions = [];
  const job = { ...meetingJob, start: () => (_, advance) => [0.25, 0.5, 0.25].map((share) => advance(share)) };
  const options = { onProgress: ({ fraction }) => fractions.push(fraction) };
  await withPool(NO_WORKER, options, (pool) => pool.run(job, tasksOf(["a"]), {}));
  expect(fractions).toEqual([0, 0.25, 0.5, 0.5, 1]);
});

test("a worker that dies fails only the task that it held", async () => {
  const outcomes = await withPool(await builtWorker(), { jobs: 2 }, (pool) =>
    pool.run(meetingJob, tasksOf(["a", "b", "c", "d"]), { met: meeting(), dying: true }),
  );
  expect(outcomes.flatMap(({ error }) => error?.cause ?? [])).toEqual([
    "its worker thread died (it exited with status 7)",
  ]);
});

test("the work is done even if no worker can start", async () => {
  const outcomes = await withPool(NO_WORKER, { jobs: 2 }, (pool) => pool.run(meetingJob, tasksOf(["a", "b"]), {}));
  expect(outcomes.map(({ result }) => result.name)).toEqual(["a", "b"]);
});

test("a task that blocks keeps the calling thread free, unless no worker can start", async () => {
  const job = { ...meetingJob, blocks: ({ name }) => name === "b" };
  const threadsOf = async (worker) => {
    const outcomes = await withPool(worker, { jobs: 1 }, (pool) => pool.run(job, tasksOf(["a", "b"], 1), {}));
    return outcomes.map(({ result }) => (result.threadId === 0 ? "calling" : "worker"));
  };
  expect(await threadsOf(await builtWorker())).toEqual(["worker", "worker"]);
  expect(await threadsOf(NO_WORKER)).toEqual(["calling", "calling"]);
});

test("an abort stops between tasks", async () => {
  const controller = new AbortController();
  let finished = 0;
  const onProgress = ({ done }) => {
    finished = done;
    if (done === 1) controller.abort(new Error("enough"));
  };
  const options = { jobs: 1, signal: controller.signal, onProgress };
  await expect(withPool(NO_WORKER, options, (pool) => pool.run(meetingJob, tasksOf(["a", "b"]), {}))).rejects.toThrow(
    "enough",
  );
  expect(finished).toBe(1);
});
