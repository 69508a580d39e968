import { type Diagnostic, isError } from '../../model/diagnostic.js';
import type { Run, Setup } from '../../model/monitors.js';
import { attempt } from '../fault.js';
import { LIMITS, limit } from '../limits.js';
import type { Model, Replayer } from '../types.js';
import { CsvReader } from './csv.js';
import { FtraceReader, looksLikeFtrace } from './ftrace.js';
import { Tally } from './tally.js';

/** The lines by which the format is told. */
const SAMPLE_LINES = 20;
const LONGEST_LINE = LIMITS['characters in a line'];

interface LineReader {
  read(text: string, line: number): void;
  end(): void;
}

/** Replays a trace that comes piece by piece. It keeps no more of the trace than a few lines. */
export class TraceReplay {
  readonly tally: Tally;
  readonly #replayer: Replayer | undefined;
  readonly #isCsv: boolean;
  #reader: LineReader | undefined;
  readonly #sample: string[] = [];
  #rest = '';

  constructor(model: Model, setup: Setup, path: string) {
    this.tally = new Tally(path, model.diagram.transitions.length);
    this.#isCsv = /\.[ct]sv(?:\.gz)?$/i.test(path);
    this.#replayer = attempt(this.tally.diagnostics, () => model.replayer(setup, this.tally));
  }

  /** After a fault the states are unknown, so the rest of the trace is not read. */
  get stopped(): boolean {
    return this.tally.diagnostics.some(isError);
  }

  #choose(): LineReader {
    const replayer = this.#replayer as Replayer;
    const isFtrace = !this.#isCsv && this.#sample.some(looksLikeFtrace);
    const reader = isFtrace ? new FtraceReader(this.tally, replayer.records()) : new CsvReader(this.tally, replayer);
    this.#reader = reader;
    for (const [index, text] of this.#sample.splice(0).entries()) reader.read(text, index + 1);
    return reader;
  }

  #line(text: string): void {
    const line = ++this.tally.lines;
    if (text.length > LONGEST_LINE) limit('characters in a line', text.length, this.tally.at(line));
    if (this.#reader) this.#reader.read(text, line);
    else if (this.#sample.push(text) === SAMPLE_LINES) this.#choose();
  }

  /** Takes more text, whose lines end with `\n`. */
  write(more: string): void {
    if (this.stopped) return;
    attempt(this.tally.diagnostics, () => {
      const text = this.#rest + more;
      let start = 0;
      for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
        this.#line(text.slice(start, end));
        start = end + 1;
      }
      this.#rest = text.slice(start);
      limit('characters in a line', this.#rest.length, this.tally.at(this.tally.lines + 1));
    });
  }

  end(): { value: Run; diagnostics: Diagnostic[] } {
    const { diagnostics } = this.tally;
    if (this.#rest !== '') this.write('\n');
    if (!this.stopped) attempt(diagnostics, () => (this.#reader ?? this.#choose()).end());
    return { value: this.tally.result(this.stopped), diagnostics };
  }
}
