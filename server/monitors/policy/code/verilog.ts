import { error } from '../../../model/diagnostic.js';
import { blockComment, createNamer, fileText, indent, type Lines } from '../../code/text.js';
import { refuse } from '../../fault.js';
import type { GeneratedFile, Generation } from '../../types.js';
import { readBy, textOf, within } from '../expressions.js';
import { isSignal, type Plan, type Variable } from '../types.js';
import { verdictCodes } from '../verdicts.js';
import { phasesOf } from './phases.js';
import { bitsOf, elementOf, VerilogExpressions } from './verilog-expressions.js';

interface Wire {
  name: string;
  bits: number;
  signed?: boolean;
}

const declared = ({ name, bits, signed }: Wire): string =>
  `${signed ? 'signed ' : ''}${bits > 1 ? `[${bits - 1}:0] ` : ''}${name}`;
const together = (wires: Wire[]): string => `{${wires.map(({ name }) => name).join(', ')}}`;
const listed = (items: string[]): string[] =>
  items.map((item, index) => (index < items.length - 1 ? `${item},` : item));

function refuseRealArithmetic({ policies }: Plan): void {
  for (const { transitions, onInput, onOutput, breaches } of policies.flatMap(({ states }) => states)) {
    const uses = [
      ...transitions.map(({ guard, assignments, at }) => ({ at, all: [guard, ...assignments.flatMap(readBy)] })),
      ...breaches.map(({ guard, at }) => ({ at, all: [guard] })),
      ...[...onInput, ...onOutput].map(({ assignments, breach: { at } }) => ({ at, all: assignments.flatMap(readBy) })),
    ];
    for (const { at, all } of uses) {
      const found = all.flatMap(within).find(({ op, kind }) => op === 'compute' && kind === 'real');
      const fix = 'Scale it to whole numbers. Reals can only be compared and assigned.';
      if (found)
        refuse(
          error('bad-type', at, `${textOf(found)} is arithmetic on reals, which is not written as Verilog`, { fix }),
        );
    }
  }
}

/** Every name of the user's gets a prefix or a suffix, so none is a keyword. */
function wiresOf({ variables, policies, enforces }: Plan) {
  const identify = createNamer();
  const wire = ({ type, size }: Variable, name: string): Wire => ({
    name: identify(name),
    bits: type.bits * (size ?? 1),
    signed: type.signed && type.kind !== 'real' && size === undefined,
  });
  const signals = variables.filter(isSignal).map((variable) => {
    const way = !enforces ? '' : variable.role === 'in' ? '_ptc' : '_ctp';
    const [given, corrected] = [
      wire(variable, `${variable.name}${way}_in`),
      wire(variable, `${variable.name}${way}_out`),
    ];
    return { variable, given, corrected, local: wire(variable, `v_${variable.name}`) };
  });
  const verdicts = enforces ? [] : policies.map(({ name }): Wire => ({ name: identify(`${name}_verdict`), bits: 2 }));
  const kept = (name: string, bits: number, first: bigint) => {
    const [local, register, next] = ['v', 'r', 'n'].map(
      (prefix): Wire => ({ name: identify(`${prefix}_${name}`), bits }),
    ) as [Wire, Wire, Wire];
    return { local, register, next, first: `${bits}'h${first.toString(16)}` };
  };
  const states = policies.map(({ name, states: { length } }) =>
    kept(`${name}_state`, Math.max(1, Math.ceil(Math.log2(length))), 0n),
  );
  const internals = variables
    .filter((variable) => !isSignal(variable) && (variable.role === 'internal' || variable.size !== undefined))
    .map((variable) => {
      const { name, type, initial } = variable;
      const first = initial.reduceRight<bigint>((bits, value) => (bits << BigInt(type.bits)) | bitsOf(type, value), 0n);
      return { variable, ...kept(name, type.bits * initial.length, first) };
    });
  const stateNames = policies.map((policy) => policy.states.map(({ name }) => identify(`S_${policy.name}_${name}`)));
  return { signals, verdicts, states, internals, stateNames };
}

/**
 * `F_NAME.sv`, in Verilog-2001. A tick is a clock cycle: the outputs follow from the inputs within it, and the rising edge
 * that ends it stores the states. The logic is in functions that drive wires, so nothing can become a latch.
 */
