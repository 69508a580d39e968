import { type Location, startOf } from '../../model/span.js';
import { C_COMMENT, type Lexicon, Tokens } from '../tokens.js';

/** An ID or an attribute's value, without its quotes. */
export interface Text {
  text: string;
  at: Location;
}

type Attributes = Map<string, Text>;

/** The statements of a Graphviz file, each with the attributes that apply to it. */
export interface Dot {
  nodes: { name: Text; attributes: Attributes }[];
  edges: { from: Text; to: Text; attributes: Attributes }[];
}

const LEXICON: Lexicon = {
  comment: new RegExp(`${C_COMMENT.source}|#.*`, 'y'),
  sign: /->|--|[{}[\];,=:+]/y,
  string: /"(?:[^"\\]|\\[\s\S])*"/y,
  word: /[\p{L}_][\p{L}\p{M}\p{N}_]*|-?(?:\d+\.?\d*|\.\d+)/uy,
};

export function readDot(path: string, source: string): Dot {
  const tokens = new Tokens(source, LEXICON, startOf(path));
  const dot: Dot = { nodes: [], edges: [] };
  const keyword = (...words: string[]) =>
    words.includes(tokens.peek().text.toLowerCase()) ? tokens.next().text.toLowerCase() : undefined;

  function id(what: string): Text {
    if (tokens.peek().kind === 'word') return tokens.next();
    const { at } = tokens.peek();
    let text = '';
    do text += tokens.expectKind('string', what).text.slice(1, -1);
    while (tokens.take('+'));
    const unescaped = text.replace(/\\([\s\S])/g, (both, sign) => (sign === '"' ? sign : sign === '\n' ? '' : both));
    return { text: unescaped, at: { ...at, column: at.column + 1 } };
  }

  function attributes(inherited: Attributes): Attributes {
    const found = new Map(inherited);
    while (tokens.take('[')) {
      while (!tokens.take(']')) {
        const { text: name } = id('an attribute or "]"');
        tokens.expect('=');
        const value = id('a value');
        if (name === 'label' || name === 'shape') found.set(name, value);
        tokens.take(',', ';');
      }
    }
    return found;
  }

  function withoutPort(name: Text): Text {
    while (tokens.take(':')) id('a port');
    return { text: name.text.normalize('NFC'), at: name.at };
  }

  function statement(defaults: Record<string, Attributes>): void {
    const kind = keyword('node', 'edge', 'graph', 'subgraph');
    if (kind === 'subgraph' && !tokens.sees('{')) id('a name');
    if (kind !== undefined && kind !== 'subgraph') {
      defaults[kind] = attributes(defaults[kind] ?? new Map());
    } else if (tokens.sees('{')) {
      tokens.nested(() => block({ ...defaults }));
    } else {
      const first = id('a state, an edge or "}"');
      if (tokens.take('=')) id('a value');
      else nodeOrEdges(withoutPort(first), defaults);
    }
  }

  function nodeOrEdges(first: Text, defaults: Record<string, Attributes>): void {
    const chain = [first];
    while (tokens.take('->')) chain.push(withoutPort(id('the state that the edge leads to')));
    const own = attributes(defaults[chain.length > 1 ? 'edge' : 'node'] ?? new Map());
    if (chain.length === 1) dot.nodes.push({ name: first, attributes: own });
    for (const [index, to] of chain.slice(1).entries())
      dot.edges.push({ from: chain[index] as Text, to, attributes: own });
  }

  function block(defaults: Record<string, Attributes>): void {
    tokens.expect('{');
    while (!tokens.take('}')) if (!tokens.take(';', ',')) statement(defaults);
  }

  keyword('strict');
  if (!keyword('digraph')) tokens.unexpected('"digraph"', 'A model starts with: digraph state_automaton {');
  if (!tokens.sees('{')) id('a name');
  block({});
  tokens.take(';');
  if (!tokens.ended) tokens.unexpected('the end of the file');
  return dot;
}
