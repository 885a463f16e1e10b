import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./folders.ts";
import { ours, printRace, race } from "./measure.ts";

export function benchmark(): void {
  const empty = join(scratchFolder(), "empty.cjs");
  writeFileSync(empty, "");
  const contenders = [
    { name: "Node running an empty file", command: [process.execPath, empty] },
    { name: "`fyi info`", command: ours("fyi", "info", "One message") },
    { name: "`fyi info -i`: a flag loads the parser", command: ours("fyi", "info", "-i", "One message") },
  ];
  printRace("One message", race(contenders, 101));
}
