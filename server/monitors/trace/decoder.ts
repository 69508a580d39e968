import { decode, detectEncoding, type Encoding } from '../../files/decode.js';
import { type Diagnostic, error } from '../../model/diagnostic.js';
import type { TraceReplay } from './index.js';

const [LF, CR] = [10, 13];
/** Enough to tell the encoding by. */
const SAMPLE_BYTES = 1024;
/** A line longer than this is past the limit in any encoding, and needn't be waited for. */
const MOST_HELD = 2 ** 19;
const MARKS: Partial<Record<Encoding, Buffer>> = {
  'utf-16le': Buffer.from([0xff, 0xfe]),
  'utf-16be': Buffer.from([0xfe, 0xff]),
};

/** Hands a stream of bytes to a replay in blocks of whole lines, each decoded as a whole file would be. */
export class TraceDecoder {
  readonly #replay: TraceReplay;
  #held: Buffer = Buffer.alloc(0);
  #encoding: Encoding | undefined;
  #warned = false;

  constructor(replay: TraceReplay) {
    this.#replay = replay;
  }

  #begin(): Encoding {
    const { encoding, mark } = detectEncoding(this.#held.subarray(0, SAMPLE_BYTES));
    this.#held = this.#held.subarray(mark);
    this.#encoding = encoding;
    return encoding;
  }

  /** Where the last whole line ends. A CR at the very end may be half of a CRLF. */
  #lastEnd(encoding: Encoding): number {
    const bytes = this.#held;
    const unit = MARKS[encoding] ? 2 : 1;
    const length = bytes.length - (bytes.length % unit);
    for (let end = length; end > 0; end -= unit) {
      const code = encoding === 'utf-16be' ? bytes.readUInt16BE(end - 2) : bytes.readUIntLE(end - unit, unit);
      if (code === LF || (code === CR && end < length)) return end;
    }
    return length > MOST_HELD ? length : 0;
  }

  #report(found: Diagnostic, block: Buffer): void {
    const { tally } = this.#replay;
    if (found.severity !== 'error' && this.#warned) return;
    this.#warned = true;
    const at = tally.at(tally.lines + found.line);
    const isCapture = block.subarray(3, 10).toString('latin1') === 'tracing';
    const fix = 'Print it as text with `trace-cmd report`.';
    tally.diagnostics.push(
      isCapture ? error('bad-trace', at, 'this is a binary trace', { fix }) : { ...found, line: at.line },
    );
  }

  #pass(end: number, encoding: Encoding): void {
    const block = this.#held.subarray(0, end);
    this.#held = this.#held.subarray(end);
    if (end === 0 || this.#replay.stopped) return;
    const mark = MARKS[encoding];
    const { text, diagnostics } = decode(this.#replay.tally.at(1).path, mark ? Buffer.concat([mark, block]) : block);
    for (const found of diagnostics) this.#report(found, block);
    this.#replay.write(text);
  }

  write(chunk: Buffer): void {
    this.#held = Buffer.concat([this.#held, chunk]);
    if (this.#encoding === undefined && this.#held.length < SAMPLE_BYTES) return;
    const encoding = this.#encoding ?? this.#begin();
    this.#pass(this.#lastEnd(encoding), encoding);
  }

  end(): void {
    const encoding = this.#encoding ?? this.#begin();
    this.#pass(this.#held.length, encoding);
  }
}
