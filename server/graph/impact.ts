import type { CodeLink, GraphNode, Test } from './types.js';

export interface Impact {
  /** Nearest first, without the nodes asked about and without tests. */
  requirements: GraphNode[];
  code: CodeLink[];
  tests: Test[];
}

/** What a change to these nodes may affect: their children at any depth, and the code and tests of them all. */
export function impactOf(nodes: readonly GraphNode[]): Impact {
  const asked = new Set(nodes);
  const reached = new Set(nodes);
  for (const node of reached) {
    for (const { child } of node.children) reached.add(child);
    for (const inner of node.nodes) if (inner.kind !== 'text') reached.add(inner);
  }
  // A changed test says something new about what it tests.
  const tested = nodes
    .filter((node) => node.verification.isTest)
    .flatMap((node) => node.parents.map(({ parent }) => parent));
  const all = [...new Set([...reached, ...tested])];
  const subjects = all.filter((node) => !node.verification.isTest);
  const tests = new Map<unknown, Test>();
  for (const test of subjects.flatMap((node) => node.verification.tests)) {
    const [code] = test.code;
    // The replays of a model all have the model as their code.
    const key = test.node ?? (code ? `${code.source.model ? test.name : code.begin} ${code.source.path}` : test.name);
    if (!tests.has(key)) tests.set(key, test);
  }
  const testCode = new Set([...tests.values()].flatMap((test) => test.code));
  return {
    requirements: subjects.filter((node) => node.kind === 'requirement' && !asked.has(node)),
    code: subjects.flatMap((node) => node.code).filter((link) => !testCode.has(link)),
    tests: [...tests.values()],
  };
}
