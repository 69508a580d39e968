import { cFunction, type Lines } from '../../code/text.js';
import type { Arithmetic, Assignment, Expr, Kind, Ref, Type, Value, Variable } from '../types.js';
import { commonKind } from '../values.js';

const HOLDERS: Record<Kind, string> = { bool: 'bool', int: 'int64_t', uint: 'uint64_t', real: 'double' };
export const VERBS: Record<Arithmetic, string> = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide' };
const SIGNS: Record<string, string> = { '=': '==', '<>': '!=' };

/** Whether `char` has a sign is the compiler's choice. */
export const cType = ({ name }: Type): string => (name === 'char' ? 'signed char' : name);

export function cLiteral(kind: Kind, value: Value): string {
  if (kind === 'bool') return value ? 'true' : 'false';
  if (kind === 'real') return `(${Object.is(value, -0) ? '-0.0' : Number(value).toExponential()})`;
  if (value === -(2n ** 63n)) return 'INT64_MIN';
  return kind === 'uint' ? `UINT64_C(${value})` : value < 0 ? `(-INT64_C(${-value}))` : `INT64_C(${value})`;
}

function arithmetic(sign: Arithmetic, kind: Kind): string {
  if (sign !== '/') return kind === 'int' ? `(int64_t)((uint64_t)a ${sign} (uint64_t)b)` : `a ${sign} b`;
  return kind === 'int' ? 'b == 0 ? 0 : b == -1 ? (int64_t)(0u - (uint64_t)a) : a / b' : 'b == 0 ? 0 : a / b';
}

function ordering(a: Kind, b: Kind): string {
  if (a === b) return '(a > b) - (a < b)';
  return `${a === 'int' ? 'a < 0 ? -1' : 'b < 0 ? 1'} : ((uint64_t)a > (uint64_t)b) - ((uint64_t)a < (uint64_t)b)`;
}

/**
 * Expressions in C. Arithmetic and comparisons go through small functions, which leave nothing undefined and give
 * compilers no cause to warn of a comparison that a type's range decides.
 */
export class CExpressions {
  readonly #prefix: string;
  readonly #place: (variable: Variable) => string;
  readonly #helpers = new Map<string, Lines>();

  constructor(prefix: string, place: (variable: Variable) => string) {
    this.#prefix = prefix;
    this.#place = place;
  }

  /** The functions that the expressions so far need. */
  helpers(): Lines {
    return [...this.#helpers.values()];
  }

  #call(name: string, result: string, operands: [Kind, Expr][], body: string): string {
    const parameters = operands.map(([kind], index) => `${HOLDERS[kind]} ${'ab'[index]}`).join(', ');
    const full = `${this.#prefix}_${name}`;
    this.#helpers.set(name, cFunction(`static inline ${result} ${full}(${parameters})`, `return ${body};`));
    return `${full}(${operands.map(([kind, expr]) => this.#as(kind, expr)).join(', ')})`;
  }

  #as(kind: Kind, expr: Expr): string {
    return expr.kind === kind ? this.value(expr) : `(${HOLDERS[kind]})${this.value(expr)}`;
  }

  #element({ variable, index }: Ref): { place: string; inside?: string } {
    const place = this.#place(variable);
    if (!index || index.op === 'const') return { place: index ? `${place}[${index.value}]` : place };
    const size: Expr = { op: 'const', kind: 'uint', value: BigInt(variable.size ?? 1) };
    const inside = this.#call(
      'is_below',
      'bool',
      [
        ['uint', index],
        ['uint', size],
      ],
      'a < b',
    );
    return { place: `${place}[${this.#as('uint', index)}]`, inside };
  }

  /** Always a name, a call, or in brackets. */
  value(expr: Expr): string {
    if (expr.op === 'const') return cLiteral(expr.kind, expr.value);
    if (expr.op === 'not') return `(!${this.value(expr.a)})`;
    if ('items' in expr)
      return `(${expr.items.map((item) => this.value(item)).join(expr.op === 'and' ? ' && ' : ' || ')})`;
    if (expr.op === 'ref') {
      const { place, inside } = this.#element(expr);
      const read = expr.kind === 'bool' ? place : `((${HOLDERS[expr.kind]})${place})`;
      return inside ? `(${inside} ? ${read} : ${cLiteral(expr.kind, 0n)})` : read;
    }
    const { a, b, sign } = expr;
    const kind = commonKind(a.kind, b.kind);
    if (expr.op === 'compute')
      return this.#call(
        `${VERBS[expr.sign]}_${kind}`,
        HOLDERS[kind],
        [
          [kind, a],
          [kind, b],
        ],
        arithmetic(expr.sign, kind),
      );
    if (kind === 'real') return `(${this.#as(kind, a)} ${SIGNS[sign] ?? sign} ${this.#as(kind, b)})`;
    const [left, right] = [commonKind(a.kind, 'int'), commonKind(b.kind, 'int')];
    return `(${this.#call(
      `order_${left}_${right}`,
      'int',
      [
        [left, a],
        [right, b],
      ],
      ordering(left, right),
    )} ${SIGNS[sign] ?? sign} 0)`;
  }

  assign({ target, value }: Assignment): Lines {
    const { place, inside } = this.#element(target);
    const { type } = target.variable;
    const statement = `${place} = ${type.kind === 'bool' ? '' : `(${cType(type)})`}${type.kind === 'real' ? this.#as('real', value) : this.value(value)};`;
    return inside ? [`if (${inside})`, `\t${statement}`] : [statement];
  }
}
