import type { Diagram } from '../../model/monitors.js';
import { assignmentsText, textOf } from './expressions.js';
import type { Breach, Plan, Step, Transition } from './types.js';
import { VERDICTS, verdictCodes } from './verdicts.js';

/** All policies in one diagram, and where each one's parts are in it. */
export interface Picture extends Diagram {
  stateName(policy: number, state: number): string;
  /** The index of a transition or a violation of a state. */
  indexOf(step: Step, edge: Transition | Breach): number;
}

function breachLabel({ onInput, onOutput }: Step, breach: Breach): string {
  const derived = [...onInput, ...onOutput].filter((recovery) => recovery.breach === breach && recovery.derived);
  return [
    textOf(breach.guard),
    breach.recover.length > 0 && `recover ${assignmentsText(breach.recover)}`,
    derived.length > 0 &&
      `derived ${[...new Set(derived.map(({ assignments }) => assignmentsText(assignments)))].join(' or ')}`,
  ]
    .filter(Boolean)
    .join('; ');
}

export function pictureOf({ policies, enforces }: Plan): Picture {
  const diagram: Diagram = { states: [], transitions: [] };
  const indices = new Map<Step, Map<Transition | Breach, number>>();
  const offsets = policies.map((policy) => {
    const offset = diagram.states.length;
    const qualified = (name: string) => (policies.length > 1 ? `${policy.name}.${name}` : name);
    const verdicts = enforces ? [] : verdictCodes(policy);
    for (const [index, step] of policy.states.entries()) {
      const note = VERDICTS[verdicts[index] ?? -1];
      diagram.states.push({
        name: qualified(step.name),
        note,
        initial: index === 0,
        marked: !enforces && step.accepting,
      });
      const add = <T>(edge: T, to: number, label: string): [T, number] => [
        edge,
        diagram.transitions.push({ from: offset + index, to: offset + to, label }) - 1,
      ];
      const labelOf = ({ guard, assignments }: Transition) =>
        textOf(guard) + (assignments.length ? `: ${assignmentsText(assignments)}` : '');
      indices.set(
        step,
        new Map<Transition | Breach, number>([
          ...step.transitions.map((transition) => add(transition, transition.to, labelOf(transition))),
          ...step.breaches.map((breach) => add(breach, policy.states.length, breachLabel(step, breach))),
        ]),
      );
    }
    if (policy.states.some(({ breaches }) => breaches.length))
      diagram.states.push({ name: qualified('violation'), initial: false, marked: false });
    return offset;
  });
  return {
    ...diagram,
    stateName: (policy, state) => diagram.states[(offsets[policy] as number) + state]?.name as string,
    indexOf: (step, edge) => indices.get(step)?.get(edge) as number,
  };
}
