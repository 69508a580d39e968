import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, it } from 'vitest';
import { exampleFolder, REPOSITORY, writeFiles } from '../support/folders.js';
import { faults, open, openFolder, requirement, sdoc } from '../support/projects.js';
import { blocks, PAGES, page } from './pages.js';

it('has no link that leads nowhere, and no page that the README leaves out', () => {
  const anchorsOf = (path) =>
    [...page(path).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = PAGES.flatMap((path) =>
    [
      ...page(path)
        .replace(/^```[\s\S]*?^```$|`[^`\n]*`/gm, 'x')
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ].map(([, file, anchor]) => ({ path, anchor, file: file ? posix.join(posix.dirname(path), file) : path })),
  );
  expect(
    links.filter(
      ({ file, anchor }) => !existsSync(join(REPOSITORY, file)) || (anchor && !anchorsOf(file).includes(anchor)),
    ),
  ).toEqual([]);
  expect(PAGES.slice(1).filter((path) => !page('README.md').includes(`(${path})`))).toEqual([]);
});

it('explains every diagnostic code in the source', () => {
  const sources = readdirSync(join(REPOSITORY, 'server'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const calls = /\b(?:(?:error|warning|info|report)\(|(?:report|diagnostic)\(\s*'?\w+'?,)\s*'([a-z-]+)',/g;
  const codes = new Set(sources.flatMap((name) => [...page(`server/${name}`).matchAll(calls)].map(([, code]) => code)));
  const manual = PAGES.map(page).join('');
  expect(codes.size).toBeGreaterThan(30);
  expect([...codes].filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});

it('shows only settings that Plumbline knows', async () => {
  const samples = PAGES.flatMap((path) => blocks(path, 'toml'));
  expect(samples.length).toBeGreaterThan(5);
  for (const sample of samples) {
    expect(
      faults(await open({ 'strictdoc.toml': sample })).filter((fault) => /syntax|unknown-setting/.test(fault)),
    ).toEqual([]);
  }
});

it('shows documents that load', async () => {
  const [document, grammar] = blocks('docs/documents.md', 'text');
  const system = sdoc('', requirement('SYS-4'));
  expect(faults(await open({ 'a.sdoc': document, 'b.sdoc': system, 'c.sdoc': sdoc('', grammar) }))).toEqual([]);
  const { graph } = await open({ 'a.md': blocks('docs/documents.md', 'markdown')[0], 'b.sdoc': system });
  expect(graph.links.map(({ child }) => child.uid)).toEqual(['BRK-1']);
});

it('shows a custom check and a use of the library that work on the example', async () => {
  const root = exampleFolder();
  const [check, script] = blocks('docs/checks.md', 'js');
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(REPOSITORY, join(root, 'node_modules/plumbline'));
  writeFiles(root, { 'script.mjs': script, 'checks/rationale.mjs': check });
  expect(spawnSync(process.execPath, ['script.mjs'], { cwd: root, encoding: 'utf8' }).stdout).toBe('0 SW-2 DRV-2\n');
  writeFiles(root, { 'strictdoc.toml': `${page('strictdoc.toml')}\n${blocks('docs/checks.md', 'toml').at(-1)}` });
  expect((await openFolder(root)).diagnostics.map(({ code, node }) => `${code} ${node}`)).toEqual([
    'no-rationale SYS-3',
    'no-rationale SW-2',
  ]);
});
