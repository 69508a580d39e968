import { compareText, type Diagnostic, error, warning } from '../../model/diagnostic.js';
import { type Location, startOf } from '../../model/span.js';
import { nearest } from '../../model/suggest.js';
import { refuse } from '../fault.js';
import { limit } from '../limits.js';
import type { Definition, Formula } from './parse.js';

/** A rule with its abbreviations written out, so that each name in it is an atom. */
export interface Expanded {
  formula: Formula;
  atoms: string[];
  /** The abbreviation that each part was written as. */
  names: Map<Formula, string>;
  at: Location;
}

export function expandRule(path: string, definitions: Map<string, Definition>, diagnostics: Diagnostic[]): Expanded {
  const fix = 'Write the property as RULE = always (…).';
  const rule = definitions.get('RULE') ?? refuse(error('bad-model', startOf(path), 'the file has no RULE', { fix }));
  const atoms = new Set<string>();
  const names = new Map<Formula, string>();
  const used = new Set(['RULE']);
  let terms = 0;

  function expand(formula: Formula, within: string[]): Formula {
    limit('terms in a formula', ++terms, rule.at);
    if ('b' in formula) return { ...formula, a: expand(formula.a, within), b: expand(formula.b, within) };
    if ('a' in formula) return { ...formula, a: expand(formula.a, within) };
    if (formula.op !== 'name') return { ...formula };
    const { name, at } = formula;
    const definition = definitions.get(name);
    if (!definition) {
      limit('atoms', atoms.add(name).size, at);
      return { ...formula };
    }
    if (within.includes(name)) {
      const chain = [...within.slice(within.indexOf(name)), name].join(' uses ');
      refuse(error('bad-model', at, `${name} is defined by itself: ${chain}`));
    }
    used.add(name);
    const expanded = expand(definition.formula, [...within, name]);
    names.set(expanded, name);
    return expanded;
  }

  const formula = expand(rule.formula, ['RULE']);
  for (const [name, { at }] of definitions) {
    if (used.has(name)) continue;
    const near = nearest(name, atoms);
    diagnostics.push(
      warning('doubtful-model', at, `RULE doesn't use ${name}`, {
        fix: near && `Is the atom ${near} meant to be this?`,
      }),
    );
  }
  return { formula, atoms: [...atoms].sort(compareText), names, at: rule.at };
}

/** With every bracket that its reading needs. Parts that `names` has appear under their names. */
export function formulaText(formula: Formula, names?: Map<Formula, string>): string {
  const part = (inner: Formula) =>
    names?.get(inner) ?? ('a' in inner ? `(${formulaText(inner, names)})` : formulaText(inner));
  if (!('a' in formula)) return formula.op === 'name' ? formula.name : formula.op;
  if (!('b' in formula)) return `${formula.op} ${part(formula.a)}`;
  const { op, a, b } = formula;
  const continues = b.op === op && (op === 'and' || op === 'or') && !names?.has(b);
  return `${part(a)} ${op} ${continues ? formulaText(b, names) : part(b)}`;
}
