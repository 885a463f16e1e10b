import { closeSync, fstatSync, openSync, type Stats, unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline, Readable, type Transform } from "node:stream";
import { changedError, readInto, writeChunks } from "@tools/core/chunks";
import { diagnose, ToolError } from "@tools/core/diagnostics";
import type { Advance } from "@tools/core/job";
import { newTempName } from "@tools/core/own-files";
import type { WriteOptions } from "@tools/core/write";

/**
 * The most that goes to a codec in one call. Node cannot exit during such a call, and Brotli 11 takes about half a
 * second over this much. Larger files are streamed.
 */
export const CHUNK_SIZE = 512 * 1024;

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** The bytes of a source, a copy or a cache entry. Large ones stay on disk and are read as needed. */
export interface Content extends Disposable {
  readonly size: number;
  /** Gives fewer bytes than `length` only at the end. */
  slice(start: number, length: number): Uint8Array;
}

export interface OpenFile extends Content {
  readonly stats: Stats;
}

function inMemory(bytes: Uint8Array): Content {
  return { size: bytes.length, slice: (start, length) => bytes.subarray(start, start + length), [Symbol.dispose]() {} };
}

function onDisk(fd: number, size: number, path: string): Content {
  const slice = (start: number, length: number): Buffer => {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - start)));
    if (readInto(fd, bytes, start).length < bytes.length) throw changedError(path);
    return bytes;
  };
  return { size, slice, [Symbol.dispose]: () => closeSync(fd) };
}

export function openFile(path: string): OpenFile {
  let fd: number | undefined;
  try {
    fd = openSync(path, "r");
    const stats = fstatSync(fd);
    const file = onDisk(fd, stats.size, path);
    if (file.size <= CHUNK_SIZE) return { ...inMemory(bytesOf(file)), stats };
    fd = undefined;
    return { ...file, stats };
  } catch (error) {
    throw new ToolError(diagnose(error, path));
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

/** Writes a copy or a cache entry, neither of which has copies of its own. */
export function save(path: string, content: Content, options: WriteOptions): void {
  writeChunks(path, chunksOf(content), { ...options, keepCopies: true });
}

export async function collect(chunks: Chunks): Promise<Content> {
  const collected: Uint8Array[] = [];
  for await (const chunk of chunks) collected.push(chunk);
  return inMemory(Buffer.concat(collected));
}

/** `collect` for content too large for memory. Its temp file is unlinked at once, so not even a kill leaves it behind. */
export async function spool(chunks: Chunks, folder: string): Promise<Content> {
  const path = join(folder, newTempName());
  const fd = openSync(path, "wx+", 0o600);
  try {
    unlinkSync(path);
    for await (const chunk of chunks) writeFileSync(fd, chunk);
    return onDisk(fd, fstatSync(fd).size, path);
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}

export function bytesOf(content: Content): Uint8Array {
  return content.slice(0, content.size);
}

/** Exactly `length` bytes, padded with zeros past the end, so that a header can be parsed without checking its length. */
export function peek(content: Content, start: number, length: number): Buffer {
  return Buffer.concat([content.slice(start, length)], length);
}

export function* chunksOf(content: Content, length = CHUNK_SIZE): Generator<Uint8Array> {
  for (let start = 0; start < content.size; start += length) yield content.slice(start, length);
}

/** The same content, telling `advance` how far a reader has come. */
export function withProgress(content: Content, advance?: Advance): Content {
  const slice = (start: number, length: number): Uint8Array => {
    if (start > 0) advance?.(start / content.size);
    return content.slice(start, length);
  };
  return { ...content, slice };
}

/** Streams the content through an encoder or decoder. An error in either is thrown to whoever reads the output. */
export function pipeThrough(content: Content, codec: Transform): AsyncIterable<Buffer> {
  return pipeline(Readable.from(chunksOf(content), { objectMode: false }), codec, () => {});
}

/** Whether the chunks, joined, equal the content. It stops reading at the first difference. */
export async function matches(chunks: Chunks, content: Content): Promise<boolean> {
  let start = 0;
  for await (const chunk of chunks) {
    if (Buffer.compare(chunk, content.slice(start, chunk.length)) !== 0) return false;
    start += chunk.length;
  }
  return start === content.size;
}
