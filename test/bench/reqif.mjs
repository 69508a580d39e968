// Times `convert` on ReqIF files of 20,000 and 40,000 objects, shaped as DOORS writes them.
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, typical } from './measure.mjs';

const BUDGET_SECONDS = 5;
const MOST_GROWTH = 2.5;
const RUNS = 3;
const CHAPTER_SIZE = 50;

const ATTRIBUTES = {
  'ReqIF.ForeignID': 'INTEGER',
  'ReqIF.ChapterName': 'XHTML',
  'ReqIF.Text': 'XHTML',
  Status: 'ENUMERATION',
};
const identified = (id, name) =>
  `IDENTIFIER="${id}" LAST-CHANGE="2024-01-01T00:00:00Z"${name ? ` LONG-NAME="${name}"` : ''}`;
const ref = (holder, name, id) => `<${holder}><${name}-REF>${id}</${name}-REF></${holder}>`;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');

function value(name, text) {
  const kind = ATTRIBUTES[name];
  const content = {
    XHTML: `<THE-VALUE><xhtml:div>${text}</xhtml:div></THE-VALUE>`,
    ENUMERATION: ref('VALUES', 'ENUM-VALUE', text),
  }[kind];
  const definition = ref('DEFINITION', `ATTRIBUTE-DEFINITION-${kind}`, name);
  return `<ATTRIBUTE-VALUE-${kind}${content ? '' : ` THE-VALUE="${text}"`}>${definition}${content ?? ''}</ATTRIBUTE-VALUE-${kind}>`;
}

function object(index) {
  const text = `The controller shall report fault ${index} to its operator within ${index % 10 ? '100 ms' : '<xhtml:b>10 ms</xhtml:b>'} of its detection.`;
  const own =
    index % CHAPTER_SIZE
      ? value('ReqIF.Text', text) + value('Status', 'agreed')
      : value('ReqIF.ChapterName', `Chapter ${index}`);
  return `<SPEC-OBJECT ${identified(`object-${index}`)}>${ref('TYPE', 'SPEC-OBJECT-TYPE', 'object')}<VALUES>${value('ReqIF.ForeignID', index)}${own}</VALUES></SPEC-OBJECT>`;
}

const relation = (index) =>
  `<SPEC-RELATION ${identified(`link-${index}`)}>${ref('TYPE', 'SPEC-RELATION-TYPE', 'link')}${ref('SOURCE', 'SPEC-OBJECT', `object-${2 * index + 1}`)}${ref('TARGET', 'SPEC-OBJECT', `object-${index}`)}</SPEC-RELATION>`;

const place = (index, children) =>
  `<SPEC-HIERARCHY ${identified(`place-${index}`)}>${ref('OBJECT', 'SPEC-OBJECT', `object-${index}`)}${children ? `<CHILDREN>${children}</CHILDREN>` : ''}</SPEC-HIERARCHY>`;

const chapter = (number) =>
  place(
    number * CHAPTER_SIZE,
    times(CHAPTER_SIZE - 1, (index) => place(number * CHAPTER_SIZE + index + 1)),
  );

const definitions = Object.entries(ATTRIBUTES).map(
  ([name, kind]) =>
    `<ATTRIBUTE-DEFINITION-${kind} ${identified(name, name)}>${ref('TYPE', `DATATYPE-DEFINITION-${kind}`, kind)}</ATTRIBUTE-DEFINITION-${kind}>`,
);

const file = (count) => `<?xml version="1.0" encoding="UTF-8"?>
<REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd" xmlns:xhtml="http://www.w3.org/1999/xhtml"><CORE-CONTENT><REQ-IF-CONTENT>
<DATATYPES><DATATYPE-DEFINITION-INTEGER ${identified('INTEGER')}/><DATATYPE-DEFINITION-XHTML ${identified('XHTML')}/>
<DATATYPE-DEFINITION-ENUMERATION ${identified('ENUMERATION')}><SPECIFIED-VALUES><ENUM-VALUE ${identified('agreed', 'Agreed')}/></SPECIFIED-VALUES></DATATYPE-DEFINITION-ENUMERATION></DATATYPES>
<SPEC-TYPES><SPEC-OBJECT-TYPE ${identified('object')}><SPEC-ATTRIBUTES>${definitions.join('')}</SPEC-ATTRIBUTES></SPEC-OBJECT-TYPE>
<SPEC-RELATION-TYPE ${identified('link', 'Satisfies')}/><SPECIFICATION-TYPE ${identified('module')}/></SPEC-TYPES>
<SPEC-OBJECTS>${times(count, object)}</SPEC-OBJECTS>
<SPEC-RELATIONS>${times(count / 2, relation)}</SPEC-RELATIONS>
<SPECIFICATIONS><SPECIFICATION ${identified('spec', 'Controller')}>${ref('TYPE', 'SPECIFICATION-TYPE', 'module')}<CHILDREN>${times(count / CHAPTER_SIZE, chapter)}</CHILDREN></SPECIFICATION></SPECIFICATIONS>
</REQ-IF-CONTENT></CORE-CONTENT></REQ-IF>
`;

export function benchReqif(scratch, report) {
  const [half, full] = [20_000, 40_000].map((count) => {
    const [input, output] = [join(scratch, 'large.reqif'), join(scratch, 'imported')];
    writeFileSync(input, file(count));
    const result = typical(RUNS, () => {
      rmSync(output, { recursive: true, force: true });
      return run(['convert', input, output]);
    });
    const nodes = readFileSync(join(output, 'Controller.sdoc'), 'utf8').match(/^MID: object-/gm).length;
    if (nodes !== count) throw new Error(`${nodes} of ${count} objects were imported`);
    return { ...result, size: statSync(input).size / 2 ** 20 };
  });
  report(`40,000 objects, ${full.size.toFixed(0)} MB`, full.seconds, 's', BUDGET_SECONDS);
  report('  its memory', full.megabytes, 'MB');
  report('  time, against 20,000', full.seconds / half.seconds, 'times', MOST_GROWTH);
}
