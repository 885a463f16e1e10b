import { readStdinInto } from "@tools/core/read";

/**
 * The lines of standard input as they arrive, in batches, without their line ends. Bytes stay bytes, so that text in
 * any encoding passes through. With a `readSize` of 1 nothing past a line is taken from the input.
 */
export function* readLines(readSize: number): Generator<Buffer[], undefined> {
  const buffer = Buffer.allocUnsafe(readSize);
  let pieces: Buffer[] = [];
  const finishLine = (): Buffer => {
    const line = Buffer.concat(pieces);
    pieces = [];
    return line.at(-1) === 0x0d ? line.subarray(0, -1) : line;
  };
  for (let count = readStdinInto(buffer); count > 0; count = readStdinInto(buffer)) {
    let rest = buffer.subarray(0, count);
    const lines: Buffer[] = [];
    for (let end = rest.indexOf(0x0a); end !== -1; end = rest.indexOf(0x0a)) {
      pieces.push(rest.subarray(0, end));
      lines.push(finishLine());
      rest = rest.subarray(end + 1);
    }
    if (rest.length > 0) pieces.push(Buffer.from(rest));
    if (lines.length > 0) yield lines;
  }
  if (pieces.length > 0) yield [finishLine()];
}
