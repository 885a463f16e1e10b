/**
 * A large tree is hashed in well under a second, mostly in system calls. Optimising the code, collecting garbage in
 * parallel and growing the young heap never pay back in that time, and they take the cores from the threads that hash.
 */
const FLAGS = "--no-opt --no-parallel-scavenge --semi-space-growth-factor=1";
/** V8 complains on stderr about a flag that it has dropped, so later versions keep their defaults. */
const LAST_NODE_TRIED = 24;

let pending = false;

/** The settings hold for the whole process, so only the command line allows them, and never the library. */
export function allowTuning(): void {
  pending = Number.parseInt(process.versions.node, 10) <= LAST_NODE_TRIED;
}

export function tuneForManyFiles(): void {
  if (pending) process.getBuiltinModule("node:v8").setFlagsFromString(FLAGS);
  pending = false;
}
