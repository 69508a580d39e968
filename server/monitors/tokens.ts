import { error } from '../model/diagnostic.js';
import type { Location } from '../model/span.js';
import { quote, refuse } from './fault.js';
import { limit } from './limits.js';

export interface Token {
  kind: string;
  text: string;
  at: Location;
}

/** The kinds of token with their sticky patterns, tried in order. One of the kind `comment` is dropped. */
export type Lexicon = Record<string, RegExp>;

export const C_COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//y;

/** With the invisible characters that come along when text is pasted, and DOS's end of file. */
const SPACE = /[\s\u200b\u00ad\u2060\cZ]+/y;

function stray(text: string, at: Location): never {
  if (text.startsWith('/*')) refuse(error('syntax', at, 'this comment is never closed'));
  if (text.startsWith('"')) refuse(error('syntax', at, 'this quote is never closed'));
  const [sign = ''] = text;
  const fix = /[“”‘’]/.test(sign) ? 'Use straight quotes.' : /[–—−]/.test(sign) ? 'Use a plain hyphen.' : undefined;
  return refuse(error('syntax', at, `the character ${quote(sign)} has no meaning here`, { fix }));
}

/** A text as tokens, and a place among them. The last token has the kind `end`. */
export class Tokens {
  readonly all: Token[] = [];
  position = 0;
  #depth = 0;

  /** `start` is where the text lies in its file. */
  constructor(text: string, lexicon: Lexicon, start: Location) {
    const patterns = Object.entries({ space: SPACE, ...lexicon });
    let { line, column } = start;
    for (let offset = 0; offset < text.length; ) {
      const at = { path: start.path, line, column };
      const [kind, pattern] =
        patterns.find(([, each]) => {
          each.lastIndex = offset;
          return each.test(text);
        }) ?? stray(text.slice(offset, offset + 2), at);
      const found = text.slice(offset, pattern.lastIndex);
      if (kind !== 'space' && kind !== 'comment') this.all.push({ kind, text: found, at });
      offset += found.length;
      const lines = found.split('\n');
      line += lines.length - 1;
      column = (lines.length > 1 ? 1 : column) + (lines.at(-1) as string).length;
    }
    this.all.push({ kind: 'end', text: '', at: this.all.at(-1)?.at ?? start });
  }

  peek(ahead = 0): Token {
    return this.all[Math.min(this.position + ahead, this.all.length - 1)] as Token;
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.position++;
    return token;
  }

  get ended(): boolean {
    return this.peek().kind === 'end';
  }

  sees(...texts: string[]): boolean {
    return texts.includes(this.peek().text);
  }

  /** The next token, if it is one of these. */
  take(...texts: string[]): Token | undefined {
    return this.sees(...texts) ? this.next() : undefined;
  }

  expect(text: string, fix?: string): Token {
    return this.take(text) ?? this.unexpected(`"${text}"`, fix);
  }

  expectKind(kind: string, what: string): Token {
    return this.peek().kind === kind ? this.next() : this.unexpected(what);
  }

  unexpected(wanted: string, fix?: string): never {
    const { text, at } = this.peek();
    return refuse(
      error('syntax', at, `expected ${wanted}, but ${this.ended ? 'the text ends' : `found ${quote(text)}`}`, { fix }),
    );
  }

  /** Reads a part that may hold its own kind, to a limited depth. */
  nested<T>(read: () => T): T {
    try {
      limit('levels of nesting', ++this.#depth, this.peek().at);
      return read();
    } finally {
      this.#depth--;
    }
  }
}
