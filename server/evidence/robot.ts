import type { TestResult } from '../model/evidence.js';
import { messageOf, numberAs } from './message.js';
import type { Element } from './xml.js';

const STATUSES: Record<string, TestResult['status']> = { PASS: 'passed', FAIL: 'failed' };

/** The results in Robot Framework's `output.xml`. */
export function readRobot(elements: Element[]): TestResult[] {
  return elements
    .filter(({ name }) => name === 'test')
    .map(({ attributes, children, parent, at }) => {
      const title = attributes.name ?? '';
      const status = children.findLast(({ name }) => name === 'status');
      const word = status?.attributes.status ?? '';
      const file = parent?.attributes.source;
      const name = parent?.attributes.name ? `${parent.attributes.name}.${title}` : title;
      return {
        name,
        status: (Object.hasOwn(STATUSES, word) && STATUSES[word]) || 'skipped',
        ...messageOf(status?.text),
        ...numberAs('seconds', status?.attributes.elapsed),
        names: [name],
        title,
        ...(file && { file }),
        ...numberAs('line', attributes.line),
        at,
      };
    });
}
