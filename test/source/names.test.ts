import { describe, expect, it } from 'vitest';
import { definitionsOf, findItems, searchWord } from '../../server/source/index.js';
import { lines, scan } from './scan.js';

const FILES = {
  'a.c': lines(
    'int f(int a);',
    'int f(int a) {}',
    'DEFINE1(close, int, fd) {}',
    'ZTEST(door, opens) {}',
    'ZTEST(lid, opens) {}',
    '#define MAX 1',
    'struct door {};',
  ),
  'a.cpp': lines(
    'namespace hal {',
    'struct Timer {};',
    'void Timer::set(int ticks) {}',
    'void Timer::set(const std::string &name) const {}',
    'void set() {}',
    '}',
  ),
  'a.py': lines('class Pump:', '    def stop(self): pass', 'def stop(): pass'),
  'src/file.rs': lines(
    'struct T<A>(A);',
    'trait Trait { fn bar(); }',
    'impl<A> Trait for T<A> { fn bar() {} }',
    'impl T<u8> { fn new() {} }',
    'mod m { fn f() {} }',
  ),
  'a.robot': lines('*** Test Cases ***', 'Opens v1.2', '    Log    x'),
};

describe('findItems', () => {
  it.each([
    ['a.c', 'f', [2, 1]],
    ['a.c', 'int f(int a)', [2, 1]],
    ['a.c', 'DEFINE1(close,int,  fd)', [3]],
    ['a.c', 'close', [3]],
    ['a.c', 'lid.opens', [5]],
    ['a.c', 'opens', [4, 5]],
    ['a.c', '/ZTEST.*door/', [4]],
    ['a.c', '/(/', []],
    ['a.c', 'MAX', [6]],
    ['a.c', 'fd', []],
    ['a.cpp', 'Timer.set', [3, 4]],
    ['a.cpp', 'hal::set', [5]],
    ['a.cpp', 'hal::Timer::set(int)', [3]],
    ['a.cpp', 'Timer::set(std::string const& other) const', [4]],
    ['a.cpp', 'Timer::set(long)', []],
    ['a.py', 'Pump.stop', [2]],
    ['a.py', 'stop', [3]],
    ['src/file.rs', '<file::T as file::Trait>::bar', [3]],
    ['src/file.rs', 'file::Trait::bar', [2]],
    ['src/file.rs', '<file::T>::new', [4]],
    ['src/file.rs', 'T::new', [4]],
    ['src/file.rs', 'file::m::f', [5]],
    ['src/file.rs', 'file::T', [1]],
    ['a.robot', 'Opens v1.2', [2]],
  ])('in %s finds the function %s', (path, name, found) => {
    expect(findItems(scan(path, FILES[path]).value, name, 'function').map(({ begin }) => begin)).toEqual(found);
  });

  it.each([
    ['a.py', 'Pump', [1]],
    ['a.py', 'stop', []],
    ['a.cpp', 'Timer', [2]],
    ['a.c', 'door', [7]],
  ])('in %s finds the class %s', (path, name, found) => {
    expect(findItems(scan(path, FILES[path]).value, name, 'class').map(({ begin }) => begin)).toEqual(found);
  });
});

describe('definitionsOf', () => {
  const reached = ([header, declared], [path, text], sameFile = false) => {
    const prototype = scan(header, declared).value.items.find(({ kind }) => kind === 'prototype');
    const found = definitionsOf(prototype, scan(path, text).value, sameFile);
    if (found.length) expect(text).toContain(searchWord(prototype));
    return found.map(({ begin }) => begin);
  };

  it('goes by name in C, and keeps static functions to their files', () => {
    expect(reached(['a.h', 'int f(u32);'], ['a.c', 'int f(int);\nint f(unsigned a) {}'])).toEqual([2]);
    expect(reached(['a.h', 'int f(void);'], ['a.c', 'static int f(void) {}'])).toEqual([]);
    expect(reached(['b.c', 'static int f(void);'], ['a.c', 'int f(void) {}'])).toEqual([]);
    expect(reached(['a.c', 'static int f(void);'], ['a.c', 'static int f(void) {}'], true)).toEqual([1]);
  });

  it.each([
    ['void set(int ticks = 0);', [2]],
    ['static void set(const std::string &);', [3]],
    ['void set(int) const;', [4]],
    ['T(char *names[]);', [5]],
    ['bool operator==(const T &other) const;', [6]],
    ['void set(long);', []],
  ])('tells the overloads and namespaces of %s', (member, found) => {
    const text = lines(
      'using namespace hal;',
      'void hal::T::set(const int count) {}',
      'namespace hal { void T::set(string const& name) {} }',
      'void T::set(int) const {}',
      'T::T(char **names) : a(1) {}',
      'bool T::operator == (const hal::T& b) const {}',
      'void other::T::set(int ticks) {}',
    );
    expect(reached(['a.hpp', `namespace hal { class T { ${member} }; }`], ['a.cpp', text])).toEqual(found);
  });
});
