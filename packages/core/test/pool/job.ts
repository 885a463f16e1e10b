import { threadId } from "node:worker_threads";

/** The calling thread holds its first task until a worker has taken one, so that both surely take part. */
export const meetingJob = {
  name: "meeting",
  cost: ({ cost }) => cost,
  file: ({ name }) => name,
  start:
    ({ met, dying }) =>
    ({ name }) => {
      if (met && threadId === 0) Atomics.wait(met, 0, 0);
      if (met && threadId !== 0) {
        Atomics.store(met, 0, 1);
        Atomics.notify(met, 0);
        if (dying) process.exit(7);
      }
      if (name === "bad") throw Object.assign(new Error("EACCES"), { code: "EACCES", syscall: "open" });
      return { name, threadId };
    },
};
