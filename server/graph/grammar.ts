import type { Document, Relation } from '../model/document.js';
import {
  DEFAULT_GRAMMAR,
  DEFAULT_REQUIREMENT,
  DEFAULT_SECTION,
  DEFAULT_TEXT,
  type Element,
  type Grammar,
  type RelationRule,
} from '../model/grammar.js';

export function findElement(grammar: Grammar, tag: string): Element | undefined {
  for (const element of grammar.elements) if (element.tag === tag) return element;
  return undefined;
}

export function relationRuleFor(element: Element | undefined, { type, role }: Relation): RelationRule | undefined {
  for (const rule of element?.relations ?? []) if (rule.type === type && rule.role === role) return rule;
  return undefined;
}

/** The grammar in force for a document: the declared one, with the elements that may go without saying. */
export function completeGrammar(document: Document, imported: Grammar | undefined): Grammar {
  const declared = imported ?? document.grammar ?? DEFAULT_GRAMMAR;
  const implied = [DEFAULT_SECTION, DEFAULT_TEXT].filter(({ tag }) => !findElement(declared, tag));
  return implied.length ? { ...declared, elements: [...implied, ...declared.elements] } : declared;
}

/** In 2023 an element with no RELATIONS had the default ones, and a composite requirement needed no element. */
export function withOldDefaults(grammar: Grammar): Grammar {
  const elements = grammar.elements.map((element) =>
    element.relations.length || element.tag === 'SECTION' || element.tag === 'TEXT'
      ? element
      : { ...element, relations: DEFAULT_REQUIREMENT.relations },
  );
  return { ...grammar, elements };
}

export function oldCompositeElement(grammar: Grammar): Element {
  return {
    ...(findElement(grammar, 'REQUIREMENT') ?? DEFAULT_REQUIREMENT),
    tag: 'COMPOSITE_REQUIREMENT',
    composite: true,
  };
}
