import { comment, indent, type Lines } from '../../code/text.js';
import { assignmentsText, FALSE, not, TRUE, textOf } from '../expressions.js';
import {
  type Assignment,
  cellsOf,
  type Expr,
  isTimer,
  type Plan,
  type Recovery,
  type Step,
  type Variable,
} from '../types.js';

// The phases of a tick, written once for C and Verilog, so that the two can't differ in their order.

export interface Dialect {
  /** What opens and closes a block. */
  block: [open: string, close: string];
  test(expr: Expr): string;
  /** A statement that makes an assignment, whatever its `unless`. */
  assign(assignment: Assignment): Lines;
  /** One element of a variable, to be read or assigned to as it is stored. */
  element(variable: Variable, index: number): string;
  /** The variable with a policy's state, and the name of one of its values. */
  state(policy: number): string;
  stateName(policy: number, state: number): string;
  /** Chooses by a policy's state. */
  select(policy: number, cases: [state: number, body: string[]][]): Lines;
}

export function phasesOf({ variables, policies, passes, enforces }: Plan, dialect: Dialect) {
  const [open, close] = dialect.block;
  const block = (head: string, ...body: Lines): Lines => [`${head} ${open}`, indent(body), close];
  // Both dialects put brackets around a whole expression that has an operator, and around nothing else at its start.
  const when = (expr: Expr): string => {
    const text = dialect.test(expr);
    return text.startsWith('(') ? `if ${text}` : `if (${text})`;
  };
  const assign = (assignments: Assignment[]): Lines =>
    assignments.map((each) =>
      each.unless ? block(when(not(each.unless)), dialect.assign(each)) : dialect.assign(each),
    );
  const inEachState = (body: (step: Step, policy: number) => Lines): Lines[] =>
    policies.map(({ states }, policy) => {
      const cases = states
        .map((step, state): [number, string[]] => [state, indent(body(step, policy))])
        .filter(([, lines]) => lines.length);
      return cases.length ? dialect.select(policy, cases) : [];
    });
  const recover = ({ when: trigger, assignments, derived, breach }: Recovery): Lines => [
    comment(
      `Line ${breach.at.line}: ${derived ? 'derived recovery' : 'recover'} ${assignmentsText(assignments)} on ${textOf(breach.guard)}`,
    ),
    block(when(trigger), assign(assignments)),
  ];
  const transitions = (step: Step, policy: number): Lines =>
    step.transitions.map(({ to, guard, assignments, at }, index) =>
      block(
        `${index ? 'else ' : ''}${when(guard)}`,
        comment(`Line ${at.line}: ${textOf(guard)}`),
        assign(assignments),
        `${dialect.state(policy)} = ${dialect.stateName(policy, to)};`,
      ),
    );
  const refuse = ({ accepts }: Step): Lines => block(when(not(accepts)), `ok = ${dialect.test(FALSE)};`);
  const outputs = () => inEachState(({ onOutput }) => onOutput.map(recover));
  const yes = `ok = ${dialect.test(TRUE)};`;
  return {
    timers: (): Lines =>
      cellsOf(variables.filter(isTimer)).map(
        ({ variable, index }) => `${dialect.element(variable, index)} = ${dialect.element(variable, index)} + 1;`,
      ),
    inputs: (): Lines => inEachState(({ onInput }) => onInput.map(recover)).reverse(),
    /** With several passes, it needs a truth value `ok` and a whole number `pass`. */
    outputs: (): Lines =>
      passes === 1
        ? outputs()
        : [
            `ok = ${dialect.test(FALSE)};`,
            block(
              `for (pass = 0; pass < ${passes}; pass = pass + 1)`,
              block('if (!ok)', outputs(), yes, inEachState(refuse)),
            ),
          ],
    /** For an enforcer, it leaves in `ok` whether all policies were kept. */
    move: (): Lines =>
      enforces
        ? [
            yes,
            inEachState((step, policy) => [
              refuse(step),
              step.transitions.length > 0 && block('else', transitions(step, policy)),
            ]),
          ]
        : inEachState(transitions),
  };
}
