import type { Lines } from '../../code/text.js';
import type { Assignment, Comparator, Expr, Ref, Type, Value, Variable } from '../types.js';
import { commonKind } from '../values.js';
import { VERBS } from './c-expressions.js';
import { REAL_FUNCTIONS, realComparison } from './verilog-reals.js';

const COMPARISONS: Record<Comparator, [sign: string, word: string]> = {
  '=': ['==', 'equal'],
  '<>': ['!=', 'unequal'],
  '<': ['<', 'less'],
  '<=': ['<=', 'at_most'],
  '>': ['>', 'greater'],
  '>=': ['>=', 'at_least'],
};

/** A value's bits, as a variable of this type holds them. */
export function bitsOf({ kind, bits }: Pick<Type, 'kind' | 'bits'>, value: Value): bigint {
  if (kind !== 'real') return BigInt.asUintN(bits, value as bigint);
  const view = new DataView(new ArrayBuffer(8));
  if (bits === 32) view.setFloat32(4, value as number);
  else view.setFloat64(0, value as number);
  return view.getBigUint64(0);
}

/** An array is one vector, with its first element in the lowest bits. */
export const elementOf = (name: string, { size, type: { bits } }: Variable, index: number): string =>
  size === undefined || size * bits === 1 ? name : `${name}[${index * bits} +: ${bits}]`;

/** Expressions in Verilog. A whole number is 65 bits with a sign, which hold any value of either 64-bit kind. */
export class VerilogExpressions {
  readonly #name: (variable: Variable) => string;
  readonly #helpers = new Map<string, Lines>();

  constructor(name: (variable: Variable) => string) {
    this.#name = name;
  }

  /** The functions that the expressions so far need. */
  helpers(): Lines {
    return [...this.#helpers.values()];
  }

  #call(name: string, head: string, body: string[], ...operands: string[]): string {
    this.#helpers.set(name, [`function ${head};`, body.map((line) => `\t${line}`), 'endfunction', '']);
    return `${name}(${operands.join(', ')})`;
  }

  #onReals(name: string, operand: string): string {
    this.#helpers.set('reals', REAL_FUNCTIONS.split('\n'));
    return `${name}(${operand})`;
  }

  #widen({ bits, signed }: Pick<Type, 'bits' | 'signed'>, operand: string): string {
    const name = `from_${signed ? 'int' : 'uint'}${bits}`;
    return this.#call(
      name,
      `signed [64:0] ${name}(input ${signed ? 'signed ' : ''}[${bits - 1}:0] a)`,
      [`${name} = a;`],
      operand,
    );
  }

  #whole(expr: Expr): string {
    return expr.kind === 'bool' ? this.#widen({ bits: 1, signed: false }, this.value(expr)) : this.value(expr);
  }

  #real(expr: Expr): string {
    if (expr.op === 'const') return `64'h${bitsOf({ kind: 'real', bits: 64 }, Number(expr.value)).toString(16)}`;
    return expr.kind === 'real' ? this.value(expr) : this.#onReals('real_of_whole', this.#whole(expr));
  }

  #element({ variable, index }: Ref): { place: string; inside?: string } {
    const name = this.#name(variable);
    if (!index || index.op === 'const') return { place: elementOf(name, variable, Number(index?.value ?? 0)) };
    const { size = 1, type } = variable;
    const at = this.#whole(index);
    const offset = this.#call(
      'offset_of',
      '[31:0] offset_of(input [64:0] a, input [31:0] b)',
      ['offset_of = a[31:0] * b;'],
      at,
      `${type.bits}`,
    );
    return {
      place: size === 1 ? name : `${name}[${offset} +: ${type.bits}]`,
      inside: `(${at} >= 0 && ${at} < ${size})`,
    };
  }

  #read(ref: Ref): string {
    const { place, inside } = this.#element(ref);
    const { type } = ref.variable;
    const read =
      type.name === 'float'
        ? this.#onReals('real_of_float', place)
        : ref.kind === 'bool' || ref.kind === 'real'
          ? place
          : this.#widen(type, place);
    const zero = { bool: "1'b0", real: "64'd0", int: "65'sd0", uint: "65'sd0" }[ref.kind];
    return inside ? `(${inside} ? ${read} : ${zero})` : read;
  }

  /** Always a name, a call, or in brackets. Arithmetic on reals must have been refused. */
  value(expr: Expr): string {
    if (expr.op === 'ref') return this.#read(expr);
    if (expr.op === 'not') return `(!${this.value(expr.a)})`;
    if ('items' in expr)
      return `(${expr.items.map((item) => this.value(item)).join(expr.op === 'and' ? ' && ' : ' || ')})`;
    if (expr.op === 'const') {
      if (expr.kind === 'bool' || expr.kind === 'real')
        return expr.kind === 'bool' ? `1'b${expr.value}` : this.#real(expr);
      return expr.value < 0 ? `(-65'sd${-expr.value})` : `65'sd${expr.value}`;
    }
    const { a, b } = expr;
    if (expr.op === 'compute') {
      const [name, word] = [`${VERBS[expr.sign]}_${expr.kind}`, expr.kind === 'int' ? 'signed [63:0]' : '[63:0]'];
      const quotient = [
        'if (b == 0) result = 0;',
        ...(expr.kind === 'int' ? ['else if (b == -1) result = -a;'] : []),
        'else result = a / b;',
      ];
      const steps = [...(expr.sign === '/' ? quotient : [`result = a ${expr.sign} b;`]), `${name} = result;`];
      const body = [`reg ${word} result;`, 'begin', ...steps.map((line) => `\t${line}`), 'end'];
      return this.#call(
        name,
        `signed [64:0] ${name}(input ${word} a, input ${word} b)`,
        body,
        this.#whole(a),
        this.#whole(b),
      );
    }
    const [sign, word] = COMPARISONS[expr.sign];
    if (commonKind(a.kind, b.kind) !== 'real') return `(${this.#whole(a)} ${sign} ${this.#whole(b)})`;
    const call = this.#onReals(`is_${word}`, `${this.#real(a)}, ${this.#real(b)}`);
    this.#helpers.set(`is_${word}`, realComparison(`is_${word}`, sign));
    return call;
  }

  assign({ target, value }: Assignment): Lines {
    const { place, inside } = this.#element(target);
    const { kind, name } = target.variable.type;
    const given = kind === 'real' ? this.#real(value) : kind === 'bool' ? this.value(value) : this.#whole(value);
    const statement = `${place} = ${name === 'float' ? this.#onReals('float_of_real', given) : given};`;
    return inside ? [`if (${inside})`, `\t${statement}`] : [statement];
  }
}
