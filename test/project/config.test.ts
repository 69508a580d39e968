import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FEATURES } from '../../server/model/config.js';
import { folder } from '../support/folders.js';
import { faults, open, openFolder, sdoc } from '../support/projects.js';

const configured = (files, options) =>
  open({ 'a.sdoc': sdoc('UID: D'), 'g.sgra': '', 'my.css': '', 'code/src/a.c': '', 'src/a.c': '', ...files }, options);
const python = (body, top = '') => ({
  'strictdoc_config.py': `from strictdoc.core.project_config import ProjectConfig\n${top}\ndef create_config():\n    return ProjectConfig(\n${body}\n    )\n`,
});

const EXPECTED = {
  title: 'Pump "2"',
  features: ['SEARCH', 'REQUIREMENT_TO_SOURCE_TRACEABILITY'],
  scan: 'all',
  includeDocs: ['**'],
  excludeDocs: ['old/**'],
  includeSources: ['*.c'],
  excludeSources: ['gen\\**'],
  sourceNodes: [{ path: 'src', documentUid: 'D', nodeType: 'REQUIREMENT', map: { STATEMENT: 'WHAT' } }],
  grammars: { '@g': 'g.sgra' },
  reportRoots: { 'r.xml': 'tests' },
  lineWidth: 100,
  lazyThreshold: 0,
  assetsDir: 'assets',
  cacheDir: '$TMPDIR',
  customCss: { path: 'my.css' },
  host: 'localhost',
  port: 5000,
  reqif: { multilineIsXhtml: true, enableMid: true, importMarkup: 'HTML' },
};

describe('strictdoc.toml', () => {
  it("takes StrictDoc's keys", async () => {
    const project = await configured({
      'strictdoc.toml': `[project]
title = 'Pump "2"'
features = ["SEARCH", "REQUIREMENT_TO_SOURCE_TRACEABILITY"]
include_doc_paths = ["**"]
exclude_doc_paths = ["old/**"]
include_source_paths = ["*.c"]
exclude_source_paths = ['gen\\**']
source_root_path = "code/"
grammars."@g" = "g.sgra"
test_report_root_dict = [{ "r.xml" = "tests" }]
document_line_width = 100
lazy_document_loading_threshold = 0
html_assets_strictdoc_dir = "assets"
cache_dir = "$TMPDIR"
custom_css_path = "./my.css"
html2pdf_strict = true
section_behavior = "[[SECTION]]"
[[project.source_nodes]]
[project.source_nodes."src/"]
uid = "D"
node_type = "REQUIREMENT"
[project.source_nodes."src/".map]
STATEMENT = "WHAT"
[server]
host = "localhost"
port = 5000
[reqif]
multiline_is_xhtml = true
enable_mid = true
import_markup = "HTML"
`,
    });
    expect(faults(project)).toEqual([]);
    expect(project.config).toMatchObject({ ...EXPECTED, sourceRoot: join(project.config.root, 'code') });
  });

  it.each([
    ['[rules]\ndrift = "error"', 'tags', true],
    ['[project]', 'none', true],
    ['[project]\nfeatures = []', 'none', false],
    ['[project]\nfeatures = ["ALL_FEATURES"]', 'all', true],
    [`[project]\nfeatures = ${JSON.stringify(FEATURES)}`, 'all', true],
  ])('with %j scans %s', async (text, scan, table) => {
    const { config, diagnostics } = await configured({ 'strictdoc.toml': text });
    expect([config.scan, config.features.includes('TABLE_SCREEN'), diagnostics]).toEqual([scan, table, []]);
  });

  it.each([
    ['[project]\n\ntitel = "A"', 'warning 3 unknown-setting', 'Did you mean title?'],
    ['title = "A"', 'warning 1 unknown-setting', 'Move it to the table [project].'],
    [
      '[project]\nfeatures = [\n  "SEARCH",\n  "TABLE_SCREN",\n]',
      'warning 4 unknown-setting',
      'Did you mean TABLE_SCREEN?',
    ],
    ['[project]\nconstructor = 1', 'warning 2 unknown-setting', 'no setting constructor'],
    ['[rules]\nno-parnet = "error"', 'warning 2 unknown-setting', 'Did you mean no-parent?'],
    ['[rules]\ndrift = "warn"', 'error 2 bad-setting', 'off, warning, error'],
    ['[project]\ninclude_doc_paths = "docs"', 'error 2 bad-setting', 'must be a list'],
    ['[server]\nport = "80"', 'error 2 bad-setting', 'whole number'],
    ['[project]\ndocument_line_width = 40', 'error 2 bad-setting', 'from 80 up'],
    ['[project]\nhtml_assets_strictdoc_dir = "../x"', 'error 2 bad-setting', 'inside the site'],
    ['[project]\nsource_root_path = "none"', 'error 2 bad-setting', 'no folder'],
    ['[project]\nfavicon_path = "../x.ico"', 'warning 2 bad-setting', 'outside'],
    ['[project]\nsource_nodes = [{ src = { uid = "D" } }]', 'error 2 bad-setting', 'node_type'],
    ['[project]\ntitle = "C:\\docs"', 'error 2 syntax', 'in paths'],
    ['[project]\n<<<<<<< HEAD', 'error 2 merge-conflict', 'conflict'],
  ])('reports %j and still opens the project', async (text, expected, words) => {
    const { diagnostics, graph } = await configured({ 'strictdoc.toml': text });
    expect(diagnostics.map(({ severity, line, code }) => `${severity} ${line} ${code}`)).toEqual([expected]);
    expect(`${diagnostics[0].message} ${diagnostics[0].fix}`).toContain(words);
    expect(graph.documents).toHaveLength(1);
  });

  it('gives way to --config, which may lie elsewhere', async () => {
    const config = join(folder({ 'other.toml': '[project]\ntitle = "Other"' }), 'other.toml');
    expect((await configured({ 'strictdoc.toml': '[project]\ntitle = "Own"' }, { config })).config.title).toBe('Other');
  });
});

