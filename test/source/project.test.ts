import { expect, it } from 'vitest';
import { file, node, verified } from '../graph/verify/project.js';

const linksOf = ({ graph }) =>
  graph.targets.get('A').node.code.map(({ source, begin, end }) => `${source.path}:${begin}-${end}`);

it('makes one link of a File relation and a marker on the same function', async () => {
  const files = { 'a.c': '// @relation(A, scope=function)\r\n\r\nT *f(void)\r\n{\r\n}\r\n' };
  expect(linksOf(await verified([node('A', {}, file('a.c', { FUNCTION: 'f' }))], files))).toEqual(['a.c:1-5']);
});

it('follows a marker on a prototype to its definition in a file with no markers', async () => {
  const files = {
    'a.hpp': 'struct T {\n  /// @relation(A, scope=function)\n  void set(int ticks);\n};\n',
    'a.cpp': 'void T::set(long) {}\nvoid T::set(int count) {}\n',
  };
  expect(linksOf(await verified([node('A')], files)).sort()).toEqual(['a.cpp:2-2', 'a.hpp:2-3']);
});
