import { type Diagnostic, isError } from '../../model/diagnostic.js';
import type { Model } from '../types.js';
import { analyseRule } from './analyse.js';
import { alternativesOf, type BuchiTransition, compileRule } from './buchi.js';
import { ruleToC } from './c.js';
import { expandRule, formulaText } from './expand.js';
import { ruleToKernel } from './kernel.js';
import { stateName } from './machine.js';
import { parseDefinitions } from './parse.js';
import { RuleReplayer } from './replay.js';
import { bracketed } from './terms.js';

const joined = (parts: string[], word: string): string =>
  parts.length === 1 ? (parts[0] as string) : parts.map(bracketed).join(` ${word} `);

/** Reads an .ltl file. It gives nothing if it adds an error to `diagnostics`. */
export function readRule(path: string, name: string, text: string, diagnostics: Diagnostic[]): Model | undefined {
  const definitions = parseDefinitions(path, text, diagnostics);
  if (diagnostics.some(isError)) return undefined;
  const rule = expandRule(path, definitions, diagnostics);
  const buchi = compileRule(rule);
  diagnostics.push(...analyseRule(buchi, rule.at));
  const states = Array.from({ length: buchi.states }, (_, state) => stateName(state));
  const textOf = (all: number[]) =>
    joined(
      all.map((index) => buchi.conditions[index]?.text as string),
      'and',
    ) || 'true';
  const labelOf = (transition: BuchiTransition) => joined(alternativesOf(transition).map(textOf), 'or');
  const transitions = buchi.transitions.map((each) => ({ from: each.from, to: each.to, label: labelOf(each) }));
  const meaning = formulaText(rule.formula);
  return {
    name,
    kind: 'ltl',
    meaning,
    notes: [`RULE = ${formulaText(rule.formula, rule.names)}`],
    vocabulary: { events: [], atoms: rule.atoms, values: [] },
    diagram: {
      states: states.map((each, index) => ({ name: each, initial: index === 0, marked: false })),
      transitions,
    },
    json: () => ({
      rule: meaning,
      atoms: rule.atoms,
      states,
      initial: states[0],
      transitions: transitions.map(({ from, to, label }) => ({ from: states[from], to: states[to], condition: label })),
    }),
    replayer: (setup, tally) => new RuleReplayer(buchi, setup, tally),
    generators: {
      c: (generation) => ruleToC(name, buchi, generation),
      kernel: (generation) => ruleToKernel(name, buchi, generation, rule.at),
    },
  };
}
