import { describe, expect, it } from 'vitest';
import { open, requirement, sdoc } from '../support/projects.js';
import { FAN } from '../support/samples.js';

const found = async (settings, files = {}) => {
  const { diagnostics } = await open({ ...FAN, ...files, 'strictdoc.toml': `${FAN['strictdoc.toml']}\n${settings}` });
  return (code) =>
    diagnostics
      .filter((each) => each.code === code)
      .map(({ severity, path, line, node }) => `${severity} ${path}:${line} ${node}`);
};
const report = (outcome) => ({ 'run.ktap': `KTAP version 1\n1..1\n${outcome} 1 test_range\n` });

describe('rules', () => {
  it('warn by default of each untested requirement and expectation in source, and of nothing optional', async () => {
    const of = await found('');
    expect(of('untested-requirement')).toEqual(['warning src/fan.c:20 TMP-fan_off']);
    expect(of('untested-expectation')).toEqual([
      'warning src/fan.c:10 TMP-fan_set',
      'warning src/fan.c:12 TMP-fan_set',
    ]);
    expect(of('unstamped')).toHaveLength(2);
    expect(['no-parent', 'no-child', 'no-code', 'tbd', 'vague-wording'].flatMap(of)).toEqual([]);
  });

  it('each say what to do', async () => {
    const rules = ['no-parent', 'no-child', 'no-code', 'tbd', 'vague-wording'];
    const { diagnostics } = await open({
      'strictdoc.toml': `[rules]\n${rules.map((rule) => `${rule} = "warning"`).join('\n')}`,
      'a.sdoc': sdoc('', '[REQUIREMENT]\nUID: A\nSTATEMENT: It is fast, TBD.'),
      'a.c': '// SPDX-Req-Text: It shall.\nvoid f(void)\n{\n}\n',
    });
    const advice = Object.fromEntries(diagnostics.map(({ code, fix }) => [code, fix]));
    expect([...rules, 'unstamped'].filter((rule) => !advice[rule])).toEqual([]);
    // Such a project reads no markers.
    expect(advice['untested-requirement']).toMatch(/after SPDX-Req-Ref:\.$/);
  });

  it('take their level from [rules]', async () => {
    const of = await found('[rules]\nuntested-requirement = "error"\nuntested-expectation = "off"');
    expect([of('untested-requirement'), of('untested-expectation')]).toEqual([['error src/fan.c:20 TMP-fan_off'], []]);
  });

  it('find gaps in the chain', async () => {
    const files = { 'root.sdoc': sdoc('ROOT: True', requirement('TOP'), requirement('LEAF', 'TOP')) };
    const of = await found('[rules]\nno-parent = "warning"\nno-child = "warning"\nno-code = "error"', files);
    expect([of('no-parent'), of('no-child'), of('no-code')]).toEqual([
      ['warning system.sdoc:4 SYS-1'],
      ['warning root.sdoc:10 LEAF'],
      ['error root.sdoc:5 TOP', 'error root.sdoc:10 LEAF'],
    ]);
  });

  it('find placeholders and vague words on their lines', async () => {
    const files = {
      'w.sdoc': sdoc(
        '',
        '[REQUIREMENT]\nUID: W\nSTATUS: TBC\nSTATEMENT: >>>\nIt shall fasten the TBDX\nwithin TBD ms, if\npossible, and quickly.\n<<<',
      ),
    };
    const of = await found('[rules]\ntbd = "warning"\nvague-wording = "warning"', files);
    expect([of('tbd'), of('vague-wording')]).toEqual([
      ['warning w.sdoc:6 W', 'warning w.sdoc:9 W'],
      ['warning w.sdoc:9 W', 'warning w.sdoc:10 W'],
    ]);
  });

  it('report a failed test at its requirement, also from a log with zero bytes', async () => {
    expect((await found('', report('ok')))('failed-test')).toEqual([]);
    expect((await found('', { 'run.ktap': `\0${report('not ok')['run.ktap']}` }))('failed-test')).toEqual([
      'warning src/fan.c:4 TMP-fan_set',
    ]);
  });
});

describe('[[coverage]]', () => {
  const demand = (query, need) => `[[coverage]]\nquery = '${query}'\nneeds = ["${need}"]\n`;

  it('demands children, code and a passing test of the nodes of a query', async () => {
    const settings =
      demand('node.is_in_source', 'passing-test') +
      demand('node["UID"] == "SYS-1"', 'code') +
      demand('node["UID"] == "SYS-1"', 'children');
    expect((await found(settings, report('ok')))('coverage')).toEqual([
      'error src/fan.c:20 TMP-fan_off',
      'error system.sdoc:4 SYS-1',
    ]);
    expect((await found(settings))('coverage')).toHaveLength(3);
  });

  it('warns of a query that matches nothing, and refuses one that is wrong', async () => {
    expect((await found(demand('node["UID"] == "NONE"', 'code')))('coverage')).toEqual([
      'warning strictdoc.toml:5 undefined',
    ]);
    expect((await found(demand('node.what', 'code') + demand('node.is_root', 'cod')))('bad-setting')).toEqual([
      'error strictdoc.toml:6 undefined',
      'error strictdoc.toml:10 undefined',
    ]);
  });
});
