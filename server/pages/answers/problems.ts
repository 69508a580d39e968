import type { Library, Problem } from './catalog.js';
import { PAGES, type Parameters, SEVERITY_BADGES } from './labels.js';
import { paginate } from './paging.js';

const PAGE_SIZE = 200;
const SEVERITIES = Object.keys(SEVERITY_BADGES);

export const problemView = (problem: Problem, href: string | undefined) => ({
  ...problem,
  href,
  // Messages are worded to follow `error:`, but may also start with a name, whose spelling matters.
  message: problem.message.replace(/^(?=(?:the|this|there|an?|no|expectation|sources) )./, (first) =>
    first.toUpperCase(),
  ),
  badge: SEVERITY_BADGES[problem.severity],
});

export function problems({ catalog }: Library, parameters: Parameters, root: string): object {
  const { severity, code, path } = parameters;
  const text = parameters.q?.trim().toLowerCase();
  const kept = catalog.problems
    .filter((found) => (!severity || found.severity === severity) && (!code || found.code === code))
    .filter((found) => !path || found.path === path)
    .filter((found) => !text || `${found.path} ${found.message} ${found.node ?? ''}`.toLowerCase().includes(text))
    .sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  const { shown, paging } = paginate(kept, PAGE_SIZE, root + PAGES.problems, parameters);
  return {
    paging,
    filtered: catalog.problems.length > 0,
    problems: shown.map((problem) => problemView(problem, problem.address && root + problem.address)),
  };
}
