import { idOf, textLocation } from '../graph/nodes.js';
import type { Graph, GraphNode } from '../graph/types.js';
import type { Config } from '../model/config.js';
import type { Details } from '../model/diagnostic.js';
import type { Location } from '../model/span.js';

/** A diagnostic that still lacks its code and its severity, which come from the rule's name and its setting. */
export interface Finding extends Details {
  at: Location;
  message: string;
}

export type Rule = (graph: Graph, config: Config) => Finding[];

export const finding = (node: GraphNode, message: string, fix?: string, at = textLocation(node)): Finding => ({
  at,
  message,
  node: idOf(node),
  fix,
});

/** The requirements that state something, as against those that describe a test. */
export const requirementsOf = ({ nodes }: Graph): GraphNode[] =>
  nodes.filter((node) => node.kind === 'requirement' && !node.verification.isTest);
