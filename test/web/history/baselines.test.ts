import { beforeAll, describe, expect, it } from 'vitest';
import { crawl } from '../../pages/crawl.js';
import { git } from '../../support/command.js';
import { folder } from '../../support/folders.js';
import { commitFiles, freshRepository, repository } from '../../support/repositories.js';
import { textOf } from '../app.js';
import { FILES, kettle, reviewer } from './support.js';

const SCREENS = ['changes.html', 'commits.html', 'baselines.html', 'diff.html', 'history.html?node=K-1'];

describe('a baseline', () => {
  let root = '';
  let person = null;
  const create = (name, description = '') => person.post('baseline', { commit: 'HEAD^', name, description });

  beforeAll(async () => {
    root = repository(FILES);
    commitFiles(root, 'Heat <b>now</b>', { 'kettle.sdoc': kettle('heat') });
    git(root, 'tag', 'light');
    person = await reviewer(root);
    expect((await create('release/1.0', '--force <i>First</i>\n\n# Approved')).status).toBe(200);
  });

  it('is an annotated tag, and only those are listed', async () => {
    const format = '--format=%(objecttype) %(taggername) %(*subject)|%(contents)';
    expect(git(root, 'for-each-ref', format, 'refs/tags/release')).toBe(
      'tag Operator Start|--force <i>First</i>\n\n# Approved',
    );
    const html = await person.get('/baselines.html');
    expect([...html.matchAll(/class="subject"[^>]*>([^<]*)/g)].map(([, name]) => name)).toEqual(['release/1.0']);
    expect(html).toContain('&lt;i&gt;First');
  });

  it.each([
    '',
    '-f',
    'a b',
    'a..b',
    'a.lock',
    'a;b',
    'HEAD',
    'HEAD+',
    'main',
    'light',
    'release/1.0',
    'release',
    'x'.repeat(101),
  ])("can't be called %j", async (name) => {
    const before = git(root, 'show-ref');
    expect([(await create(name)).status, git(root, 'show-ref')]).toEqual([422, before]);
  });

  it('has its own pages, search and downloads, with nothing to change it, while the present stays as it is', async () => {
    const at = '/_at/release~1.0/';
    const [past, present] = await Promise.all([`${at}project/kettle.html`, '/project/kettle.html'].map(person.get));
    expect(textOf(past)).toMatch(/reading the baseline release\/1\.0 .* It shall boil water/);
    expect(past).not.toMatch(/data-action="edit"|editing\.js|history\.html|data-version/);
    expect(present).toMatch(/history\.html\?node=K-1.*It shall heat water/s);
    expect(await person.get(`${at}_parts/quick?q=water`)).toContain(`href="${at}project/kettle.html#K-1"`);
    expect((await person.app.inject(`${at}?a=L-1`)).headers.location).toBe(`${at}project/lid.html#L-1`);
    expect(await person.get(`${at}_downloads/json`)).toContain('It shall boil water');
    expect(await person.get(`${at}project_statistics.html`)).toContain(git(root, 'rev-parse', '--short=10', 'HEAD^'));
    for (const url of [
      '/_at/nothing/index.html',
      '/_at/--all/index.html',
      '/_at/light%5E/index.html',
      `${at}.git/config`,
    ])
      expect((await person.app.inject(url)).statusCode).toBe(404);
  });

  it('has no broken link, and leads to the present only from its banner', async () => {
    const read = async ({ pathname, search }) =>
      pathname.includes('_downloads') ? '' : person.get(pathname + search).catch(() => undefined);
    const { targets } = person.workspace.current.project.graph;
    const { broken } = await crawl('http://localhost/_at/release~1.0/', read, targets);
    expect([...new Set(broken.map((fault) => fault.split(' ')[0]))].sort()).toEqual([
      'http://localhost/diff.html?from=release%2F1.0&to=HEAD%2B',
      'http://localhost/index.html',
    ]);
  });

  it('is what the Compare screen starts from, and the comparison downloads as one file', async () => {
    const html = await person.get('/diff.html');
    expect(html).toMatch(/value="release\/1\.0".*<del>boil<\/del><ins>heat<\/ins>/s);
    expect(await person.get('/diff.html?from=light&to=HEAD')).toContain('Nothing differs');
    expect(await person.get('/diff.html?from=%3Cb%3E')).toContain('git has no commit &lt;b&gt;.');
    const { headers, body } = await person.app.inject('/_history/diff?commit=HEAD');
    expect(headers['content-disposition']).toMatch(/^attachment; filename=".*\.html"/);
    expect(body).toMatch(/Heat &lt;b&gt;now.*<ins>heat/s);
  });

  it("leads from the list of commits to each one's changes, the first included", async () => {
    const links = [...(await person.get('/commits.html')).matchAll(/class="subject" href="([^"]*)"/g)];
    const pages = await Promise.all(links.map(([, href]) => person.get(`/${href}`)));
    expect(pages.map((html) => /\d added \d removed \d changed/.exec(textOf(html))[0])).toEqual([
      '0 added 0 removed 1 changed',
      '2 added 0 removed 0 changed',
    ]);
  });

  it('can be read but not made, and nothing committed, with --read-only', async () => {
    const reader = await reviewer(root, { readOnly: true });
    expect(await reader.get('/baselines.html')).not.toContain('New baseline');
    expect((await reader.post('baseline', { commit: 'HEAD', name: 'v2', description: '' })).status).toBe(403);
  });
});

it('says on each screen what to do outside git, and before the first commit', async () => {
  const outside = await reviewer(folder(FILES));
  for (const screen of SCREENS) expect(await outside.get(`/${screen}`)).toContain('not in a git repository');
  expect((await outside.app.inject('/_at/v1/index.html')).statusCode).toBe(404);
  const fresh = await reviewer(freshRepository(FILES));
  const texts = await Promise.all(SCREENS.map((screen) => fresh.get(`/${screen}`)));
  expect(texts.map((html) => /no commits? yet|Commit the project first|Not committed yet/i.test(html))).toEqual(
    SCREENS.map(() => true),
  );
});
