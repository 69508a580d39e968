import { readTruth, readWhole } from '../trace/cells.js';
import type { Arithmetic, Comparator, Kind, Type, Value } from './types.js';

const whole = (name: string, bits: number, signed: boolean): Type => ({
  name,
  bits,
  signed,
  kind: bits === 64 && !signed ? 'uint' : 'int',
});

const ALL: Type[] = [
  { name: 'bool', kind: 'bool', bits: 1, signed: false },
  whole('char', 8, true),
  ...[8, 16, 32, 64].flatMap((bits) => [whole(`int${bits}_t`, bits, true), whole(`uint${bits}_t`, bits, false)]),
  { name: 'float', kind: 'real', bits: 32, signed: true },
  { name: 'double', kind: 'real', bits: 64, signed: true },
  // It is read with a sign, so that subtracting from it, or comparing it with a negative number, means what it says.
  whole('dtimer_t', 64, true),
];
export const TYPES = new Map(ALL.map((type) => [type.name, type]));

/** A value as a variable of this type holds it. */
export function stored({ kind, bits, signed }: Type, value: Value): Value {
  if (kind === 'real') return bits === 32 ? Math.fround(Number(value)) : Number(value);
  return (signed ? BigInt.asIntN : BigInt.asUintN)(bits, value as bigint);
}

export const fits = (type: Type, value: Value): boolean =>
  type.kind === 'real'
    ? Number.isFinite(stored(type, value))
    : typeof value === 'bigint' && stored(type, value) === value && (type.name !== 'dtimer_t' || value >= 0n);

/** The kind in which two operands meet. */
export const commonKind = (a: Kind, b: Kind): Kind =>
  (['real', 'uint'] as const).find((kind) => kind === a || kind === b) ?? 'int';

export const COMPARE: Record<Comparator, (a: Value, b: Value) => boolean> = {
  '=': (a, b) => a === b,
  '<>': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const ON_REALS: Record<Arithmetic, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0 ? 0 : a / b),
};
const ON_WHOLES: Record<Arithmetic, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? 0n : a / b),
};

/** Whole numbers wrap at 64 bits, and a division by zero gives zero, so that nothing is left to the compiler. */
export function operation(sign: Arithmetic, kind: Kind): (a: Value, b: Value) => Value {
  if (kind === 'real') return (a, b) => ON_REALS[sign](Number(a), Number(b));
  const [apply, wrap] = [ON_WHOLES[sign], kind === 'uint' ? BigInt.asUintN : BigInt.asIntN];
  return (a, b) => wrap(64, apply(wrap(64, a as bigint), wrap(64, b as bigint)));
}

/** A cell of a trace. Nothing unless the type can hold it. */
export function readCell(type: Type, text: string): Value | undefined {
  if (type.kind === 'bool') {
    const truth = readTruth(text);
    return truth === undefined ? undefined : truth ? 1n : 0n;
  }
  const plain = text.replace('−', '-');
  const isReal = type.kind === 'real' && /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(plain);
  const value = isReal ? Number(plain) : readWhole(plain);
  return value !== undefined && fits(type, value) ? stored(type, value) : undefined;
}

/** With the fewest digits that read back as the same value. */
export function cellText(type: Type, value: Value): string {
  if (Object.is(value, -0)) return '-0';
  if (typeof value === 'bigint' || type.bits === 64) return String(value);
  let digits = 1;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}
