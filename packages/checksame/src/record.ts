import { type Blake3, hashOf } from "./blake3.ts";
import type { Snapshot } from "./snapshot.ts";

const HEAD = "checksame 1";

/** What the store keeps for one key. */
export interface StoredRecord {
  hash: string;
  contentOnly: boolean;
  inputs: Snapshot;
  /** The rest is empty unless a command was run. */
  command: readonly string[];
  outputs: Snapshot;
  /** Digests of the values, by name. */
  env: Record<string, string>;
  /** The names of the executable inputs. A record without the list matches any modes. */
  executable?: readonly string[];
  /** An input changed while the command ran, so going back to these inputs must not skip it. */
  changedDuringRun?: boolean;
}

/** The JSON line. For each snapshot it gives the byte lengths of the three columns that follow the line. */
type Summary = Omit<StoredRecord, "inputs" | "outputs"> & Record<"inputs" | "outputs", number[]>;

// The columns are raw bytes: as JSON, reading them would take a tenth of a run in which nothing changed.
function columnsOf({ names, digests, stats }: Snapshot): Uint8Array[] {
  return [Buffer.from(names.join("\0")), digests, new Uint8Array(stats.buffer)];
}

/** The first line: the version, and a checksum that ties the rest to its key. */
function headOf(blake3: Blake3, id: string, body: Buffer): string {
  return `${HEAD} ${hashOf(blake3, id + hashOf(blake3, body))}\n`;
}

export function encodeRecord(blake3: Blake3, id: string, record: StoredRecord): Buffer {
  const [inputs, outputs] = [columnsOf(record.inputs), columnsOf(record.outputs)];
  const lengths = (columns: Uint8Array[]): number[] => columns.map(({ length }) => length);
  const summary: Summary = { ...record, inputs: lengths(inputs), outputs: lengths(outputs) };
  const body = Buffer.concat([Buffer.from(`${JSON.stringify(summary)}\n`), ...inputs, ...outputs]);
  return Buffer.concat([Buffer.from(headOf(blake3, id, body)), body]);
}

/** Gives nothing for bytes that are damaged, of another version or of another key. */
export function decodeRecord(blake3: Blake3, id: string, bytes: Buffer): StoredRecord | undefined {
  let at = 0;
  const take = (length = 0): Buffer => {
    at += length;
    return bytes.subarray(at - length, at);
  };
  const takeLine = (): string => take(bytes.indexOf("\n", at) + 1 - at).toString();
  const takeSnapshot = ([names, digests, stats]: number[]): Snapshot => ({
    names: names ? take(names).toString().split("\0") : [],
    digests: take(digests),
    // The column need not start at a multiple of eight bytes, but a copy does.
    stats: new Float64Array(new Uint8Array(take(stats)).buffer),
  });
  if (takeLine() !== headOf(blake3, id, bytes.subarray(at))) return undefined;
  const summary: Summary = JSON.parse(takeLine());
  return { ...summary, inputs: takeSnapshot(summary.inputs), outputs: takeSnapshot(summary.outputs) };
}
