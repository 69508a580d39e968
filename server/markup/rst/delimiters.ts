const BEFORE_START = /[\s\-:/'"<([{]|(?![\0-\x7f])[\p{Pd}\p{Po}\p{Ps}\p{Pi}\p{Pf}]/u;
const AFTER_END = /[\s\-.,:;!?\\/'")\]}>]|(?![\0-\x7f])[\p{Pd}\p{Po}\p{Pe}\p{Pi}\p{Pf}]/u;
const NAME_CHARACTER = /[\p{L}\p{M}\p{N}]/u;
const PAIRS = new Set(
  `'' "" <> () [] {} «» »« »» ‘’ ’’ ‚‘ ‚’ “” ”” „“ „” ‹› ›‹ ›› （） 「」 『』 【】 《》 〈〉`.split(' '),
);

const isSpace = (character: string): boolean => character.trim() === '';

/** Answers where inline markup may start and end in one text, by the recognition rules of the specification. */
export class Delimiters {
  readonly text: string;
  private readonly escaped = new Set<number>();
  /** The last answer for each kind of end. Without it, many starts with no end would take quadratic time. */
  private readonly ends = new Map<string, number>();

  constructor(text: string) {
    this.text = text;
    for (let at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', at + 2)) this.escaped.add(at + 1);
  }

  isEscaped(at: number): boolean {
    return this.escaped.has(at);
  }

  mayStart(at: number): boolean {
    return at === 0 || BEFORE_START.test(this.text.charAt(at - 1));
  }

  mayEnd(at: number): boolean {
    return at === this.text.length || AFTER_END.test(this.text.charAt(at));
  }

  /** Whether the delimiter from `start` to `end` opens markup, rather than being quoted or standing alone. */
  opens(start: number, end: number): boolean {
    const next = this.text.charAt(end);
    return this.mayStart(start) && !isSpace(next) && !PAIRS.has(this.text.charAt(start - 1) + next);
  }

  /** Where the next closing delimiter starts, or -1. `suffix` is a sticky pattern for what may belong to it. */
  findEnd(delimiter: string, from: number, suffix?: RegExp): number {
    const known = this.ends.get(delimiter + (suffix?.source ?? ''));
    if (known !== undefined && (known < 0 || known >= from)) return known;
    let at = this.text.indexOf(delimiter, from);
    while (at >= 0 && !this.closes(delimiter, at, suffix)) at = this.text.indexOf(delimiter, at + 1);
    this.ends.set(delimiter + (suffix?.source ?? ''), at);
    return at;
  }

  /** What the pattern finds here, if markup may end after it. */
  suffixAt(at: number, suffix: RegExp): string {
    suffix.lastIndex = at;
    const found = suffix.exec(this.text)?.[0] ?? '';
    return this.mayEnd(at + found.length) ? found : '';
  }

  /** Where the simple name that ends here starts, not before `limit`; -1 if there is none. */
  nameStart(end: number, limit: number, accept: (start: number) => boolean): number {
    const inName = (at: number) => at >= limit && NAME_CHARACTER.test(this.text.charAt(at));
    let best = -1;
    for (let at = end; inName(at - 1); at--) {
      while (inName(at - 1)) at--;
      if (accept(at)) best = at;
      if (!'-_.:+'.includes(this.text.charAt(at - 1))) break;
    }
    return best;
  }

  private closes(delimiter: string, at: number, suffix: RegExp | undefined): boolean {
    const literal = delimiter === '``';
    if (!literal && this.isEscaped(at)) return false;
    if (isSpace(this.text.charAt(at - 1)) && (literal || !this.isEscaped(at - 1))) return false;
    const end = at + delimiter.length;
    return this.mayEnd(end) || (suffix !== undefined && this.suffixAt(end, suffix) !== '');
  }
}
