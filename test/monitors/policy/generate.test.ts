import { expect, it } from 'vitest';
import { readModel } from '../../../server/monitors/index.js';
import { describeWith, findProgram } from '../../support/tools.js';
import { chance, generated, runC, times } from '../support.js';
import { expectCodeToAgree } from './agreement.js';
import { randomPolicy, textOf } from './random.js';
import { erte, erv, policy, renamed } from './support.js';

const WHOLE = ['bool', 'char', 'int8_t', 'uint8_t', 'int16_t', 'uint32_t', 'int64_t', 'uint64_t'];

/** An enforcer that puts a random expression's value into each output, so that any difference in arithmetic shows. */
function calculator({ below, pick }, reals) {
  const types = [...WHOLE, ...(reals === 'none' ? [] : ['float', 'double'])];
  const whole = (depth) =>
    depth === 0
      ? pick([
          `i${below(WHOLE.length)}`,
          `i${below(WHOLE.length)}`,
          'list[i3]',
          'list[1]',
          'K[i2 / 4]',
          't',
          pick(['3', '-1', '0xFFFFFFFFFFFFFFFE']),
        ])
      : `(${whole(depth - 1)} ${pick(['+', '-', '*', '/'])} ${whole(below(depth))})`;
  const real = () =>
    reals === 'computed' && below(2)
      ? `(i8 ${pick(['+', '*', '/'])} ${pick(['i9', 'i4', '0.3'])})`
      : pick(['i8', 'i9', '0.1', `i${5 + below(3)}`]);
  const operand = () => (reals !== 'none' && below(2) ? real() : `(i4 + ${whole(below(2))})`);
  const condition = () => `${operand()} ${pick(['=', '<>', '<', '<=', '>', '>='])} ${operand()}`;
  const value = (type) => (type === 'bool' ? condition() : WHOLE.includes(type) ? `i3 + ${whole(2)}` : real());
  return erte(
    `${types.map((type, n) => `in ${type} i${n}; out ${type} o${n};`).join(' ')} in int16_t[3] list; out bool flags[4];`,
    `internals { dtimer_t t := 2; constant int8_t K[2] := [-5, 7]; } state s {
      ${types.map((type, n) => `enforce o${n} := ${value(type)} if true;`).join('\n')}
      ${times(4, (n) => `enforce flags[${n ? n : 'i3'}] := ${condition()} if i0;`).join('\n')}
      -> s on ${condition()}: t := i2; -> s; }`,
  );
}

const named = (texts, prefix, options = () => ({})) =>
  texts.flatMap((text, n) => readModel('f.erte', renamed(text, prefix + n), options(n)).value ?? []);

describeWith('gcc with iverilog', findProgram('gcc') && findProgram('iverilog'), "a policy's code", () => {
  it('agrees with the replay on random enforcers, alone, side by side and as a product', () => {
    const random = chance(21);
    const texts = times(18, (n) =>
      textOf(
        randomPolicy(random, { recover: n % 2 === 0 }),
        ...(n % 3 ? [randomPolicy(random, { timers: [n % 3 === 1 ? 't' : 'v'] })] : []),
      ),
    );
    const subjects = named(texts, 'e', (n) => ({ product: n % 3 === 2 }));
    expect(subjects.length).toBeGreaterThan(12);
    expect(expectCodeToAgree(subjects, random, 150)).toBeGreaterThan(300);
  });

  it('agrees on monitors, and on the arithmetic of every type', () => {
    const random = chance(22);
    const monitor = (bound) =>
      `internals { dtimer_t t; } states { s accepting { -> w on n > ${bound}: t := 0; } w rejecting { -> s on !wire; -> x on t > 9; } x rejecting trap; }`;
    const texts = [
      erv('bool wire; uint8_t n;', monitor(0), monitor(100), 'state s accepting trap;'),
      ...times(8, (n) => calculator(random, n % 2 ? 'none' : 'plain')),
    ];
    const subjects = named(texts, 'n');
    expect(subjects).toHaveLength(9);
    expect(expectCodeToAgree(subjects, random, 200)).toBeGreaterThan(1000);
    expect(
      expectCodeToAgree(
        named(
          times(4, () => calculator(random, 'computed')),
          'r',
        ),
        random,
        300,
        ['c'],
      ),
    ).toBeGreaterThan(1000);
  });

  it('gives the controller the corrected inputs, under the names that users call, and takes keywords for signals', () => {
    const text = erte(
      'in bool A, int; out bool B;',
      'internals { dtimer_t v; } state s { enforce A := 0 if A and !int; enforce B := 0 if v > 1; -> s; }',
    );
    const main = `void f_run(inputs_f_t *inputs, outputs_f_t *outputs) { printf("%d ", inputs->A); outputs->B = true; }
      int main(void) {
        enforcervars_f_t enf; inputs_f_t in; outputs_f_t out;
        f_init_all_vars(&enf, &in, &out);
        for (int n = 0; n < 2; n++) { in.A = true; in.int_2 = n; f_run_via_enforcer(&enf, &in, &out); printf("%d %d\\n", out.B, (int)enf.v); }
        return enf._policy_P0_state != POLICY_STATE_f_P0_s;
      }`;
    expect(runC(generated(policy(text), 'c'), main)).toEqual(['0 1 1', '1 0 2']);
  });
});

it('refuses arithmetic on reals in Verilog, at its line', () => {
  const subject = policy(erte('in float F;', 'state s { -> s on F * 2 > 1; }'));
  expect(() => generated(subject, 'verilog')).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining({ line: 4, code: 'bad-type' })] }),
  );
});
