import { type Diagnostic, warning } from '../model/diagnostic.js';
import type { Proof } from './types.js';
import { counted } from './words.js';

// How a proof is reported.

export const sentence = ({ message }: Proof): string => `${message.replace(/^./, (first) => first.toUpperCase())}.`;

/** With its trace as runs of equal ticks. */
export const describeProof = (proof: Proof): string[] => [
  sentence(proof),
  ...(proof.trace?.rows ?? []).map(
    ({ ticks, cells }) =>
      `  ${counted(ticks, 'tick')} of ${cells.map((cell, index) => `${proof.trace?.columns[index]}=${cell}`).join(' ')}`,
  ),
];

export const proofJson = ({ status, message, trace }: Proof) => ({ status, message, trace: trace ?? null });

export const proofDiagnostics = ({ message, at }: Proof): Diagnostic[] =>
  at
    ? [warning('unsafe-enforcer', at, message, { fix: `See the trace with \`plumbline monitor prove ${at.path}\`.` })]
    : [];
