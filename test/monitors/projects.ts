import { requirement, sdoc } from '../support/projects.js';
import { csv, DOOR } from './support.js';

export const PASSING = csv('time,event', '1,push', '2,pull');
export const FAILING = csv('time,event', '1,knock', '2,push', '3,push');
export const BOUND = '[[monitors]]\nmodel = "door.dot"\ntraces = ["traces/*"]\n';

const fileRelations = (paths) => paths.map((path) => `\n- TYPE: File\n  VALUE: ${path}`).join('');

/** A requirement with these models as its formal statements. */
export const stating = (uid, ...paths) => `${requirement(uid)}\nRELATIONS:${fileRelations(paths)}`;

/** A project in which SW-1, below SYS-1, is stated by a model with one passing trace. */
export const doorFiles = (changes = {}) => ({
  'strictdoc.toml': BOUND,
  'a.sdoc': sdoc('', requirement('SYS-1'), requirement('SW-1', 'SYS-1') + fileRelations(['door.dot'])),
  'door.dot': DOOR,
  'traces/a.csv': PASSING,
  ...changes,
});
