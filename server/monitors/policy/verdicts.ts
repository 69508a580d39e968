import { reachable } from '../reach.js';
import type { Policy } from './types.js';

/** By the codes that the generated code returns. */
export const VERDICTS = ['true', 'currently true', 'currently false', 'false'] as const;

/** The code of each state's verdict. It is final if no state of the other kind can be reached, whatever the guards. */
export const verdictCodes = ({ states }: Policy): number[] =>
  states.map(({ accepting }, index) => {
    const after = reachable([index], (state) => states[state]?.transitions.map(({ to }) => to) ?? []);
    const mayChange = [...after].some((state) => states[state]?.accepting !== accepting);
    return accepting ? (mayChange ? 1 : 0) : mayChange ? 2 : 3;
  });
