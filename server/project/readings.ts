import { decode } from '../files/decode.js';
import { type Tree, Unreadable } from '../files/tree.js';
import type { Diagnostic } from '../model/diagnostic.js';
import type { Reading } from '../model/document.js';
import { type Cache, digest } from './cache.js';

/** A way to read a file: a pure function, and all beside the file that its result depends on. */
export interface Reader<T> {
  kind: string;
  settings?: unknown;
  read(path: string, text: string): Reading<T>;
  /** Rules out, far faster than reading, a file that holds nothing of interest. With it, binary files are no fault. */
  wanted?(text: string): boolean;
  unpack?(bytes: Buffer): Buffer | Unreadable;
}

interface Remembered {
  settings: string;
  stamp: string | undefined;
  /** The digest of the file's bytes; missing if the file was ruled out. */
  content: string | undefined;
  reading: Reading<unknown>;
}

/** Readings from earlier loads in this process. */
export type Memory = Map<string, Remembered>;

const NOTHING: Reading<never> = { diagnostics: [] };

/** Reads the files of one load: from memory if they haven't changed, else from the cache, else by parsing them. */
export class Readings {
  readonly tree: Tree;
  readonly diagnostics: Diagnostic[] = [];
  readonly work = { parsed: 0, reused: 0 };
  /** For the next load. */
  readonly memory: Memory = new Map();
  /** The digest of each file as it was read. */
  readonly contents = new Map<string, string>();
  /** Every path asked for, found or not. */
  readonly asked = new Set<string>();
  readonly #earlier: Memory;
  readonly #cache: Cache | undefined;

  constructor(tree: Tree, earlier: Memory, cache: Cache | undefined) {
    this.tree = tree;
    this.#earlier = earlier;
    this.#cache = cache;
  }

  /** A file's value. Its diagnostics are collected, once however often it is asked for. */
  read<T>(path: string, reader: Reader<T>): T | undefined | Unreadable {
    const slot = `${reader.kind} ${path}`;
    const settings = JSON.stringify(reader.settings ?? null);
    const known = this.memory.get(slot);
    if (known) return known.reading.value as T | undefined;
    if (!reader.wanted) this.asked.add(path);
    const found = this.#load(slot, settings, path, reader);
    if (found instanceof Unreadable) return found;
    this.memory.set(slot, found);
    if (found.content !== undefined) this.contents.set(path, found.content);
    for (const diagnostic of found.reading.diagnostics) this.diagnostics.push(diagnostic);
    return found.reading.value as T | undefined;
  }

  #load<T>(slot: string, settings: string, path: string, reader: Reader<T>): Remembered | Unreadable {
    const earlier = this.#earlier.get(slot);
    const usable = earlier?.settings === settings ? earlier : undefined;
    const stamp = this.tree.stamp(path);
    if (usable && stamp !== undefined && usable.stamp === stamp) {
      if (usable.content !== undefined) this.work.reused++;
      return usable;
    }
    const packed = this.tree.read(path);
    const bytes = packed instanceof Unreadable ? packed : (reader.unpack?.(packed) ?? packed);
    if (bytes instanceof Unreadable) return bytes;
    const early = reader.wanted && decode(path, bytes);
    if (early && (early.binary || !reader.wanted?.(early.text)))
      return { settings, stamp, content: undefined, reading: NOTHING };
    const content = digest(bytes);
    const key = `${content} ${settings}`;
    const stored =
      usable?.content === content ? usable.reading : (this.#cache?.get(slot, key) as Reading<T> | undefined);
    this.work[stored ? 'reused' : 'parsed']++;
    if (stored) return { settings, stamp, content, reading: stored };
    const { text, binary, diagnostics } = early ?? decode(path, bytes);
    const parsed = binary ? NOTHING : reader.read(path, text);
    const reading = { value: parsed.value, diagnostics: [...diagnostics, ...parsed.diagnostics] };
    this.#cache?.set(slot, key, reading);
    return { settings, stamp, content, reading };
  }
}
