// The library API. All that is exported here is a promise to users; the modules behind it are not.

export { type Impact, impactOf } from './graph/impact.js';
export { flattenNodes, idOf, statementOf } from './graph/nodes.js';
export { parseQuery, type Query, type QueryError } from './graph/query/index.js';
export type {
  CodeLink,
  Comment,
  Expectation,
  Graph,
  GraphDocument,
  GraphNode,
  GraphSource,
  Link,
  Target,
  Test,
  Verdict,
  Verification,
} from './graph/types.js';
export type { Config } from './model/config.js';
export { type Diagnostic, type Severity, UserError } from './model/diagnostic.js';
export { type Field, fieldValue, type Relation } from './model/document.js';
export type { Element, FieldRule, Grammar, RelationRule } from './model/grammar.js';
export type { Location, Span } from './model/span.js';
export type { Check, Finding } from './project/checks.js';
export { openProject } from './project/index.js';
export type { OpenOptions, Project } from './project/types.js';
