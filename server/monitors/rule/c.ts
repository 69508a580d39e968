import {
  blockComment,
  cEnum,
  cFunction,
  cString,
  fileText,
  guarded,
  indent,
  type Lines,
  prefixOf,
  withCLinkage,
} from '../code/text.js';
import { leaving } from '../reach.js';
import type { GeneratedFile, Generation } from '../types.js';
import type { Buchi } from './buchi.js';
import { conditionLocals, takeTransitions } from './conditions-in-c.js';
import { UNKNOWN } from './machine.js';
import { initialValues } from './replay.js';

/** A monitor in C99 that needs no library and allocates nothing. */
export function ruleToC(modelName: string, buchi: Buchi, { setup, banner }: Generation): GeneratedFile[] {
  const name = prefixOf(modelName);
  const upper = name.toUpperCase();
  const atoms = buchi.atoms.map((atom) => `${upper}_ATOM_${atom}`);
  const monitor = `struct ${name}_monitor *monitor`;
  const changing = `(${monitor}, enum ${name}_atom atom, bool value)`;
  const heads = {
    init: `void ${name}_init(${monitor}, ${name}_reactor reactor, void *context)`,
    stop: `void ${name}_stop(${monitor})`,
    set: `void ${name}_set${changing}`,
    step: `bool ${name}_step(${monitor})`,
    update: `bool ${name}_update${changing}`,
    pulse: `bool ${name}_pulse${changing}`,
  };
  const header: Lines = [
    cEnum(`${name}_atom`, [...atoms, `${upper}_ATOMS`]),
    [
      `#define ${upper}_STATES ${buchi.states}`,
      '',
      `extern const char *const ${name}_atom_names[${upper}_ATOMS + 1];`,
      '',
    ],
    '/* Called on each violation, with a bit for each atom that is true. The next step starts afresh. */',
    [`typedef void (*${name}_reactor)(void *context, uint64_t atoms);`, ''],
    '/* One instance. Keep one for each task or object, and call it from one thread at a time. */',
    `struct ${name}_monitor {`,
    indent(
      ['uint64_t atoms;', 'uint64_t known;', 'bool running;', `bool states[${upper}_STATES];`],
      [`${name}_reactor reactor;`, 'void *context;'],
    ),
    ['};', ''],
    ['/* Checking begins once every atom is known. The reactor may be NULL. */', `${heads.init};`, ''],
    ['/* Forgets the states and the atoms, as after lost events. */', `${heads.stop};`, ''],
    ['/* Changes an atom, and takes no step. */', `${heads.set};`, ''],
    [
      '/* Takes one step. Set all atoms that change together first. Returns false on a violation. */',
      `${heads.step};`,
      '',
    ],
    ['/* Changes an atom, and takes a step. */', `${heads.update};`, ''],
    ['/* Takes a step with the value, and then one with its opposite. */', `${heads.pulse};`],
  ];
  const eachState = `for (state = 0; state < ${upper}_STATES; state++)`;
  const source: Lines = [
    [`#include "${name}_monitor.h"`, ''],
    `const char *const ${name}_atom_names[${upper}_ATOMS + 1] = {`,
    [indent([...buchi.atoms, '(none)'].map((atom) => `${cString(atom)},`)), '};', ''],
    cFunction(
      heads.init,
      [`${name}_stop(monitor);`, 'monitor->reactor = reactor;', 'monitor->context = context;'],
      initialValues(buchi.atoms, setup).map(
        (value, atom) => value !== UNKNOWN && `${name}_set(monitor, ${atoms[atom]}, ${value === 1});`,
      ),
    ),
    cFunction(heads.stop, 'monitor->atoms = 0u;', 'monitor->known = 0u;', 'monitor->running = false;'),
    cFunction(
      heads.set,
      [`const uint64_t bit = (UINT64_C(1) << ((unsigned)atom & 63u)) & ((UINT64_C(1) << ${upper}_ATOMS) - 1u);`, ''],
      ['monitor->known |= bit;', 'monitor->atoms = value ? monitor->atoms | bit : monitor->atoms & ~bit;'],
    ),
    cFunction(
      heads.step,
      conditionLocals(buchi, buchi.transitions, (atom) => `((monitor->atoms >> ${atoms[atom]}) & 1u) != 0u`),
      [`bool next[${upper}_STATES] = { false };`, 'int state;', ''],
      [`if (monitor->known != (UINT64_C(1) << ${upper}_ATOMS) - 1u)`, '\treturn true;'],
      ['if (!monitor->running)', indent(eachState, '\tmonitor->states[state] = state == 0;')],
      leaving(buchi.states, buchi.transitions).map(
        (exits, state) =>
          exits.length > 0 && [
            `if (monitor->states[${state}]) {`,
            indent(takeTransitions(exits, (to) => `next[${to}] = true;`)),
            '}',
          ],
      ),
      'monitor->running = false;',
      [
        `${eachState} {`,
        indent('monitor->states[state] = next[state];', 'monitor->running = monitor->running || next[state];'),
        '}',
      ],
      ['if (monitor->running)', '\treturn true;'],
      ['if (monitor->reactor)', '\tmonitor->reactor(monitor->context, monitor->atoms);'],
      'return false;',
    ),
    cFunction(heads.update, `${name}_set(monitor, atom, value);`, `return ${name}_step(monitor);`),
    cFunction(
      heads.pulse,
      [`const bool first = ${name}_update(monitor, atom, value);`, ''],
      `return ${name}_update(monitor, atom, !value) && first;`,
    ),
  ];
  const includes = ['#include <stdbool.h>', '#include <stdint.h>', ''];
  return [
    {
      name: `${name}_monitor.h`,
      text: fileText(blockComment(banner), guarded(`${upper}_MONITOR_H`, includes, withCLinkage(header))),
    },
    { name: `${name}_monitor.c`, text: fileText(blockComment(banner), source) },
  ];
}
