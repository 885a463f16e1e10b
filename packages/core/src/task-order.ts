/** Its multiples, less their whole parts, fall evenly between 0 and 1. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** So that no thread begins a long task when the others are about to finish. */
export function costliestFirst<Task extends { cost: number }>(tasks: readonly Task[]): Task[] {
  return [...tasks].sort((a, b) => b.cost - a.cost);
}

/**
 * Mixes large tasks, which keep the processor busy, with small ones, which mostly wait for the disk. That takes 6% off
 * htminl's time on the Python and PostgreSQL docs. A task still begins early enough to end with the others: if each
 * thread has 1,000 ms of work, one of 100 ms is among the first 60%, and one of 250 ms comes first.
 */
export function mixed<Task extends { cost: number }>(tasks: readonly Task[], costPerThread: number): Task[] {
  return costliestFirst(tasks)
    .map((task, rank) => ({ task, place: ((rank * GOLDEN_RATIO) % 1) * Math.max(costPerThread - 4 * task.cost, 0) }))
    .sort((a, b) => a.place - b.place)
    .map(({ task }) => task);
}
