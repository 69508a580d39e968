import { error } from '../../../model/diagnostic.js';
import { chooseFrom } from '../../../model/suggest.js';
import { refuse } from '../../fault.js';
import { limit } from '../../limits.js';
import type { Expr, Value, Variable } from '../types.js';
import { stored, TYPES } from '../values.js';
import type { Syntax } from './expression-syntax.js';
import { badType, type Scope } from './scope.js';
import type { Declaration } from './syntax.js';

interface Context {
  enforces: boolean;
  /** The policy, for an internal. */
  owner?: string;
  /** The first cell that is free. */
  cell: number;
}

function roleOf({ role, name, type }: Declaration, { enforces, owner }: Context): Variable['role'] {
  const bad = (message: string) => refuse(error('bad-model', (role ?? type).at, message));
  if (owner !== undefined) {
    if (role && role.text !== 'constant') bad(`${name.text} is a signal, so it belongs in the interface`);
    return role ? 'constant' : 'internal';
  }
  if (role?.text === 'constant' || type.text === 'dtimer_t')
    bad(`${name.text} is no signal, so it belongs in a policy's internals`);
  if (enforces && !role) bad(`the signal ${name.text} must be declared "in" or "out"`);
  if (enforces && name.text === 'edited')
    bad('no signal can be named edited, since a replay has a column of that name');
  return enforces && role?.text === 'out' ? 'out' : 'in';
}

const constantOf = (expr: Expr, { at }: Syntax, what: string): Value =>
  expr.op === 'const' ? expr.value : badType(at, `${what} must be constant`);

/** Adds a variable to a scope. */
export function declare(scope: Scope, declaration: Declaration, context: Context): Variable {
  const { text: name, at } = declaration.name;
  const earlier = scope.variables.get(name);
  if (earlier) refuse(error('bad-model', at, `${name} is already declared on line ${earlier.at.line}`));
  const { text: typeName, at: typeAt } = declaration.type;
  const type =
    TYPES.get(typeName) ?? badType(typeAt, `there is no type ${typeName}`, chooseFrom(typeName, [...TYPES.keys()]));
  const role = roleOf(declaration, context);
  const written = declaration.size && constantOf(scope.expression(declaration.size), declaration.size, 'a size');
  if (written !== undefined && (typeof written !== 'bigint' || written < 1n))
    badType(at, `the size of ${name} must be a whole number from 1`);
  const size = written === undefined ? undefined : Number(written);
  limit('variables and array elements', context.cell + (size ?? 1), at);

  const { initial } = declaration;
  if (role === 'constant' && !initial) refuse(error('bad-model', at, `the constant ${name} has no value`));
  if (Array.isArray(initial) && initial.length !== size)
    badType(
      at,
      size === undefined ? `${name} is not an array` : `${name} has ${size} elements, and ${initial.length} values`,
    );
  const values = Array.from({ length: size ?? 1 }, (_, index) => {
    const syntax = Array.isArray(initial) ? initial[index] : initial;
    return stored(
      type,
      syntax ? constantOf(scope.valueFor(name, type, syntax), syntax, `the first value of ${name}`) : 0n,
    );
  });
  const variable = { name, type, role, size, initial: values, cell: context.cell, owner: context.owner, at };
  scope.variables.set(name, variable);
  return variable;
}
