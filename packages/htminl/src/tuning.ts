/**
 * Each thread compiles the same code for itself, and for a site of common size that takes as long as the work. Less
 * inlining halves it. Collecting garbage in parallel only takes the cores from the other threads.
 */
const FLAGS = "--max-inlined-bytecode-size-cumulative=100 --no-parallel-scavenge";
/** V8 complains on stderr about a flag that it has dropped. */
const NEWEST_NODE_TRIED = 24;

/** For the command line only, since the flags hold for the whole process. */
export function tuneEngine(): void {
  if (Number.parseInt(process.versions.node, 10) > NEWEST_NODE_TRIED) return;
  process.getBuiltinModule("node:v8").setFlagsFromString(FLAGS);
}
