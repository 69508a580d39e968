import { expect } from 'vitest';
import { folder } from '../../support/folders.js';
import { generated, runC, times, tool } from '../support.js';
import { columnsOf, ticks } from './support.js';

const VERDICTS = ['true', 'currently true', 'currently false', 'false'];
const REPEATED = 20;
const widthOf = (type) => ({ bool: 1, char: 8, float: 32, double: 64 })[type] ?? Number(/\d+/.exec(type)[0]);

function bitsOf(type, text) {
  if (type !== 'float' && type !== 'double') return BigInt.asUintN(widthOf(type), BigInt(text));
  const bytes = Buffer.alloc(8);
  bytes[type === 'float' ? 'writeFloatLE' : 'writeDoubleLE'](Number(text));
  return bytes.readBigUInt64LE();
}

function randomValue({ below, pick }, type) {
  if (type === 'bool') return below(2);
  if (type === 'float' || type === 'double')
    return pick([0, 0.1, -0.5, 1, 2.5, -3e-40, 1e-45, 16777217, 3e38, below(2000) / 7 - 100]);
  const wrap = type.startsWith('u') ? BigInt.asUintN : BigInt.asIntN;
  const top = 2n ** BigInt(widthOf(type) - 1);
  return wrap(
    widthOf(type),
    pick([...[0, 1, below(4), below(25) - 12, below(210), 995 + below(10)].map(BigInt), top - BigInt(below(2))]),
  );
}

/** Noise, and between it quiet stretches in which timers run out. */
export function randomRows(random, subject, length) {
  const columns = columnsOf(subject);
  const rows = [];
  while (rows.length < length) {
    const quiet = columns.map(({ type }) => (random.below(4) ? 0 : randomValue(random, type)));
    rows.push(...times(1 + random.below(length / 20), () => columns.map(({ type }) => randomValue(random, type))));
    rows.push(...times(random.pick([0, 3, 7, 60, Math.floor(length * 0.4)]), () => quiet));
  }
  return rows.slice(0, length);
}

/** The controller writes the trace's outputs. Each tick prints the signals' bits and whether it failed, or the verdicts. */
function driverInC(subject, length) {
  const { name, kind } = subject;
  const enforces = kind === 'enforcer';
  const columns = columnsOf(subject).map(({ column, role }) => ({
    role,
    place: `${enforces ? `${role}puts` : 'io'}->${column}`,
  }));
  const load = (role) =>
    columns
      .map((each, n) => (each.role === role ? `memcpy(&${each.place}, &row[${n}], sizeof ${each.place});` : ''))
      .join('');
  const structs = enforces ? ['inputs', 'outputs'] : ['io'];
  const results = enforces
    ? `${columns.map(({ place }) => `show(&${place}, sizeof ${place});`).join('')} printf(" %d", !ok);`
    : subject
        .json()
        .policies.map((each) => `printf(" %d", ${name}_check_rv_status_${each.name}(me));`)
        .join('');
  return `
void ${name}_run(${structs.map((each) => `${each}_${name}_t *${each}`)}) { (void)${structs[0]}; (void)${structs.at(-1)}; ${load('out')} }
static void drive_${name}(void) {
  ${kind}vars_${name}_t me[1]; ${structs.map((each) => `${each}_${name}_t ${each}[1];`).join(' ')}
  ${name}_init_all_vars(me, ${structs});
  for (int tick = 0; tick < ${length}; tick++) {
    next(${columns.length}); ${load('in')}
    ${enforces ? 'bool ok = ' : ''}${name}_run_via_${kind}(me, ${structs});
    printf("${name}"); ${results} puts("");
  }
}`;
}

