import { loadParser, type SyntaxNode } from '../parser.js';
import { oneLine } from '../text.js';
import { flatten, splitList } from './brackets.js';

export interface Declarator {
  name: string;
  /** Missing if it declares a variable, such as a pointer to a function. */
  signature?: string;
}

/** Without the spaces that don't part two words. */
export const compact = (text: string): string => oneLine(text).replace(/(?<!\w) | (?!\w)/g, '');

const WRAPPERS = /^(?:function|pointer|reference|array|parenthesized|attributed|variadic)_declarator$/;
/** Words such as `__user` that stand between a type and a name. A type such as `__u32` comes first, and stays. */
const ANNOTATION = /(?<=[\w*]\s*)(?<!\b(?:const|volatile|struct|union|enum)\s+)\b__\w+(?=\s*[\w*])(?!\w)/g;

/** The name within a declarator, and the declarator that applies to that name first. */
function unwrap(declarator: SyntaxNode | null): { name: SyntaxNode | null; nearest?: SyntaxNode | undefined } {
  let name = declarator;
  let nearest: SyntaxNode | undefined;
  while (name && WRAPPERS.test(name.type)) {
    if (name.type !== 'parenthesized_declarator') nearest = name;
    name = name.childForFieldName('declarator') ?? name.lastNamedChild;
  }
  return { name, nearest };
}

/** A parameter without its name, its default, and a `const` that makes no difference to overloading. */
function parameterType(parameter: SyntaxNode): string {
  const { name } = unwrap(parameter.childForFieldName('declarator'));
  let { text } = parameter;
  if (name?.type === 'identifier') {
    text = text.slice(0, name.startIndex - parameter.startIndex) + text.slice(name.endIndex - parameter.startIndex);
  }
  const type = compact(text.slice(0, flatten(text).split('=', 1)[0]?.length).replace(/\b(?:struct|enum|union)\b/g, ''));
  const pointer = type.replace(/\[\w*\]$/, '*').replace(/^([\w:]+) const\b/, 'const $1');
  return /[*&]/.test(pointer) ? pointer.replace(/\*const$/, '*') : pointer.replace(/^const /, '');
}

/** Parses a declarator such as `Timer::start(int ticks) const` or `(*handler(int signal))(void)`. */
function parseDeclarator(text: string, cpp: boolean): Declarator | undefined {
  const root = loadParser(cpp ? 'cpp' : 'c').parse(`void ${text.replace(ANNOTATION, '')};`).rootNode;
  const { name, nearest } = unwrap(root.firstNamedChild?.childForFieldName('declarator') ?? null);
  if (!name?.text) return undefined;
  const list = nearest?.type === 'function_declarator' ? nearest.childForFieldName('parameters') : null;
  if (!nearest || !list) return { name: compact(name.text) };
  const types = list.hasError
    ? splitList(list.text.slice(1, -1)).map(compact)
    : list.children.filter((child) => child.isNamed || child.type === '...').map(parameterType);
  const qualifiers = compact(nearest.text.slice(list.endIndex - nearest.startIndex));
  return { name: compact(name.text), signature: `(${types.join(',').replace(/^void$/, '')})${qualifiers}` };
}

/** Many functions have the same parameters, and each parse crosses into native code many times. */
const MOST_REMEMBERED = 5000;
const remembered = new Map<string, Declarator | undefined>();

export function readDeclarator(text: string, cpp: boolean): Readonly<Declarator> | undefined {
  const key = `${cpp} ${text}`;
  if (remembered.has(key)) return remembered.get(key);
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  const declarator = parseDeclarator(text, cpp);
  remembered.set(key, declarator);
  return declarator;
}