describe('strictdoc_config.py', () => {
  it('gives what the TOML would, through literals and constants', async () => {
    const body = `project_title=f"{NAME} " '"2"',
        project_features=[ProjectFeature.SEARCH, *MORE],  # a comment
        include_doc_paths=("**",), exclude_doc_paths=["old" + "/**"],
        include_source_paths=[] + ["\\x2a.c"], exclude_source_paths=[r"gen\\**"],
        source_nodes=[SourceNodesEntry("src/", uid="D", node_type="REQUIREMENT", sdoc_to_source_map={"STATEMENT": "WHAT"})],
        grammars={"@g": "g.sgra"}, test_report_root_dict={"r.xml": "tests"},
        document_line_width=WIDTH, lazy_document_loading_threshold=0, favicon_path=None,
        dir_for_sdoc_assets="assets", dir_for_sdoc_cache="$TMPDIR", custom_css_path="my.css",
        server_host="localhost", server_port=5_000,
        reqif_multiline_is_xhtml=True, reqif_enable_mid=True, reqif_import_markup="HTML",`;
    const project = await configured(
      python(body, 'NAME = "Pump"\nWIDTH: int = 100\nMORE = ["REQUIREMENT_TO_SOURCE_TRACEABILITY"]'),
    );
    expect(faults(project)).toEqual([]);
    expect(project.config).toMatchObject(EXPECTED);
  });

  it.each([
    ['user_plugin=MyPlugin(),', '', 'user_plugin is ignored, since MyPlugin()'],
    ['statistics_generator="stats.Mine",', '', 'statistics_generator is ignored'],
    ['project_title=os.getenv("T"),', '', 'project_title is ignored, since os.getenv("T")'],
    ['project_title=T,', 'T = "a"\nif ci:\n    T = "b"', 'project_title is ignored, since T'],
    ['exclude_doc_paths=P,', 'P = []\nP.append("a.sdoc")', 'exclude_doc_paths is ignored'],
    ['project_title=A,', 'A = B\nB = A', 'project_title is ignored'],
    ['**extra,', '', '**extra is ignored'],
    ['project_tilte="A",', '', 'no setting project_tilte'],
    ['', 'config.project_title = "Late"', 'config.project_title is set by code'],
  ])('names %s in a warning', async (body, top, words) => {
    const { diagnostics, config } = await configured(python(body, top));
    expect(diagnostics).toMatchObject([
      { severity: 'warning', path: 'strictdoc_config.py', message: expect.stringContaining(words) },
    ]);
    expect(config.title).toBe('Untitled Project');
  });

  it('is never run', async () => {
    const root = folder({ 'a.sdoc': sdoc(''), ...python('project_title="A",', 'open(__file__ + ".ran", "w")') });
    expect((await openFolder(root)).config.title).toBe('A');
    expect(existsSync(join(root, 'strictdoc_config.py.ran'))).toBe(false);
  });

  it('has its syntax errors located', async () => {
    expect(faults(await configured(python('project_title="A" = ,')))).toContain('strictdoc_config.py:5 syntax');
  });

  it("leaves Plumbline's own tables to strictdoc.toml", async () => {
    const { config } = await configured({
      ...python(''),
      'strictdoc.toml': '[project]\ntitle = "Stale"\n[rules]\ntbd = "error"',
    });
    expect([config.title, config.rules]).toEqual(['Untitled Project', { tbd: 'error' }]);
  });
});
