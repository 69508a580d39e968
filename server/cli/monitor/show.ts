import { UserError } from '../../model/diagnostic.js';
import { describeProof, proofJson } from '../../monitors/proofs.js';
import type { Model } from '../../monitors/types.js';
import { coverageOf, KIND_NAMES } from '../../monitors/words.js';
import { count, oneLine, print, printJson } from '../output.js';
import { openModel } from './model.js';

function describe({ name, kind, notes, vocabulary, diagram, prove }: Model): string[] {
  const { states } = diagram;
  const transitions = coverageOf(diagram, []);
  const lists = { Events: vocabulary.events, Atoms: vocabulary.atoms, 'Variables and parameters': vocabulary.values };
  return [
    `${name}: ${KIND_NAMES[kind]} with ${count(states.length, 'state')} and ${count(transitions.length, 'transition')}`,
    ...notes,
    ...(prove ? describeProof(prove()) : []),
    ...Object.entries(lists).flatMap(([title, names]) => (names.length ? `${title}: ${names.join(', ')}` : [])),
    ...states.flatMap(({ name: state, initial, marked, note }) => {
      const facts = [initial && 'initial', marked && kind !== 'monitor' && 'final', note].filter(Boolean).join(', ');
      const exits = transitions.filter(({ from }) => from === state);
      return ['', facts ? `${state} (${facts})` : state, ...exits.map(({ label, to }) => `  ${label} -> ${to}`)];
    }),
  ];
}

async function draw({ name, diagram }: Model): Promise<string> {
  const { loadLayout, MOST_DRAWN } = await import('../../monitors/draw/layout.js');
  const layout = (await loadLayout())(diagram);
  if (layout) return (await import('../../monitors/draw/svg.js')).drawSvg(name, diagram, layout);
  throw new UserError(`A drawing has at most ${MOST_DRAWN.states} states and ${MOST_DRAWN.transitions} transitions.`);
}

export async function run(
  path: string,
  { format, product }: { format: 'text' | 'json' | 'svg'; product?: boolean },
): Promise<number> {
  const model = openModel(path, { product });
  if (format === 'json')
    printJson({ name: model.name, kind: model.kind, ...model.json(), proof: model.prove && proofJson(model.prove()) });
  else print(format === 'svg' ? await draw(model) : describe(model).map(oneLine).join('\n'));
  return 0;
}
