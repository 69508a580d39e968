// Users' names and text in generated code.

/** Lines, of which those that are `false` or missing are left out. */
export type Lines = (string | false | undefined | Lines)[];

const flatten = (lines: Lines): string[] =>
  lines.flatMap((line) => (Array.isArray(line) ? flatten(line) : typeof line === 'string' ? line : []));

export const fileText = (...lines: Lines): string =>
  `${flatten(lines)
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trimEnd()}\n`;

export const indent = (...lines: Lines): string[] => flatten(lines).map((line) => line && `\t${line}`);

/** A function's definition. */
export const cFunction = (head: string, ...body: Lines): Lines => [head, '{', indent(body), '}', ''];

export const cEnum = (name: string, members: string[]): Lines => [
  `enum ${name} {`,
  indent(members.map((member) => `${member},`)),
  '};',
  '',
];

export const guarded = (macro: string, ...body: Lines): Lines => [
  `#ifndef ${macro}`,
  `#define ${macro}`,
  '',
  body,
  '',
  `#endif /* ${macro} */`,
];

/** For a header that C++ may include too. */
export const withCLinkage = (...body: Lines): Lines => [
  ['#ifdef __cplusplus', 'extern "C" {', '#endif', ''],
  body,
  ['', '#ifdef __cplusplus', '}', '#endif'],
];

const word = (name: string): string => name.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\W/g, '_');

/** A model's name as the start of identifiers. */
export const prefixOf = (name: string): string => word(name).replace(/^(?![A-Za-z])/, 'm');

/** Hands out identifiers, each once. Names that would come out the same are told apart by a number. */
export function createNamer(reserved: Iterable<string> = []): (wanted: string) => string {
  const taken = new Set(reserved);
  return (wanted) => {
    const plain = word(wanted).replace(/^\d/, '_$&');
    let name = plain;
    for (let number = 2; taken.has(name); number++) name = `${plain}_${number}`;
    taken.add(name);
    return name;
  };
}

/** With octal escapes, which end by themselves, and with no trigraph. */
export const cString = (text: string): string =>
  `"${Buffer.from(text)
    .toString('latin1')
    .replace(/[^ -~]|["\\?]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;

/** Text that can't end a comment, continue its line, or be taken for a marker or a tool's directive. */
export const commentText = (text: string): string =>
  text.replace(/[^\p{L}\p{N} -~]|[\\?@`]/gu, '_').replace(/\*(?=\/)|\/(?=\*)/g, '$& ');

export const comment = (text: string): string => `/* ${commentText(text)} */`;

export const blockComment = (lines: string[]): Lines => ['/*', lines.map((line) => ` * ${line}`.trimEnd()), ' */', ''];
