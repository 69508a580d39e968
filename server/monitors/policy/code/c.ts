import {
  blockComment,
  cFunction,
  createNamer,
  fileText,
  guarded,
  indent,
  type Lines,
  withCLinkage,
} from '../../code/text.js';
import type { GeneratedFile, Generation } from '../../types.js';
import { cellsOf, isSignal, type Plan, type Variable } from '../types.js';
import { verdictCodes } from '../verdicts.js';
import { CExpressions, cLiteral, cType } from './c-expressions.js';
import { phasesOf } from './phases.js';

/** Members go by the policy's own names, since users' code reads them. One of these gets `_2` after it. */
const RESERVED =
  `auto break case char const continue default do double else enum extern float for goto if inline int long
  register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while bool true
  false asm typeof linux unix NULL EOF errno stdin stdout stderr _Bool _Complex _Imaginary`.split(/\s+/);
const LIMIT_MACRO = /^(?:U?INT\w*|SIZE|PTRDIFF|SIG_ATOMIC|WCHAR|WINT)_(?:MIN|MAX)$|^__|^_[A-Z]/;

/** The structs that the functions take, under the names that easy-rv and easy-rte give them. */
function structsOf({ name, enforces, variables }: Plan) {
  const struct = (type: string, parameter: string, holds: (variable: Variable) => boolean) => ({
    type: `${type}_${name}_t`,
    parameter,
    members: variables.filter(holds),
  });
  const own = struct(enforces ? 'enforcervars' : 'monitorvars', 'me', (variable) => !isSignal(variable));
  const signals = enforces
    ? [
        struct('inputs', 'inputs', ({ role }) => role === 'in'),
        struct('outputs', 'outputs', ({ role }) => role === 'out'),
      ]
    : [struct('io', 'io', isSignal)];
  return { own, signals, all: [own, ...signals] };
}

/** `F_NAME.h` and `F_NAME.c`, in C99 with no library and no allocation. */
export function policyToC(plan: Plan, { banner }: Generation): GeneratedFile[] {
  const { name, enforces, variables, policies } = plan;
  const { own, signals, all } = structsOf(plan);
  const stateMembers = policies.map((policy) => `_policy_${policy.name}_state`);
  const identify = createNamer([...RESERVED, ...stateMembers]);
  const isShared = (variable: Variable) =>
    variables.some((other) => other !== variable && other.name === variable.name);
  const wanted = (variable: Variable) =>
    isShared(variable) ? `${variable.owner}_${variable.name}` : variable.name.replace(LIMIT_MACRO, 'v$&');
  const members = new Map(variables.map((variable) => [variable, identify(wanted(variable))]));
  const place = (variable: Variable) =>
    `${all.find((struct) => struct.members.includes(variable))?.parameter}->${members.get(variable)}`;
  const element = (variable: Variable, index: number) =>
    place(variable) + (variable.size === undefined ? '' : `[${index}]`);
  const states = policies.map((policy) =>
    policy.states.map((state) => identify(`POLICY_STATE_${name}_${policy.name}_${state.name}`)),
  );

  const expressions = new CExpressions(name, place);
  const select = (policy: number, cases: [number, string[]][]): Lines => [
    `switch (me->${stateMembers[policy]}) {`,
    cases.map(([state, body]) => [`case ${states[policy]?.[state]}:`, body, '\tbreak;']),
    ['default:', '\tbreak;', '}'],
  ];
  const phases = phasesOf(plan, {
    block: ['{', '}'],
    test: (expr) => expressions.value(expr),
    assign: (assignment) => expressions.assign(assignment),
    element,
    state: (policy) => `me->${stateMembers[policy]}`,
    stateName: (policy, state) => states[policy]?.[state] as string,
    select,
  });

  const parameters = (structs: typeof all) => structs.map(({ type, parameter }) => `${type} *${parameter}`).join(', ');
  const init = `void ${name}_init_all_vars(${parameters(all)})`;
  const tick = enforces
    ? `bool ${name}_run_via_enforcer(${parameters(all)})`
    : `void ${name}_run_via_monitor(${parameters(all)})`;
  const statuses = enforces
    ? []
    : policies.map((policy) => `uint8_t ${name}_check_rv_status_${policy.name}(const ${own.type} *me)`);
  const control = `${name}_run(${signals.map(({ parameter }) => parameter).join(', ')});`;
  const declared = (variable: Variable) =>
    `${cType(variable.type)} ${members.get(variable)}${variable.size === undefined ? '' : `[${variable.size}]`};`;

  const header: Lines = [
    ['#ifndef PLUMBLINE_DTIMER_T', '#define PLUMBLINE_DTIMER_T', 'typedef uint64_t dtimer_t;', '#endif', ''],
    policies.map((policy, index) => [
      `enum ${name}_policy_${policy.name}_states {`,
      indent(states[index]?.map((state) => `${state},`)),
      '};',
      '',
    ]),
    all.map((struct) => [
      'typedef struct {',
      indent(
        struct === own &&
          policies.map((policy, index) => `enum ${name}_policy_${policy.name}_states ${stateMembers[index]};`),
        struct.members.map(declared),
        struct !== own && struct.members.length === 0 && 'bool unused; /* C has no empty struct. */',
      ),
      [`} ${struct.type};`, ''],
    ]),
    [
      '/* The controller, which you provide. It is called once in each tick. */',
      `void ${name}_run(${parameters(signals)});`,
      '',
    ],
    [`${init};`, ''],
    enforces
      ? '/* One tick: corrects the inputs, runs the controller, and corrects the outputs. False if a policy was violated even so. */'
      : '/* One tick: runs the controller, and then each policy. */',
    [`${tick};`, ''],
    statuses.length > 0 && '/* 0 for true, 1 for currently true, 2 for currently false, 3 for false. */',
    statuses.map((head) => `${head};`),
  ];
  const functions: Lines = [
    cFunction(
      init,
      stateMembers.map((member, policy) => `me->${member} = ${states[policy]?.[0]};`),
      signals.map((struct) => struct.members.length === 0 && `${struct.parameter}->unused = false;`),
      cellsOf(variables).map(
        ({ variable, index, initial }) =>
          `${element(variable, index)} = (${cType(variable.type)})${cLiteral(variable.type.kind, initial)};`,
      ),
    ),
    enforces
      ? cFunction(
          tick,
          'bool ok;',
          plan.passes > 1 && 'int pass;',
          '',
          phases.timers(),
          phases.inputs(),
          '',
          control,
          '',
          phases.outputs(),
          '',
          phases.move(),
          'return ok;',
        )
      : cFunction(tick, '(void)me;', control, phases.timers(), phases.move()),
    statuses.map((head, policy) =>
      cFunction(
        head,
        [
          `static const uint8_t verdicts[] = { ${verdictCodes(policies[policy] as Plan['policies'][number]).join(', ')} };`,
          '',
        ],
        `return verdicts[me->${stateMembers[policy]}];`,
      ),
    ),
  ];
  const includes = ['#include <stdbool.h>', '#include <stdint.h>', ''];
  return [
    {
      name: `F_${name}.h`,
      text: fileText(blockComment(banner), guarded(`F_${name}_H`, includes, withCLinkage(header))),
    },
    {
      name: `F_${name}.c`,
      text: fileText(blockComment(banner), `#include "F_${name}.h"`, '', expressions.helpers(), functions),
    },
  ];
}
