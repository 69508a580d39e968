import { posix } from 'node:path';
import { sha256 } from '../files/digest.js';
import { byLocation, compareText, type Diagnostic, error, isError } from '../model/diagnostic.js';
import type { Reading } from '../model/document.js';
import type { Entry } from '../model/monitors.js';
import { startOf } from '../model/span.js';
import { automatonModel } from './automaton/index.js';
import { readAutomaton } from './automaton/read.js';
import { attempt, refuse } from './fault.js';
import { limit } from './limits.js';
import { readPolicies } from './policy/index.js';
import { readRule } from './rule/index.js';
import type { Model, ReadOptions } from './types.js';

interface Kind {
  /** Other programs use the same endings, and a project may link to their files as to any other. */
  sign: RegExp;
  read(path: string, text: string, diagnostics: Diagnostic[], options: ReadOptions): Model | undefined;
}

/** An automaton or a rule is named after its file. */
const nameOf = (path: string): string => posix.parse(path.replaceAll('\\', '/')).name;

const POLICIES: Kind = { sign: /\bpolicy\b/, read: readPolicies };

const KINDS: Record<string, Kind> = {
  '.dot': {
    sign: /\bstate_automaton\b|\b__init_[^\W_]/,
    read(path, text, diagnostics) {
      const automaton = readAutomaton(path, nameOf(path), text, diagnostics);
      return automaton && automatonModel(automaton);
    },
  },
  '.ltl': { sign: /\bRULE\s*=/, read: (path, text, diagnostics) => readRule(path, nameOf(path), text, diagnostics) },
  '.erv': POLICIES,
  '.erte': POLICIES,
};

/** Past this many, a file's faults say only that it is something else. */
const MOST_DIAGNOSTICS = 100;

const kindOf = (path: string): Kind | undefined => KINDS[posix.extname(path).toLowerCase()];

export const looksLikeModel = (path: string, text: string): boolean => kindOf(path)?.sign.test(text) ?? false;

/** A model with any error has no value. */
export function readModel(path: string, text: string, options: ReadOptions = {}): Reading<Model> {
  const diagnostics: Diagnostic[] = [];
  const value = attempt(diagnostics, () => {
    const endings = Object.keys(KINDS).join(', ');
    const kind = kindOf(path) ?? refuse(error('bad-model', startOf(path), `a model's name ends in one of ${endings}`));
    limit('characters in a model', text.length, startOf(path));
    const conflict = text.split('\n').findIndex((line) => line.startsWith('<<<<<<<'));
    if (conflict >= 0)
      refuse(error('merge-conflict', { path, line: conflict + 1, column: 1 }, 'unresolved merge conflict'));
    return kind.read(path, text, diagnostics, options);
  });
  const errorsFirst = diagnostics.toSorted((a, b) => +isError(b) - +isError(a));
  return { value, diagnostics: errorsFirst.slice(0, MOST_DIAGNOSTICS).sort(byLocation) };
}

/** What `plumbline.lock` records of a model, from the hash of its meaning. The formula can never change. */
export function modelPrint(meaning: string, parameters: readonly Entry[]): string {
  const lines = [...new Set(parameters.map(({ name, text }) => `${name}=${text}\n`))].sort(compareText);
  return sha256(`${meaning}\n${lines.join('')}`).slice(0, 16);
}
