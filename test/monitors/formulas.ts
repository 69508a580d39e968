const UNARY = ['always', 'eventually', 'next', 'not'];
const BINARY = ['and', 'or', 'imply', 'until'];

/** `SWITCH` and `INT` are keywords of C in lower case. With so few atoms, most formulas use one twice. */
export const ATOMS = ['SWITCH', 'INT', '2B'];

export function randomFormula(random, depth) {
  if (depth === 0 || random.below(8) === 0)
    return random.below(12) ? random.pick(ATOMS) : random.pick(['true', 'false']);
  const part = () => randomFormula(random, depth - 1);
  return random.below(2) ? [random.pick(UNARY), part()] : [random.pick(BINARY), part(), part()];
}

export function written(formula) {
  if (typeof formula === 'string') return formula;
  const [op, a, b] = formula;
  return b === undefined ? `(${op} ${written(a)})` : `(${written(a)} ${op} ${written(b)})`;
}

/**
 * Whether the formula may still come out as `wanted` at a position, where anything may hold past the trace's end. It
 * goes by the operators' definitions, and shares nothing with the automaton.
 */
export function mayBe(wanted, formula, trace, at = 0) {
  if (at >= trace.length) return true;
  if (typeof formula === 'string') return (trace[at][formula] ?? formula === 'true') === wanted;
  const [op, a, b] = formula;
  const may = (part, value = wanted, position = at) => mayBe(value, part, trace, position);
  const later = () => may(formula, wanted, at + 1);
  const either = (x, y) => (wanted ? x() || y() : x() && y());
  const both = (x, y) => (wanted ? x() && y() : x() || y());
  const [first, second] = [() => may(a), () => may(b)];
  return {
    not: () => may(a, !wanted),
    next: () => may(a, wanted, at + 1),
    and: () => both(first, second),
    or: () => either(first, second),
    imply: () => either(() => may(a, !wanted), second),
    always: () => both(first, later),
    eventually: () => either(first, later),
    until: () => either(second, () => both(first, later)),
  }[op]();
}

/** The steps, from 0, at which a monitor that starts afresh after each violation must report one. */
export function violationsOf(formula, trace) {
  const found = [];
  for (const step of trace.keys())
    if (!mayBe(true, formula, trace.slice((found.at(-1) ?? -1) + 1, step + 1))) found.push(step);
  return found;
}

export const randomSteps = (random, length) =>
  Array.from({ length }, () => Object.fromEntries(ATOMS.map((atom) => [atom, random.below(2) === 1])));

export const stepsAsCsv = (trace) => [ATOMS, ...trace.map((step) => ATOMS.map((atom) => +step[atom]))].join('\n');
