import { readComments } from '../comments.js';
import type { Declared, Outline } from '../outline.js';
import { blank, firstIndex, oneLine, replaceRanges } from '../text.js';
import { flatten, splitList } from './brackets.js';
import { droppedBranches } from './branches.js';
import { type Declaration, LONGEST_HEAD, recordOf, splitDeclarations } from './declarations.js';
import { type Head, readHead } from './head.js';
import { lex } from './lex.js';

type Named = Omit<Declared, 'start' | 'end'>;

/** A header named `.h` may be in either language. */
const CPP_SIGN = /\b(?:class|namespace)\s+\w+\s*(?:final\s*)?[{:]|\btemplate\s*<|\w::[\w~]|\b(?:public|private)\s*:/;
const TEST_MACRO = /(?:^|_)(?:[A-Z]?TEST|SCENARIO)(?:_|$)|^Test$/;
const TEST_PATH = /(?:^|[/_.-])tests?(?:[/_.-]|$)/i;
/** Conditions and pragmas may stand between a comment and its function. */
const OPENING_DIRECTIVE = /^[^\S\n]*#[^\S\n]*(?:if(?:n?def)?\b(?![^\S\n]*0\s*$)|pragma\b(?! once))(?:.*\\\n)*.*/gm;

/** A function that a macro defines goes by its whole head, and by the arguments that tell it from its like. */
function macroDefined(head: string, { macro, start, open, end }: Head & { form: 'macro' }): Named {
  const name = oneLine(head.slice(start, end));
  const parts = splitList(
    head.slice(open + 1, end - 1).replace(/"(?:[^"\\]|\\.)*"/g, (text) => text.replace(/[,()<>[\]{}]/g, '\0')),
  );
  let at = open;
  const [first, second] = parts.map((part) => {
    at = head.replace(/[,()<>[\]{}]/g, '\0').indexOf(part, at);
    return /^\w+$/.test(part) ? part : /^".*"$/.test(part) ? head.slice(at + 1, at + part.length - 1) : undefined;
  });
  const isTest = TEST_MACRO.test(macro);
  const pair = first && second && /^\w+$/.test(parts[1] ?? '') && (isTest || parts.length === 2);
  const aliases = pair ? [`${first}.${second}`, second, ...(isTest ? [] : [first])] : [first ?? second ?? []].flat();
  return { kind: isTest ? 'test' : 'function', name, aliases };
}

function isTestFunction(path: string, { name, signature, before }: Head & { form: 'function' }): boolean {
  if (!/\bvoid\b[^*]*$/.test(before)) return false;
  return (
    signature === '(kunit*)' || (/^test/i.test(name) && /^\((?:void\*\*)?\)$/.test(signature) && TEST_PATH.test(path))
  );
}

function nameRecord(code: string, { start, headEnd, tailStart, end }: Declaration, cpp: boolean): Named {
  const head = code.slice(start, headEnd);
  const { keyword = '', name = '' } = recordOf(head) ?? {};
  const tail = readHead(code.slice(tailStart, end).slice(0, LONGEST_HEAD), false, cpp);
  const declared = tail.form === 'variable' ? tail.name : '';
  const [first = keyword, ...aliases] = (/\btypedef\b/.test(head) ? [declared, name] : [name, declared]).filter(
    Boolean,
  );
  return { kind: cpp && keyword !== 'enum' ? 'class' : 'type', name: first, aliases };
}

/** The functions, types, variables and macros of C or C++ code. */
export function outlineC(path: string, text: string): Outline {
  const lexed = lex(text);
  const cpp = !/\.[ch]$/.test(path) || (path.endsWith('.h') && CPP_SIGN.test(lexed.code));
  const dropped = droppedBranches(lexed.code, lexed.directives);
  const code = replaceRanges(lexed.code, dropped, blank);
  const withLiterals = replaceRanges(text, [...lexed.comments, ...lexed.directives], blank);
  let using: string[] = [];

  function nameHead(start: number, end: number, { shape, scope, inClass }: Declaration): Named {
    const head = lexed.code.slice(start, Math.min(end, start + LONGEST_HEAD));
    const own = shape === 'function' ? replaceRanges(head, droppedWithin(start, end), blank) : head;
    const read = readHead(own, shape === 'function', cpp, inClass ? scope.at(-1) : undefined);
    if (read.form === 'macro') {
      const named = macroDefined(withLiterals.slice(start, start + head.length), read);
      return shape === 'function' ? named : { ...named, kind: 'other' };
    }
    if (/^(?:typedef\b|using\s+\w+\s*=)/.test(flatten(head).replace(/^template\s*<\s*>\s*/, ''))) {
      return { kind: 'type', name: read.name, aliases: [] };
    }
    if (read.form === 'variable') return { kind: 'other', name: read.name, aliases: [] };
    return {
      kind: shape !== 'function' ? 'prototype' : isTestFunction(path, read) ? 'test' : 'function',
      name: read.name,
      aliases: [],
      signature: read.signature,
      ...(cpp && { overloadable: true }),
      ...(!inClass && /\bstatic\b/.test(read.before) && { local: true }),
      ...(using.length > 0 && shape === 'function' && { using }),
    };
  }

  function droppedWithin(start: number, end: number) {
    return dropped
      .slice(
        firstIndex(dropped, (branch) => branch.start > start),
        firstIndex(dropped, (branch) => branch.start >= end),
      )
      .map((branch) => ({ ...branch, start: branch.start - start, end: branch.end - start }));
  }

  const items = splitDeclarations(code, cpp).map((declaration): Declared => {
    const { shape, start, headEnd, end, scope } = declaration;
    const opened = cpp && /^using\s+namespace\s+([\w:]+)/.exec(code.slice(start, headEnd))?.[1];
    if (opened && !using.includes(opened)) using = [...using, opened];
    const named = shape === 'record' ? nameRecord(code, declaration, cpp) : nameHead(start, headEnd, declaration);
    // One body may have a head in each branch of a conditional.
    for (const branch of shape === 'function' ? droppedWithin(start, end) : []) {
      if ((branch.alternativeTo ?? end) > start) continue;
      const from = start + branch.start;
      const other = nameHead(
        from,
        from + (lexed.code.slice(from, start + branch.end).split('{', 1)[0]?.length ?? 0),
        declaration,
      );
      if (other.kind === named.kind && other.name !== named.name) named.aliases.push(other.name);
    }
    const isMacro = named.name.endsWith(')') && !named.signature;
    return { ...named, name: isMacro ? named.name : [...scope, named.name].join('::'), start, end };
  });

  const isDead = (offset: number): boolean =>
    (dead[firstIndex(dead, ({ end }) => end > offset)]?.start ?? text.length) <= offset;
  const dead = dropped.filter(({ alternativeTo }) => alternativeTo === undefined);
  for (const { name, rest, start, end } of lexed.directives) {
    const macro = name === 'define' && /^[\w$]+/.exec(rest)?.[0];
    if (macro && !isDead(start)) items.push({ kind: 'macro', name: macro, aliases: [], start, end });
  }
  return {
    items,
    comments: readComments(text, lexed.comments),
    joins: (between) => !between.replace(OPENING_DIRECTIVE, '').trim(),
  };
}
