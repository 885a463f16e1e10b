/** V8 complains on stderr about a flag that it has dropped, so later versions keep their defaults. */
const NEWEST_NODE_TRIED = 24;

/**
 * Each thread compiles the same code for itself, which is a quarter of its time on a large site. The figures are for
 * htminl on the Python and PostgreSQL docs, on two cores.
 */
export const PARSING_ON_THREADS = [
  // Less inlining takes 5% off the processor time, while no inlining adds 5%.
  "--max-inlined-bytecode-size-cumulative=100",
  // Loops are compiled once, and not again for their first round: 2%.
  "--no-turbo-loop-peeling",
  // With a thread on each core, none is free to compile or collect garbage in the background. A worker that stops to
  // compile gets its fast code sooner: 6%.
  "--no-concurrent-recompilation",
  "--no-parallel-scavenge",
].join(" ");

/**
 * A large tree is hashed in well under a second, mostly in system calls. Optimising the code, collecting garbage in
 * parallel and growing the young heap never pay back in that time, and they take the cores from the threads that hash.
 * On 4,900 files with nothing changed, `checksame -c` takes 130 ms of CPU time with these flags and 180 ms without.
 */
export const HASHING_MANY_FILES = "--no-opt --no-parallel-scavenge --semi-space-growth-factor=1";

/**
 * A blog is read in a second or two: too soon for a small young heap, or for deep inlining, to pay. These save about a
 * tenth of the CPU time on 2,000 posts.
 */
export const READING_POSTS = "--semi-space-growth-factor=16 --max-inlined-bytecode-size-cumulative=200";

let isOurs = false;

/** Says that the process runs one of our commands, and not someone's program that uses a library. */
export function claimProcess(): void {
  isOurs = true;
}

/** V8's defaults suit a server, not a run of one second. Flags hold for the whole process, so a library sets none. */
export function tuneEngine(flags: string): void {
  if (!isOurs || Number.parseInt(process.versions.node, 10) > NEWEST_NODE_TRIED) return;
  process.getBuiltinModule("node:v8").setFlagsFromString(flags);
}
