import { createRequire } from 'node:module';
import type Parser from 'tree-sitter';

export type SyntaxNode = Parser.SyntaxNode;
export type Grammar = 'c' | 'cpp' | 'python' | 'rust';

export interface SyntaxParser {
  /** Offsets in the tree are UTF-16 units, as in the text. */
  parse(text: string): Parser.Tree;
}

const parsers = new Map<Grammar, SyntaxParser>();

/** The parser of a language. Its grammar is loaded on first use. */
export function loadParser(grammar: Grammar): SyntaxParser {
  let loaded = parsers.get(grammar);
  if (!loaded) {
    const require = createRequire(import.meta.url);
    const parser = new (require('tree-sitter') as typeof Parser)();
    parser.setLanguage(require(`tree-sitter-${grammar}`));
    // The binding throws on a text longer than its buffer.
    loaded = { parse: (text) => parser.parse(text, undefined, { bufferSize: text.length + 1 }) };
    parsers.set(grammar, loaded);
  }
  return loaded;
}
