// Runs the benchmarks of the tools named, or of all, and prints Markdown tables.
import { availableParallelism, cpus } from "node:os";
import { TOOLS } from "@tools/core/build/tools";

const named = process.argv.slice(2);
const unknown = named.find((name) => !TOOLS.some((tool) => tool === name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from ${TOOLS.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const tool of named.length > 0 ? named : TOOLS) {
  console.log(`\n## ${tool}`);
  const { benchmark }: { benchmark(): void | Promise<void> } = await import(`./${tool}.ts`);
  await benchmark();
}
