/** A run is over in a second or two: too soon for a small young heap, or for deep inlining, to pay. */
const FLAGS = "--semi-space-growth-factor=16 --max-inlined-bytecode-size-cumulative=200";

/** For the command only, since it holds for the whole process. */
export function tuneEngine(): void {
  // It was measured on Node 20 alone, and a V8 that has dropped a flag complains on stderr.
  if (process.versions.node.startsWith("20.")) process.getBuiltinModule("node:v8").setFlagsFromString(FLAGS);
}