export function policyToVerilog(plan: Plan, { banner }: Generation): GeneratedFile[] {
  refuseRealArithmetic(plan);
  const { name, enforces, policies } = plan;
  const { signals, verdicts, states, internals, stateNames } = wiresOf(plan);
  const locals = new Map([...signals, ...internals].map(({ variable, local }) => [variable, local.name]));
  const localOf = (variable: Variable) => locals.get(variable) as string;
  const expressions = new VerilogExpressions(localOf);
  const phases = phasesOf(plan, {
    block: ['begin', 'end'],
    test: (expr) => expressions.value(expr),
    assign: (assignment) => expressions.assign(assignment),
    element: (variable, index) => elementOf(localOf(variable), variable, index),
    state: (policy) => states[policy]?.local.name as string,
    stateName: (policy, state) => stateNames[policy]?.[state] as string,
    select: (policy, cases) => [
      `case (${states[policy]?.local.name})`,
      cases.map(([state, body]) => [`${stateNames[policy]?.[state]}: begin`, body, 'end']),
      ['default: ;', 'endcase'],
    ],
  });

  const memory = [...states, ...internals];
  const [inputs, outputs] = [
    signals.filter(({ variable }) => variable.role === 'in'),
    signals.filter(({ variable }) => variable.role === 'out'),
  ];
  /** Each pair is a variable of the function, and the wire that feeds it or that it drives. */
  function logic(label: string, given: Wire[][], results: Wire[][], declarations: Lines, ...body: Lines): Lines {
    const taken = [...memory.map(({ local, register }) => [local, register]), ...given];
    const side = (pairs: Wire[][], index: number) => pairs.map((pair) => pair[index] as Wire);
    const bits = side(results, 0).reduce((sum, wire) => sum + wire.bits, 0);
    return [
      [
        `function ${declared({ name: label, bits })}(`,
        indent(listed(side(taken, 0).map((wire) => `input ${declared(wire)}`))),
        ');',
      ],
      indent(declarations, 'begin', indent(phases.timers(), body, `${label} = ${together(side(results, 0))};`), 'end'),
      [
        'endfunction',
        `assign ${together(side(results, 1))} = ${label}(${side(taken, 1)
          .map((wire) => wire.name)
          .join(', ')});`,
        '',
      ],
    ];
  }
  const before = (list: typeof signals) => list.map(({ local, given }) => [local, given]);
  const after = (list: typeof signals) => list.map(({ local, corrected }) => [local, corrected]);
  const stored = memory.map(({ local, next }) => [local, next]);
  const flag = (label: string): Wire => ({ name: label, bits: 1 });
  const body: Lines = enforces
    ? [
        inputs.length > 0 && [
          '// This reads no output, so the controller may lie between the two halves with no loop.',
          logic('correct_inputs', before(inputs), after(inputs), [], phases.inputs()),
        ],
        'wire kept;',
        logic(
          'tick',
          [...after(inputs), ...before(outputs)],
          [...stored, ...after(outputs), [flag('ok'), flag('kept')]],
          ['reg ok;', plan.passes > 1 && 'integer pass;'],
          phases.outputs(),
          phases.move(),
        ),
        'assign violation = !kept;',
        `assign edited = ${together(signals.map(({ given }) => given))} != ${together(signals.map(({ corrected }) => corrected))};`,
      ]
    : [
        logic('tick', before(signals), stored, [], phases.move()),
        '// 0 for true, 1 for currently true, 2 for currently false, 3 for false.',
        policies.map((policy, index) => {
          const choices = verdictCodes(policy).map(
            (code, state) => `${states[index]?.next.name} == ${stateNames[index]?.[state]} ? 2'd${code} :`,
          );
          return [`assign ${verdicts[index]?.name} =`, indent(choices, "2'd3;")];
        }),
      ];
  const ports = [
    ...[flag('clk'), flag('reset')].map((wire) => `input wire ${declared(wire)}`),
    ...signals.flatMap(({ given, corrected }) => [
      `input wire ${declared(given)}`,
      ...(enforces ? [`output wire ${declared(corrected)}`] : []),
    ]),
    ...(enforces ? [flag('edited'), flag('violation')] : verdicts).map((wire) => `output wire ${declared(wire)}`),
  ];
  const text = fileText(
    blockComment(banner),
    [`module F_${name} (`, indent(listed(ports)), ');', ''],
    indent(
      stateNames.map((names, policy) =>
        names.map((each, state) => `localparam ${each} = ${states[policy]?.local.bits}'d${state};`),
      ),
      '',
      memory.map(({ register, next, first }) => [`reg ${declared(register)} = ${first};`, `wire ${declared(next)};`]),
      '',
      expressions.helpers(),
      body,
      '',
      'always @(posedge clk)',
      indent(
        ['if (reset) begin', indent(memory.map(({ register, first }) => `${register.name} <= ${first};`))],
        ['end else begin', indent(memory.map(({ register, next }) => `${register.name} <= ${next.name};`)), 'end'],
      ),
    ),
    ['', 'endmodule'],
  );
  return [{ name: `F_${name}.sv`, text }];
}