/** Each tick sets the inputs, looks at the outputs, and then clocks. At the end it resets, and the trace starts again. */
function benchInVerilog(subject, length) {
  const { name, kind } = subject;
  const enforces = kind === 'enforcer';
  const { signals, policies } = subject.json();
  const port = ({ name: signal, role }, end) => `${signal}${enforces ? (role === 'in' ? '_ptc' : '_ctp') : ''}_${end}`;
  const width = ({ type, size }) => widthOf(type) * (size ?? 1);
  const cells = (end) =>
    signals.flatMap((each) =>
      each.initial.map((_, n) => `${port(each, end)}[${n * widthOf(each.type)} +: ${widthOf(each.type)}]`),
    );
  const results = enforces ? [...cells('out'), 'violation', 'edited'] : policies.map((each) => `${each.name}_verdict`);
  const wires = enforces
    ? [...signals.map((each) => [width(each), port(each, 'out')]), [1, 'violation'], [1, 'edited']]
    : results.map((each) => [2, each]);
  const count = cells('in').length;
  return `module bench_${name};
  reg clk = 0, reset = 0; integer tick; reg [63:0] rows [0:${length * count - 1}];
  ${signals.map((each) => `reg [${width(each) - 1}:0] ${port(each, 'in')};`).join(' ')}
  ${wires.map(([bits, wire]) => `wire [${bits - 1}:0] ${wire};`).join(' ')}
  F_${name} unit(${['clk', 'reset', ...signals.map((each) => port(each, 'in')), ...wires.map(([, wire]) => wire)].map((each) => `.${each}(${each})`)});
  initial begin
    $readmemh("${name}.hex", rows);
    for (tick = 0; tick < ${length + REPEATED}; tick = tick + 1) begin
      ${cells('in')
        .map((cell, n) => `${cell} = rows[tick % ${length} * ${count} + ${n}];`)
        .join(' ')}
      reset = tick == ${length - 1};
      #1 $display("${name}${' %0h'.repeat(results.length)}", ${results});
      clk = 1; #1 clk = 0;
    end
  end
endmodule`;
}

/** Holds the C, and the Verilog unless it is left out, against the replay, tick for tick. Gives how many ticks were edited. */
export function expectCodeToAgree(subjects, random, length, targets = ['c', 'verilog']) {
  const cases = subjects.map((subject) => {
    const columns = columnsOf(subject);
    const rows = randomRows(random, subject, length);
    const { output, violated } = ticks(subject, rows);
    const hex = (row) => columns.map(({ type }, n) => bitsOf(type, row[n]).toString(16));
    const lines = (withEdited) =>
      output.map((row, tick) =>
        [
          subject.name,
          ...(subject.kind === 'monitor'
            ? row.map((each) => VERDICTS.indexOf(each))
            : [...hex(row), +violated.includes(tick), ...(withEdited ? [row.at(-1)] : [])]),
        ].join(' '),
      );
    return {
      subject,
      input: rows.flatMap(hex).join('\n'),
      lines,
      edits: output.filter((row) => row.at(-1) === '1').length,
    };
  });
  const files = (target) => Object.assign({}, ...subjects.map((subject) => generated(subject, target)));
  const compare = (printed, expected) => {
    const first = expected.findIndex((line, index) => line !== printed[index]);
    expect([printed.length, first, printed[first]]).toEqual([expected.length, -1, expected[first]]);
  };

  const main = `#include <string.h>
static unsigned long long row[64];
static void next(int count) { for (int n = 0; n < count; n++) if (scanf("%llx", &row[n]) != 1) row[n] = 0; }
void show(const void *at, size_t size) { unsigned long long bits = 0; memcpy(&bits, at, size); printf(" %llx", bits); }
${subjects.map((subject) => driverInC(subject, length)).join('\n')}
int main(void) { ${subjects.map(({ name }) => `drive_${name}();`).join(' ')} return 0; }`;
  compare(
    runC(files('c'), main, cases.map(({ input }) => input).join('\n')),
    cases.flatMap(({ lines }) => lines(false)),
  );

  if (targets.includes('verilog')) {
    const modules = files('verilog');
    const data = Object.fromEntries(cases.map(({ subject, input }) => [`${subject.name}.hex`, `${input}\n`]));
    const root = folder({
      ...modules,
      ...data,
      'bench.v': subjects.map((subject) => benchInVerilog(subject, length)).join('\n'),
    });
    tool(root, 'iverilog', ['-g2001', '-o', 'bench', 'bench.v', ...Object.keys(modules)]);
    const printed = tool(root, 'vvp', ['-n', 'bench']).split('\n');
    for (const { subject, lines } of cases)
      compare(
        printed.filter((line) => line.startsWith(`${subject.name} `)),
        [...lines(true), ...lines(true).slice(0, REPEATED)],
      );
  }
  return cases.reduce((sum, { edits }) => sum + edits, 0);
}
