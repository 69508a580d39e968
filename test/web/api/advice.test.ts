import { expect, it } from 'vitest';
import { addAccounts } from '../../support/accounts.js';
import { folder } from '../../support/folders.js';
import { requirement, sdoc } from '../../support/projects.js';
import { apiOn } from './client.js';

it('says what to do about the slips of a first request', async () => {
  const root = folder({ 'a.sdoc': sdoc('', requirement('A')) });
  const { secret } = (await addAccounts(root)).tokens.create('editor', { label: 'x' });
  const { call } = await apiOn(root, { token: secret });
  const patch = (body, headers = {}) => call('PATCH', 'nodes/A', { body, match: '*', headers });
  const replies = [
    await patch({}, { authorization: '' }),
    await patch({}, { authorization: 'Bearer plb_old' }),
    await patch('{}', { 'content-type': 'application/x-www-form-urlencoded' }),
    await patch({ TITLE: 'T' }),
    await call('GET', 'nodes?limti=1'),
  ];
  expect(replies.map(({ status, json }) => `${status} ${json.error}`)).toEqual([
    expect.stringMatching(/^401 .* Send "Authorization: Bearer TOKEN"/),
    expect.stringMatching(/^401 .* revoked\. Make a new one/),
    expect.stringMatching(/^415 .* Set Content-Type to application\/json/),
    expect.stringMatching(/^400 .*: TITLE\. Use one of: fields, relations\.$/),
    expect.stringMatching(/^400 .*: limti\. Did you mean limit\?$/),
  ]);
});
