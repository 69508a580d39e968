import { compareText, type Diagnostic, error, warning } from '../../model/diagnostic.js';
import type { Location } from '../../model/span.js';
import { didYouMean } from '../../model/suggest.js';
import type { Automaton, Comparison } from './types.js';

export interface Use extends Comparison {
  invariant: boolean;
  at: Location;
}

const sorted = (names: Iterable<string>): string[] => [...new Set(names)].sort(compareText);

/** Tells clocks, variables and parameters apart by how the guards and invariants use them. */
export function classifyValues(
  uses: readonly Use[],
  resets: ReadonlySet<string>,
  diagnostics: Diagnostic[],
): Pick<Automaton, 'clocks' | 'variables' | 'parameters' | 'unit'> {
  const variables = new Set(uses.map(({ variable }) => variable).filter((name) => !resets.has(name)));
  const unit = uses.find((use) => use.unit && resets.has(use.variable))?.unit;
  const reported = new Set<string>();
  const report = (found: Diagnostic) => {
    if (!reported.has(found.message)) diagnostics.push(found);
    reported.add(found.message);
  };
  for (const { variable, value, at, text, ...use } of uses) {
    if (!resets.has(variable) && (use.invariant || use.unit)) {
      const fix = didYouMean(variable, resets) ?? `Add ;reset(${variable}) to the event that starts it.`;
      report(error('bad-model', at, `the clock ${variable} is never reset`, { fix }));
    } else if (use.unit && use.unit !== unit) {
      report(error('bad-model', at, 'the clocks of a model count either jiffies or time, and this one has both'));
    } else if (typeof value === 'string' && (resets.has(value) || variables.has(value))) {
      report(error('bad-model', at, `bad guard: ${text} compares two variables, where one side must be a value`));
    } else if (resets.has(variable) && !use.unit && typeof value === 'number' && value !== 0) {
      const message = `${text} has no unit, so it counts ${unit === 'j' ? 'jiffies' : 'nanoseconds'}`;
      report(warning('doubtful-model', at, message, { fix: 'Add ns, us, ms, s or j.' }));
    }
  }
  return {
    clocks: sorted(resets),
    variables: sorted(variables),
    parameters: sorted(uses.flatMap(({ value }) => (typeof value === 'string' ? value : []))),
    unit: unit ?? 'ns',
  };
}
