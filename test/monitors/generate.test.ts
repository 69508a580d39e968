import { expect, it } from 'vitest';
import { describeWith, findProgram } from '../support/tools.js';
import { compileForKernel, expectCToAgree } from './agreement.js';
import { randomFormula, written } from './formulas.js';
import { chance, DOOR, dot, generated, model, runC, setupOf, TIMED, times } from './support.js';

/** With names that are keywords and macros of C. */
function randomAutomaton({ below, pick }, name) {
  const states = ['int', 'NULL', 'two', 'S3'].slice(0, 2 + below(3));
  const unit = pick(['ns', 'j']);
  const comparison = () =>
    `${pick([`clk ${pick(['<', '<=', '>', '>='])} ${pick([`${1 + below(6)}${unit}`, 'EOF'])}`, `t2 > 2${unit}`, `auto ${pick(['==', '!='])} ${below(2)}`])}`;
  const guard = () => pick(['', '', `;${comparison()}`, `;${comparison()} ${pick(['&&', '||'])} ${comparison()}`]);
  const edges = states.flatMap((from) =>
    ['switch', 'b', 'c'].flatMap((event) =>
      below(4) ? `${from} ${pick(states)} ${event}${guard()}${pick(['', ';reset(clk)'])}` : [],
    ),
  );
  const invariants = states
    .filter(() => below(2))
    .map((state) => [state, `clk ${pick(['<', '<='])} ${pick([`${2 + below(6)}${unit}`, 'max()'])}`]);
  return model(
    `${name}.dot`,
    dot(['int int r1;reset(clk)', 'int two r2;reset(t2)', ...edges], Object.fromEntries(invariants)),
  );
}

describeWith('gcc', findProgram('gcc'), 'generated code', () => {
  it('agrees with the replay on random automata and traces', () => {
    const random = chance(3);
    const subjects = [model('door.dot', DOOR), ...times(20, (n) => randomAutomaton(random, `a${n}`))];
    expect(expectCToAgree(subjects, random, 400)).toBeGreaterThan(500);
  });

  it('agrees with the replay on random rules and traces', () => {
    const random = chance(4);
    const formulas = ['true', 'false', ...times(30, () => written(['always', randomFormula(random, 3)]))];
    expect(
      expectCToAgree(
        formulas.map((text, n) => model(`r${n}.ltl`, `RULE = ${text}`)),
        random,
        100,
      ),
    ).toBeGreaterThan(300);
  });

  it("keeps users' names as text, and apart", () => {
    const names = ['a-b', 'a_b', '*/é??/', '%s\\"'];
    const odd = model('9-x.dot', dot(names.map((name, n) => `${name} ${names[(n + 1) % 4]} go.${n}`)));
    const main = 'int main(void) { int n; for (n = 0; n < M9_X_STATES; n++) puts(m9_x_state_names[n]); return 0; }';
    expect(runC(generated(odd, 'c'), main)).toEqual(['a-b', '%s"', '*/é??/', 'a_b']);
  });

  it('updates and pulses atoms, from the values that the binding starts them with', async () => {
    const files = generated(
      model('r.ltl', 'RULE = always (A imply next B)'),
      'c',
      await setupOf('initial = { A = false }'),
    );
    const calls = [
      'pulse(&m, R_ATOM_A, true)',
      'update(&m, R_ATOM_B, true)',
      'pulse(&m, R_ATOM_A, true)',
      'update(&m, R_ATOM_B, false)',
      'pulse(&m, R_ATOM_A, true)',
    ];
    const main = `int main(void) { struct r_monitor m; r_init(&m, NULL, NULL); ${calls.map((call) => `printf("%d\\n", r_${call});`).join('')} return 0; }`;
    expect(runC(files, main).join('')).toBe('11110');
  });

  it("has the kernel's layout, and compiles against its interface in each scope", async () => {
    const hybrid = dot(['a b go;v == 1 && c < MAX_NS || c > low_ns();reset(c)', 'b a back;c < GAP_NS()'], {
      b: 'c < top_ns',
    });
    const files = compileForKernel([
      [
        model('door.dot', DOOR),
        await setupOf('scope = "task"\nrecords = [{ record = "latch", event = "pull", where = "a == 1" }]'),
      ],
      [model('timed.dot', TIMED.replaceAll('ms', 'j')), await setupOf('scope = "cpu"')],
      [model('hybrid.dot', hybrid), await setupOf('scope = "object"\nparameters.top_ns = "2us"')],
      [model('plain.dot', dot(['a a a;v == 1']))],
      [model('late.ltl', 'RULE = next (SWITCH until NUM_ATOM)')],
      [
        model('mapped.ltl', 'RULE = always (A or B)'),
        await setupOf('records = [{ record = "x", set.A = "f > 1", pulse.B = true }]'),
      ],
    ]);
    expect(Object.keys(files).slice(0, 4)).toEqual(['door.h', 'door.c', 'door_trace.h', 'Kconfig']);
    expect(files['door.h'].replace(/\s+/g, ' ')).toContain(
      '#define MONITOR_NAME door enum states_door { shut_door, open_door, state_max_door, }; #define INVALID_STATE state_max_door enum events_door { knock_door, pull_door, push_door, event_max_door, };',
    );
    expect(files['door.h']).toMatch(
      /\{ shut_door, INVALID_STATE, open_door \},\s+\{ INVALID_STATE, shut_door, INVALID_STATE \}/,
    );
    expect(files['door.c']).toContain('da_handle_start_event(current, pull_door);');
    expect(files['hybrid.c']).toContain('static u64 top_ns = 2000ull;');
    expect(files['hybrid.h']).toContain('env_max_stored_hybrid = v_hybrid');
  });
});

it('refuses what the kernel has no room for', () => {
  expect(() => generated(model('m.dot', dot(['a a x;reset(c)', 'a a y;reset(d)'])), 'kernel')).toThrow('one clock');
  expect(() => generated(model('m.dot', dot(['a a x;v > -1'])), 'kernel')).toThrow('no sign');
  expect(() => generated(model('r.ltl', `RULE = ${times(33, (n) => `A${n}`).join(' or ')}`), 'kernel')).toThrow(
    '33 atoms',
  );
});
