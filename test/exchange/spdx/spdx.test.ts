import { createHash } from 'node:crypto';
import { afterEach, expect, it, vi } from 'vitest';
import { commit } from '../../support/command.js';
import { exampleFolder, folder } from '../../support/folders.js';
import { open, openFolder, requirement, SAVED_AS, sdoc } from '../../support/projects.js';
import { publish } from '../published.js';

afterEach(() => vi.unstubAllEnvs());

const bytesOf = async (project) => (await publish('spdx', project)).files['output.spdx.json'];
const spdxOf = async (project) => JSON.parse(await bytesOf(project));
const sha1 = (content) => createHash('sha1').update(content).digest('hex');

const FILES = {
  'strictdoc.toml': '[project]\nfeatures = ["REQUIREMENT_TO_SOURCE_TRACEABILITY"]\ninclude_source_paths = ["*.c"]\n',
  'a.sdoc': sdoc('', requirement('Ä_1'), `${requirement('Ö_1', 'Ä_1')}\n- TYPE: File\n  VALUE: b.c`),
  'a.c': '// é\n\n/** @relation(Ö_1, scope=function) */\nint stop(void) {\n}\n\nint other;\n',
  'b.c': 'int b;\n',
};

it('relates requirements to each other, to functions and to files', async () => {
  const { files, snippets, relationships } = await spdxOf(await open(FILES));
  const names = new Map([...files, ...snippets].map(({ SPDXID, name, fileName }) => [SPDXID, name ?? fileName]));
  const described = relationships.filter(({ relationshipType }) => relationshipType === 'REQUIREMENT_DESCRIPTION_FOR');
  expect(
    described.map((each) => `${names.get(each.spdxElementId)} > ${names.get(each.relatedSpdxElement)}`).sort(),
  ).toEqual(['Ä_1: About Ä_1 > Ö_1: About Ö_1', 'Ö_1: About Ö_1 > ./b.c', 'Ö_1: About Ö_1 > stop']);
  expect(snippets[0].comment).toBe('It shall Ä_1.');
});

it.each([
  ['as UTF-8', (text) => Buffer.from(text), 'utf8'],
  ['with CRLF', SAVED_AS['with CRLF'], 'utf8'],
  ['with a mark', SAVED_AS['with a byte-order mark'], 'utf8'],
  ['as UTF-16', SAVED_AS['as UTF-16LE'], 'utf16le'],
])('counts the bytes and lines of a file saved %s', async (_, save, encoding) => {
  const bytes = save(FILES['a.sdoc']);
  const { files, snippets } = await spdxOf(await open({ ...FILES, 'a.sdoc': bytes }));
  const [offsets, lines] = snippets[0].ranges;
  const cut = bytes.toString(encoding, offsets.startPointer.offset - 1, offsets.endPointer.offset);
  expect(cut.replaceAll('\r', '')).toBe(`${requirement('Ä_1')}\n`);
  expect([lines.startPointer.lineNumber, lines.endPointer.lineNumber]).toEqual([4, 7]);
  expect(files[0].checksums[0]).toEqual({ algorithm: 'SHA1', checksumValue: sha1(bytes) });
});

it("keeps the specification's rules for IDs, references and the verification code", async () => {
  const spdx = await spdxOf(await openFolder(exampleFolder()));
  expect(spdx).toMatchObject({ spdxVersion: 'SPDX-2.3', dataLicense: 'CC0-1.0', SPDXID: 'SPDXRef-DOCUMENT' });
  expect(spdx.documentNamespace).toMatch(/^https:\/\/[^#\s]+$/);
  const ids = [spdx, ...spdx.packages, ...spdx.files, ...spdx.snippets].map(({ SPDXID }) => SPDXID);
  expect(ids.filter((id, index) => !/^SPDXRef-[A-Za-z\d.-]+$/.test(id) || ids.indexOf(id) < index)).toEqual([]);
  const used = [
    ...spdx.relationships.flatMap(({ spdxElementId, relatedSpdxElement }) => [spdxElementId, relatedSpdxElement]),
    ...spdx.snippets.map(({ snippetFromFile }) => snippetFromFile),
  ];
  expect(new Set(used)).toEqual(new Set(ids));
  const sums = spdx.files.map(({ checksums }) => checksums[0].checksumValue).sort();
  expect(spdx.packages[0].packageVerificationCode.packageVerificationCodeValue).toBe(sha1(sums.join('')));
  expect(spdx.relationships).toContainEqual(
    expect.objectContaining({
      spdxElementId: 'SPDXRef-Requirement-TEST-1',
      relationshipType: 'TEST_CASE_OF',
      relatedSpdxElement: 'SPDXRef-Requirement-DRV-1',
    }),
  );
});

it('gives the same bytes for the same input, and another namespace for another', async () => {
  const first = await bytesOf(await open(FILES));
  expect(await bytesOf(await open(FILES))).toBe(first);
  const changed = await spdxOf(await open({ ...FILES, 'b.c': 'int c;\n' }));
  expect(changed.documentNamespace).not.toBe(JSON.parse(first).documentNamespace);
});

it('is dated by SOURCE_DATE_EPOCH, or else by the commit', async () => {
  const root = folder(FILES);
  vi.stubEnv('GIT_COMMITTER_DATE', '2024-03-01T12:00:00+02:00');
  commit(root, 'Start');
  const project = await openFolder(root);
  vi.stubEnv('SOURCE_DATE_EPOCH', '');
  expect((await spdxOf(project)).creationInfo.created).toBe('2024-03-01T10:00:00Z');
  vi.stubEnv('SOURCE_DATE_EPOCH', '86400');
  expect((await spdxOf(project)).creationInfo.created).toBe('1970-01-02T00:00:00Z');
  vi.stubEnv('SOURCE_DATE_EPOCH', 'today');
  await expect(spdxOf(project)).rejects.toThrow('SOURCE_DATE_EPOCH must be a number');
});
