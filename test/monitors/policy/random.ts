import { times } from '../support.js';
import { erte } from './support.js';

export const SIGNALS = ['A', 'B', 'X', 'Y'];
const DECLARED = 'in bool A, B; out bool X, Y;';

/** Each of the 16 rows of signals. */
export const CHOICES = times(16, (bits) => SIGNALS.map((_, n) => (bits >> n) & 1));

function randomGuard(random, timers, depth) {
  const { below, pick } = random;
  if (depth > 0 && below(5)) {
    const joined = `(${randomGuard(random, timers, depth - 1)} ${pick(['&&', '||'])} ${randomGuard(random, timers, depth - 1)})`;
    return below(6) ? joined : `!${joined}`;
  }
  return below(4)
    ? `${pick(['', '!'])}${pick(SIGNALS)}`
    : `(${pick(timers)} ${pick(['<', '<=', '>', '>=', '==', '!='])} ${1 + below(5)})`;
}

/** A guard is written so that it is JavaScript too, which evaluates it with none of the code under test. */
const asFunction = (guard, timers) => new Function(...SIGNALS, ...timers, `return Boolean(${guard});`);

/**
 * A policy in which whatever no transition allows is a violation, with its text and its meaning. With `recover`, the
 * violations get recoveries at random, which often don't work.
 */
export function randomPolicy(random, { recover = false, timers = ['t', 'u'] } = {}) {
  const { below, pick } = random;
  const count = 1 + below(3);
  const states = times(count, (state) =>
    times(1 + below(3), (n) => ({
      to: n ? below(count) : (state + 1) % count,
      guard: randomGuard(random, timers, 2),
      resets: timers.filter(() => below(3) === 0).map((timer) => [timer, pick([0, 0, 2])]),
    })),
  );
  const body = states.map((exits, state) => {
    const lines = exits.map(
      ({ to, guard, resets }) =>
        `-> s${to} on ${guard}${resets.length ? `: ${resets.map((each) => each.join(' := '))}` : ''};`,
    );
    const recovery = recover ? ` recover ${times(2 + below(3), () => `${pick(SIGNALS)} := ${below(2)}`)}` : '';
    return `state s${state} { ${lines.join(' ')} -> violation on !(${exits.map(({ guard }) => guard).join(' || ')})${recovery}; }`;
  });
  const tests = states.map((exits) => exits.map(({ guard }) => asFunction(guard, timers)));
  return {
    body: `internals { dtimer_t ${timers}; }\n${body.join('\n')}`,
    start: { state: 0, clocks: timers.map(() => 0) },
    /** Where a row of signals leads, or nothing if the policy doesn't allow it. */
    step({ state, clocks }, row) {
      const now = clocks.map((clock) => clock + 1);
      const exit = states[state][tests[state].findIndex((test) => test(...row.map(Number), ...now))];
      return exit && { state: exit.to, clocks: now.map((clock, n) => new Map(exit.resets).get(timers[n]) ?? clock) };
    },
  };
}

export const textOf = (...policies) => erte(DECLARED, ...policies.map(({ body }) => body));

/** A policy that fails only where its timers meet in a certain way, so that the ways there are long. */
export function timedPolicy({ below, pick }, timers) {
  const count = 2 + below(3);
  const term = (signs) => `${pick(timers)} ${pick(signs)} ${1 + below(5)}`;
  const resets = () => timers.filter(() => below(3) === 0).map((timer) => `${timer} := ${pick([0, 0, 0, 3])}`);
  const exit = (to, guard) =>
    `-> s${to} on ${guard}${resets()
      .map((reset, n) => (n ? ', ' : ': ') + reset)
      .join('')};`;
  const states = times(count, (state) => {
    const stay =
      state === count - 1
        ? `!(${term(['==', '>'])} && ${term(['==', '<'])})`
        : pick(['true', `${term(['<'])} || ${term(['>'])}`, 'true']);
    const onward = exit((state + 1) % count, `${pick(SIGNALS)} && ${term(['>=', '==', '<=', '!='])}`);
    return `state s${state} { ${onward} ${exit(below(count), `${pick(SIGNALS)} && ${term(['>', '<'])}`)} -> s${state} on ${stay}; }`;
  });
  return { body: `internals { dtimer_t ${timers}; }\n${states.join('\n')}` };
}
