import type { Location } from '../../model/span.js';

/** Truth values are `0n` and `1n`, whole numbers are bigints, and reals are numbers. */
export type Value = bigint | number;

/** What an expression is worked out as: a truth value, 64 bits with or without a sign, or a double. */
export type Kind = 'bool' | 'int' | 'uint' | 'real';

export interface Type {
  name: string;
  kind: Kind;
  bits: number;
  signed: boolean;
}

export interface Variable {
  name: string;
  type: Type;
  /** A monitor's signals are all `in`. */
  role: 'in' | 'out' | 'internal' | 'constant';
  /** Missing unless it is an array. */
  size?: number;
  /** For each element. */
  initial: Value[];
  /** Where its first element is among the values of a tick. */
  cell: number;
  /** The policy that declares it. */
  owner?: string;
  at: Location;
}

export type Comparator = '=' | '<>' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/';

export interface Ref {
  op: 'ref';
  kind: Kind;
  variable: Variable;
  index?: Expr;
}

export type Expr =
  | Ref
  | { op: 'const'; kind: Kind; value: Value; name?: string }
  | { op: 'not'; kind: 'bool'; a: Expr }
  | { op: 'and' | 'or'; kind: 'bool'; items: Expr[] }
  | { op: 'compare'; kind: 'bool'; sign: Comparator; a: Expr; b: Expr }
  | { op: 'compute'; kind: Kind; sign: Arithmetic; a: Expr; b: Expr };

export interface Assignment {
  target: Ref;
  value: Expr;
  /** It is made only if this doesn't hold already. */
  unless?: Expr;
}

export interface Transition {
  to: number;
  guard: Expr;
  assignments: Assignment[];
  at: Location;
}

/** A transition to `violation`. */
export interface Breach {
  guard: Expr;
  /** Empty if it is to be derived. */
  recover: Assignment[];
  /** The guards of the safe transitions that are written before it. */
  excuses: Expr[];
  at: Location;
}

export interface State {
  name: string;
  accepting: boolean;
  transitions: Transition[];
  breaches: Breach[];
  at: Location;
}

export interface Policy<S = State> {
  name: string;
  /** The first is the initial one. */
  states: S[];
  at: Location;
}

/** A monitor or an enforcer, with its policies. */
export interface Unit<S = State> {
  name: string;
  enforces: boolean;
  /** The signals, then each policy's own. */
  variables: Variable[];
  policies: Policy<S>[];
  /** How often the outputs' recoveries are gone through at most: once for each policy that was written. */
  passes: number;
}

export interface Recovery {
  when: Expr;
  assignments: Assignment[];
  derived: boolean;
  breach: Breach;
}

/** A state with all that an enforcer does in it worked out. The replay, the proof, the C and the Verilog follow this. */
export interface Step extends State {
  onInput: Recovery[];
  onOutput: Recovery[];
  /** Whether the corrected signals satisfy the policy. Always true of a monitor. */
  accepts: Expr;
}

export type Plan = Unit<Step>;

export const isSignal = ({ role }: Variable): boolean => role === 'in' || role === 'out';

export const isTimer = ({ type, role }: Variable): boolean => type.name === 'dtimer_t' && role === 'internal';

/** Each element of these variables, under the name of its column. */
export const cellsOf = (variables: readonly Variable[]) =>
  variables.flatMap((variable) =>
    variable.initial.map((initial, index) => ({
      variable,
      index,
      initial,
      cell: variable.cell + index,
      name: variable.size === undefined ? variable.name : `${variable.name}[${index}]`,
    })),
  );
