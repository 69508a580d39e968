import { posix } from 'node:path';
import { flattenNodes } from '../../graph/nodes.js';
import type { GraphDocument } from '../../graph/types.js';
import { toRst } from '../../markup/convert/index.js';
import type { Field } from '../../model/document.js';
import { fieldsInView } from '../../pages/parts/in-view.js';
import { imageKey, type Project } from '../../project/types.js';
import type { Labels } from './labels.js';

/** What all documents of one export share. */
export interface Export {
  project: Project;
  labels: Labels;
  /** Copies an image of the project's, and gives its path in the export. */
  image(path: string): string | undefined;
  warn(message: string): void;
}

export type FieldWriter = (field: Field, writtenIn: string) => string;

/** Writes the fields of the document that becomes the file at `path`. */
export function fieldWriter(
  { project, labels, image, warn }: Export,
  document: GraphDocument,
  path: string,
): FieldWriter {
  const marks = flattenNodes(document.nodes).flatMap((node) => fieldsInView(node).flatMap(({ marks = [] }) => marks));
  const cited = new Set(marks.flatMap(({ kind, value }) => (kind === 'equation' ? value : [])));
  const equations = new Map([...cited].map((name) => [name, labels.make(name)]));
  const placed = new Set<string | undefined>();
  /** A second equation or anchor of one name goes without. */
  const first = (label: string | undefined) => (placed.has(label) ? undefined : placed.add(label) && label);

  return (field, writtenIn) => {
    const places = new Map<string, string>();
    const warnHere = (message: string) => warn(`${field.path ?? writtenIn}:${field.span.line}: ${message}.`);
    return toRst(field.markup ?? 'Text', field.value, {
      warn: warnHere,
      link(id) {
        const target = project.graph.targets.get(id);
        const label = target && labels.ofTarget(id, target);
        if (!label) warnHere(`the link to ${id} is written as text, since its target isn't exported`);
        return target && label ? { label, title: target.title } : undefined;
      },
      anchor(id) {
        const target = project.graph.targets.get(id);
        return target?.at.path === (field.path ?? writtenIn) ? first(labels.of(target)) : undefined;
      },
      place(name) {
        if (!places.has(name)) places.set(name, labels.make(name));
        return places.get(name) as string;
      },
      image(written) {
        const found = project.images.get(imageKey(writtenIn, written));
        const copy = found && image(found);
        return copy && posix.relative(posix.dirname(`/${path}`), `/${copy}`);
      },
      equation: (name, defining) => (defining ? first(equations.get(name)) : equations.get(name)),
    });
  };
}
