import { expect, it } from 'vitest';
import { faultsOf, itemsOf, lines, markersOf } from './scan.js';

it('reads Python', () => {
  const text = lines(
    '"""@relation(FILE, scope=file)"""',
    'class TestDoor:',
    '    r"""@relation(CLASS, scope=class)"""',
    '    # @relation(ABOVE, scope=function)',
    '    @mark.slow',
    '    async def test_opens(self):',
    "        '''é😀 @relation(DOC, scope=function)'''",
    '        def test_inner(): pass',
    'class Door:',
    '    def test_lock(self): pass',
    '@pytest.fixture',
    'def test_door(): pass',
    'def test_shuts(): pass',
  );
  expect(itemsOf('a.py', text)).toEqual([
    'class TestDoor 2-8',
    'test TestDoor.test_opens 4-8',
    'function TestDoor.test_opens.test_inner 8-8',
    'class Door 9-10',
    'function Door.test_lock 10-10',
    'function test_door 11-12',
    'test test_shuts 13-13',
  ]);
  expect(markersOf('a.py', text)).toEqual([
    'FILE file 1-13',
    'CLASS class 2-8',
    'ABOVE function 4-8',
    'DOC function 4-8',
  ]);
});

it('reads Rust, where a doc comment needs no scope', () => {
  const text = lines(
    '//! @relation(FILE)',
    '/** @relation(TYPE, scope=line) */',
    '#[derive(Debug)]',
    'pub enum Door {',
    '    /// @relation(VARIANT)',
    '    Open,',
    '}',
    '/// @relation(IMPL)',
    'impl fmt::Debug for Door {',
    '    #[inline]',
    '    #[doc = "@relation(ATTRIBUTE)"]',
    '    fn fmt(&self) {',
    '        /// @relation(STATEMENT)',
    '        let a = 1;',
    '        match a {',
    '            /// @relation(ARM)',
    '            1 => {',
    '            }',
    '        }',
    '        // @relation(LINE, scope=line)',
    '        done();',
    '    }',
    '}',
    'mod tests {',
    '    //! @relation(MODULE)',
    '    #[tokio::test]',
    '    /// @relation(TEST)',
    '    async fn opens() {}',
    '}',
  );
  expect(faultsOf('src/door.rs', text)).toEqual([]);
  expect(markersOf('src/door.rs', text)).toEqual([
    'FILE file 1-29',
    'TYPE class 2-7',
    'VARIANT function 5-6',
    'IMPL class 8-23',
    'ATTRIBUTE function 10-22',
    'STATEMENT function 13-14',
    'ARM function 16-18',
    'LINE line 20-21',
    'MODULE function 24-29',
    'TEST function 26-28',
  ]);
  expect(itemsOf('src/door.rs', text)).toEqual(
    expect.arrayContaining(['function <door::Door as fmt::Debug>::fmt 10-22', 'test door::tests::opens 26-28']),
  );
});

it('wants a scope in a plain Rust comment', () => {
  expect(faultsOf('a.rs', '// @relation(A)\nfn f() {}\n')).toEqual(['1 bad-marker: this marker has no scope']);
});

it('reads Robot Framework', () => {
  const text = lines(
    '*** Settings ***',
    'Documentation    @relation(FILE, scope=file)',
    '',
    '*** Test Cases ***',
    'Door Opens',
    '    [Documentation]    Checks',
    '    ...    @relation(DOC, scope=function)',
    '    Log    @relation(NO, scope=file)',
    '',
    '# @relation(ABOVE, scope=function)',
    'Door Shuts    [Tags]    slow    @relation(TAG, scope=function)',
    '    Push    # @relation(LINE, scope=line)',
    '| Door Locks | [Documentation] | @relation(PIPE, scope=function) |',
    '|            | Push |',
    '*** Keywords ***',
    'Push',
    '    No Operation',
  );
  expect(itemsOf('a.robot', text)).toEqual([
    'test Door Opens 5-8',
    'test Door Shuts 10-12',
    'test Door Locks 13-14',
    'function Push 16-17',
  ]);
  expect(markersOf('a.robot', text)).toEqual([
    'FILE file 1-17',
    'DOC function 5-8',
    'ABOVE function 10-12',
    'TAG function 10-12',
    'LINE line 12-12',
    'PIPE function 13-14',
  ]);
});
