import { type Diagnostic, UserError } from '../model/diagnostic.js';

/** A fault after which a model or a trace can't be read further. */
export class Fault extends UserError {}

export function refuse(found: Diagnostic): never {
  throw new Fault(found.message, [found]);
}

/** Does some reading, and adds the fault that ends it to `diagnostics`. */
export function attempt<T>(diagnostics: Diagnostic[], work: () => T): T | undefined {
  try {
    return work();
  } catch (failure) {
    if (!(failure instanceof Fault)) throw failure;
    diagnostics.push(...failure.diagnostics);
    return undefined;
  }
}

const LONGEST_QUOTE = 60;

/** Users' text in a message. */
export const quote = (text: string): string =>
  `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
