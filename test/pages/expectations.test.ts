import { expect, it } from 'vitest';
import { folder } from '../support/folders.js';
import { sdoc } from '../support/projects.js';
import { appOn, textOf } from '../web/app.js';

it.each(['Return', 'Returns', 'Context'])(
  'shows each expectation once, and then the text from "%s:" on',
  async (word) => {
    const statement = `Function's expectations:\n\n1. It shall halt.\n\n${word}: nothing.`;
    const { get } = await appOn(
      folder({ 'a.sdoc': sdoc('', `[REQUIREMENT]\nUID: A\nSTATEMENT: >>>\n${statement}\n<<<`) }),
    );
    const text = textOf(await get('/_parts/node?node=A'));
    expect(text.match(/It shall halt|\w+: nothing/g)).toEqual(['It shall halt', `${word}: nothing`]);
  },
);
