// Runs the benchmarks named, or all, and prints Markdown tables.
import { availableParallelism, cpus } from "node:os";
import { TOOLS } from "@tools/core/build/tools";

const BENCHMARKS: readonly string[] = ["chain", ...TOOLS, "verify"];

const named = process.argv.slice(2);
const unknown = named.find((name) => !BENCHMARKS.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from ${BENCHMARKS.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const name of named.length > 0 ? named : BENCHMARKS) {
  console.log(`\n## ${name}`);
  const { benchmark }: { benchmark(): void | Promise<void> } = await import(`./${name}.ts`);
  await benchmark();
}
