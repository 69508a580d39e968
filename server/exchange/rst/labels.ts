import { outermost } from '../../graph/nodes.js';
import type { Graph, GraphDocument, GraphNode, Target } from '../../graph/types.js';
import { fieldsInView, isHidden } from '../../pages/parts/in-view.js';
import { uniqueNames } from '../names.js';

const SPHINX_LABELS = ['genindex', 'modindex', 'py-modindex', 'search'];

/** Sphinx's labels are one name space for a whole project, and ignore letter case. An ID is its own where it can be. */
export class Labels {
  readonly #unique = uniqueNames(SPHINX_LABELS);
  readonly #labels = new Map<GraphNode | GraphDocument | Target, string>();

  constructor({ documents, nodes, targets }: Graph) {
    const add = (thing: GraphNode | GraphDocument | Target, name: string) => this.#labels.set(thing, this.make(name));
    for (const node of nodes) {
      const name = node.uid ?? node.mid ?? node.includes?.uid ?? node.includes?.mid;
      const linked = node.parents.length + node.children.length > 0;
      if (!isHidden(node) && (name !== undefined || linked)) add(node, name ?? node.anchor);
    }
    for (const document of documents) {
      const name = document.uid ?? document.mid;
      if (name !== undefined && outermost(document) === document) add(document, name);
    }
    for (const [id, target] of targets) {
      const fields = target.node ? fieldsInView(target.node) : target.document.metadata;
      if (fields.some(({ marks }) => marks?.some(({ kind, value }) => kind === 'anchor' && value === id)))
        add(target, id);
    }
  }

  /** A new label. */
  make(name: string): string {
    return this.#unique(name.match(/[\p{L}\p{N}]+(?:[_.][\p{L}\p{N}]+)*/gu)?.join('-') ?? 'id');
  }

  /** Nothing for what has no ID, or isn't written. */
  of(thing: GraphNode | GraphDocument | Target): string | undefined {
    return this.#labels.get(thing);
  }

  /** Where a `[LINK]` to this ID leads. */
  ofTarget(id: string, target: Target): string | undefined {
    const { node, document } = target;
    if (node) return this.of(id === node.uid || id === node.mid ? node : target);
    return this.of(target.anchor ? target : (document.includedAs ?? document));
  }
}
