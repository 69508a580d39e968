import { describe, expect, it } from 'vitest';
import { exported, imported, merged, refusal } from '../../support/exchange.js';
import { changeFile, folder, readText } from '../../support/folders.js';
import { faults, nodeOf, openFolder, requirement, sdoc, section, valuesOf } from '../../support/projects.js';
import { object, PUMP, PUMP_OBJECTS, relation, reqif } from '../../support/reqif.js';
import { FAN, FULL } from '../../support/samples.js';

const sent = async (root, options) => (await exported(await openFolder(root), 'reqif-sdoc', options)).content;
const withoutExtension = (xml) => xml.replace(/<TOOL-EXTENSIONS>.*<\/TOOL-EXTENSIONS>/s, '');

describe("a project's own ReqIF, returned", () => {
  const FILES = { 'full.sdoc': FULL.replaceAll('\n', '\r\n'), 'src/a.c': 'int a;\nint b;\n' };

  it.each([{}, { reqifMultilineIsXhtml: true, reqifEnableMid: true }])(
    'changes nothing if untouched, with %j',
    async (options) => {
      for (const root of [folder(FILES), folder(FAN)]) {
        const xml = await sent(root, options);
        for (const form of [xml, withoutExtension(xml)])
          expect(await merged(root, 'a.reqif', form)).toMatchObject({ changed: [], codes: [] });
      }
    },
  );

  it('changes one line for one word, and one of several comments', async () => {
    const root = folder(FILES);
    await merged(
      root,
      'a.reqif',
      withoutExtension(await sent(root))
        .replace('at once', 'at last')
        .replace('Two.', 'Three.'),
    );
    expect(readText(root, 'full.sdoc')).toBe(
      FILES['full.sdoc'].replace('at once', 'at last').replace('Two.', 'Three.'),
    );
  });

  it('changes a requirement in its source comment', async () => {
    const root = folder(FAN);
    const { changed } = await merged(
      root,
      'a.reqif',
      (await sent(root)).replace('shall stop the fan', 'shall halt the fan'),
    );
    expect([changed, readText(root, 'src/fan.c')]).toEqual([
      ['src/fan.c'],
      FAN['src/fan.c'].replace('shall stop', 'shall halt'),
    ]);
  });

  it('adds nodes and relations in their places, once, and reports what is missing', async () => {
    const block = (uid, ...above) => requirement(uid, ...above).replace(/STATEMENT: (.*)/, 'STATEMENT: >>>\n$1\n<<<');
    const root = folder({ 'a.sdoc': sdoc('', block('A'), block('B', 'A'), block('GONE')) });
    const wanted = [block('FIRST'), block('A', 'C'), section('New', block('C')), block('B')];
    const xml = await sent(folder({ 'a.sdoc': sdoc('', ...wanted) }));
    expect((await merged(root, 'a.reqif', xml)).codes).toEqual(['merge-missing']);
    expect(readText(root, 'a.sdoc')).toBe(sdoc('', ...wanted, block('GONE')));
    await merged(root, 'a.reqif', xml, { deleteMissing: true });
    expect(readText(root, 'a.sdoc')).toBe(sdoc('', ...wanted));
  });

  it('refuses a file that has nothing to do with it', async () => {
    expect(await refusal(merged(folder(FILES), 'a.reqif', PUMP))).toMatch(/nothing in the file is in the project/);
  });
});

describe('a new version of an imported file', () => {
  it('changes nothing if it only spells values otherwise', async () => {
    const { root } = await imported('a.reqif', PUMP);
    const respelled = PUMP.replaceAll('1.50', '1.5')
      .replaceAll('12:00:00+02:00', '10:00:00Z')
      .replace('It shall stop.', '\n  It shall\n  stop.\n');
    expect(await merged(root, 'b.reqif', respelled)).toMatchObject({ changed: [], codes: [] });
  });

  it("brings the other side's changes, leaves ours, and goes back out with its new identifiers", async () => {
    const { root } = await imported('a.reqif', PUMP);
    changeFile(root, 'Pump.sdoc', 'UID: 3\n', 'UID: 3\nSUPPLIER_REMARK: Agreed\n');
    const objects = [
      ...PUMP_OBJECTS.map((each) => each.replace('"42"', '"43"')),
      object('n', { id: '4', text: 'It shall <i>rest</i>.' }, 'second'),
    ];
    const links = [relation('s', 'n', 'q', { count: '5' }), relation('t', 'q', 'n')];
    const { project, codes } = await merged(root, 'b.reqif', reqif(objects, { Pump: [['h', 'p', 'n', 'q']] }, links));
    expect([faults(project), codes]).toEqual([[], ['merge-kept', 'import-link']]);
    expect(nodeOf(project, 'h').nodes.map(valuesOf)).toMatchObject([
      { COUNT: '43' },
      { MID: 'n', UID: '4', STATEMENT: 'It shall <i>rest</i>.\n' },
      { SUPPLIER_REMARK: 'Agreed', OTHER_LINKS: 'Satisfies: 4\n' },
    ]);
    expect([...(await sent(root)).matchAll(/<SPEC-RELATION IDENTIFIER="(\w+)"/g)].map(([, id]) => id)).toEqual([
      's',
      't',
    ]);
  });
});
