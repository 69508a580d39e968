import type { TestResult } from '../model/evidence.js';
import { messageOf, numberAs } from './message.js';
import type { Element } from './xml.js';

/** `Instances/Suite.Test/3`, `Suite/0.Test` or `Suite.Test<int>`: one run of a test with parameters or types. */
const GOOGLE_RUN = /^(?:(\w+)\/)?(\w+)(?:\/\w+)?\.(\w+)(?:[/<].*)?$/s;
const FAILED = /^(?:fail|error|timeout|abort)/i;
const NOT_RUN = /^(?:not[-_ ]?run|disabled|skip|suppressed|ignored|pending|blocked|untested)/i;

function outcomeOf({ attributes, children }: Element): Pick<TestResult, 'status' | 'message'> {
  const child = (...names: string[]): Element | undefined => children.find(({ name }) => names.includes(name));
  const said = (pattern: RegExp): boolean =>
    [attributes.status, attributes.result].some((word) => pattern.test(word ?? ''));
  const why = (element?: Element) => messageOf(element?.attributes.message?.trim() || element?.text);
  const failure = child('failure', 'error');
  if (failure || said(FAILED)) return { status: 'failed', ...why(failure) };
  const skipped = child('skipped');
  return skipped || said(NOT_RUN) ? { status: 'skipped', ...why(skipped) } : { status: 'passed' };
}

/** nextest's class is the package, with `::target` for a test outside the library. `crate` stands for any package. */
function rustNames(binary: string, name: string): string[] {
  const test = name.replace(/::case_\d+\w*$/, '');
  const [crate = '', target] = binary.replaceAll('-', '_').split('::');
  if (!target || target.includes('/')) return [`${crate}::${test}`, `crate::${test}`];
  // A module of an integration test may lie beside its root file or below it.
  const paths = [`tests::${target}::${test}`, ...(test.includes('::') ? [`tests::${test}`] : [])];
  return paths.flatMap((path) => [`${crate}::${path}`, `crate::${path}`]);
}

function googleNames(full: string): string[] {
  const [, first, second, test] = GOOGLE_RUN.exec(full) ?? [];
  return [second, first].filter((suite) => suite && !/^\d/.test(suite)).map((suite) => `${suite}.${test}`);
}

/** lit names a test after its file and its class after the suite and the folder. CTest often names it after a program. */
function programOf(suite: string, owner: string, name: string): string | undefined {
  if (owner === name) return /^[\w./-]+$/.test(name) ? name : undefined;
  const prefix = suite.replaceAll('.', '-');
  if (!owner.startsWith(`${prefix}.`) || !/^[^/]+\.\w+$/.test(name)) return undefined;
  const folder = owner.slice(prefix.length + 1);
  return folder === prefix ? name : `${folder}/${name}`;
}

function readCase(element: Element, isNextest: boolean): TestResult {
  const { attributes, parent, at } = element;
  const name = attributes.name?.trim() ?? '';
  const suite = parent?.attributes.name?.trim() ?? '';
  const owner = attributes.classname?.trim() ?? suite;
  const isRust = isNextest || (name.includes('::') && /^[\w-]+(?:::[\w/-]+)?$/.test(owner) && owner !== name);
  const qualify = (own: string): string => (!owner || owner === name ? own : `${owner}${isRust ? '::' : '.'}${own}`);
  const title = name.replace(/(?<=\w)(?:\[.*\]|\(.*\)(?:\[\d+\])?)$/s, '');
  const full = qualify(title);
  const google = /[/<]/.test(full) ? googleNames(full) : [];
  // Catch2 reports each section as `test/section`, under a class that ends so unless the test has a fixture.
  const catchTest = /(?:^|\.)global$/.test(owner) ? name.split('/', 1) : [];
  const file = attributes.file ?? parent?.attributes.file ?? parent?.attributes.filepath;
  const program = programOf(suite, owner, name);
  return {
    name: qualify(name),
    ...outcomeOf(element),
    ...numberAs('seconds', attributes.time),
    names: isRust ? rustNames(owner, title) : [...catchTest, ...google, full],
    title: google.length ? title.replace(/\/[^.]*$/, '') : title,
    ...(program && { program }),
    ...(file && { file }),
    ...numberAs('line', attributes.line),
    at,
  };
}

/** The results in JUnit XML, which has no one schema: each runner names its tests in a way of its own. */
export function readJunit(elements: Element[]): TestResult[] {
  const isNextest = elements[0]?.attributes.name === 'nextest-run';
  return elements.flatMap((element): TestResult[] => {
    if (element.name === 'testcase') return [readCase(element, isNextest)];
    // A suite that fails as a whole, as in its set-up, may have no case to say so.
    const outcome = element.name === 'testsuite' ? outcomeOf(element) : undefined;
    if (outcome?.status !== 'failed') return [];
    const name = element.attributes.name ?? '';
    return [{ name, ...outcome, names: [name], summary: true, at: element.at }];
  });
}
