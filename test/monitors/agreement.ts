import { expect } from 'vitest';
import { emptySetup } from '../../server/model/monitors.js';
import { TraceReplay } from '../../server/monitors/trace/index.js';
import { folder } from '../support/folders.js';
import { generated, runC, times, tool } from './support.js';

/** Every violation of a replay, where its result keeps only the first few. */
function allViolations(subject, text, setup) {
  const running = new TraceReplay(subject, setup, 'trace');
  const found = [];
  running.tally.violate = (describe) => found.push(describe());
  running.write(text);
  expect(running.end().diagnostics).toEqual([]);
  return found;
}

/** Mostly events that the table allows, at times that meet and miss bounds of a few units. */
function automatonCase(subject, random, length) {
  const { name, vocabulary } = subject;
  const { initial, transitions, clocks = [], unit } = subject.json();
  let [state, now] = [initial, 0];
  const rows = times(length, () => {
    const allowed = vocabulary.events.filter((event) => transitions[state][event] !== null);
    const event = random.pick(random.below(10) && allowed.length ? allowed : vocabulary.events);
    state = transitions[state][event] ?? initial;
    now += random.below(4);
    return { now, event, values: vocabulary.values.map(() => random.below(random.pick([2, 8]))) };
  });
  const seconds = (count) => `${count}e-${unit === 'jiffies' ? 3 : 9}`;
  const text = [
    ['time', 'event', ...vocabulary.values],
    ...rows.map((row) => [seconds(row.now), row.event, ...row.values]),
  ];
  const setup = { ...emptySetup(), hz: 1000 };
  const found = allViolations(subject, `${text.join('\n')}\n`, setup);
  return {
    expected: found.map((each) => `${name} ${each.line} ${each.state} ${each.event ?? '(none)'}`),
    input: rows.map((row) => [row.now, vocabulary.events.indexOf(row.event), ...row.values].join(' ')),
    code: `
static void react_${name}(void *line, enum ${name}_state state, enum ${name}_event event) {
  printf("${name} %d %s %s\\n", *(int *)line, ${name}_state_names[state], ${name}_event_names[event]);
}
static void run_${name}(void) {
  struct ${name}_monitor monitor;
  int line;
  ${name}_init(&monitor, react_${name}, &line);
  ${name}_start(&monitor);
  for (line = 2; line < ${length + 2}; line++) {
    const long now = number(), event = number();
    ${vocabulary.values.map((_, slot) => `monitor.values[${slot}] = number();`).join(' ')}
    (void)now;
    ${name}_handle(&monitor, (enum ${name}_event)event${clocks.length ? ', (uint64_t)now' : ''});
  }
}`,
  };
}

function ruleCase(subject, random, length) {
  const { name, vocabulary } = subject;
  const rows = times(length, () => vocabulary.atoms.map(() => random.below(2)));
  const text = [['time', ...vocabulary.atoms], ...rows.map((row) => [0, ...row])];
  return {
    expected: allViolations(subject, `${text.join('\n')}\n`, emptySetup()).map(({ line }) => `${name} ${line}`),
    input: rows.map((row) => row.join(' ')),
    code: `
static void react_${name}(void *line, uint64_t atoms) { (void)atoms; printf("${name} %d\\n", *(int *)line); }
static void run_${name}(void) {
  struct ${name}_monitor monitor;
  int line;
  ${name}_init(&monitor, react_${name}, &line);
  for (line = 2; line < ${length + 2}; line++) {
    ${vocabulary.atoms.map((atom) => `${name}_set(&monitor, ${name.toUpperCase()}_ATOM_${atom}, number() != 0);`).join(' ')}
    ${name}_step(&monitor);
  }
}`,
  };
}

/** Holds the generated C of these models against their replay on a random trace each. Gives the number of violations. */
export function expectCToAgree(subjects, random, length) {
  const cases = subjects.map((subject) => (subject.kind === 'ltl' ? ruleCase : automatonCase)(subject, random, length));
  const main = `static long number(void) { long n; return scanf("%ld", &n) == 1 ? n : -1; }
${cases.map(({ code }) => code).join('\n')}
int main(void) { ${subjects.map(({ name }) => `run_${name}();`).join(' ')} return 0; }`;
  const files = Object.assign({}, ...subjects.map((subject) => generated(subject, 'c')));
  const printed = runC(files, main, cases.flatMap(({ input }) => input).join('\n'));
  expect(printed).toEqual(cases.flatMap(({ expected }) => expected));
  return printed.length;
}

const declared = (type, names, parameters) =>
  names
    .split(' ')
    .map((name) => `${type} ${name}(${parameters});`)
    .join('\n');
const ENV = 'struct ha_monitor *, enum envs';

/** Declares what a monitor may use of the kernel, with the kernel's signatures. */
const KERNEL = {
  ...Object.fromEntries(['ftrace', 'init', 'kernel', 'module', 'tracepoint'].map((name) => [`linux/${name}.h`, ''])),
  'rv_trace.h': '',
  'linux/rv.h': `#pragma once
#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
typedef unsigned long long u64;
#define MAX_HA_ENV_LEN 1
#define RV_MAX_LTL_ATOM 32
#define RV_MAX_BA_STATES 32
extern struct task_struct *current;
struct ltl_monitor { unsigned long states[1], atoms[1]; };
struct rv_monitor { const char *name, *description; int (*enable)(void); void (*disable)(void), (*reset)(void); bool enabled; };
int rv_register_monitor(struct rv_monitor *, struct rv_monitor *), rv_unregister_monitor(struct rv_monitor *);
#define test_bit(bit, bits) ((*(bits) >> (bit)) & 1)
#define __set_bit(bit, bits) (*(bits) |= 1ul << (bit))
#define __init
#define __exit
#define module_init(f) void *entry = f
#define module_exit(f) void *leave = f
#define module_param(name, type, mode) void *parameter_##name = &name
#define MODULE_LICENSE(text) const char *licence = text
#define MODULE_DESCRIPTION(text) const char *description = text
#define JOIN(a, b) a##b
#define NAMED(a, b) JOIN(a, b)`,
  'rv/instrumentation.h': ['attach', 'detach']
    .map((verb) => `#define rv_${verb}_trace_probe(name, point, f) (void)f\n`)
    .join(''),
  'rv/da_monitor.h': `#define states NAMED(states_, MONITOR_NAME)
#define events NAMED(events_, MONITOR_NAME)
#define RV_MON_PER_TASK 2
#define RV_MON_PER_OBJ 3
#if RV_MON_TYPE == RV_MON_PER_TASK
#define WHO struct task_struct *,
#elif RV_MON_TYPE == RV_MON_PER_OBJ
#define WHO int, monitor_target,
#else
#define WHO
#endif
static struct rv_monitor rv_this;
const void *table = &NAMED(automaton_, MONITOR_NAME).function;
int da_monitor_init(void);
${declared('void', 'da_monitor_destroy da_monitor_reset_all', 'void')}
${declared('void', 'da_handle_event da_handle_start_event da_handle_start_run_event', 'WHO enum events')}`,
  'rv/ha_monitor.h': `#include <rv/da_monitor.h>
#define envs NAMED(envs_, MONITOR_NAME)
#define ENV_INVALID_VALUE (~0ull)
struct ha_monitor;
static u64 ha_get_env(${ENV}, u64);
static bool ha_verify_constraint(struct ha_monitor *, enum states, enum events, enum states, u64);
void *hooks[] = { ha_get_env, ha_verify_constraint };
bool ha_cancel_timer(struct ha_monitor *);
${declared('u64', 'ha_get_clk_jiffy ha_reset_clk_jiffy ha_monitor_env_invalid', ENV)}
${declared('u64', 'ha_get_clk_ns ha_reset_clk_ns ha_check_invariant_ns ha_check_invariant_jiffy', `${ENV}, u64`)}
${declared('void', 'ha_inv_to_guard ha_start_timer_ns ha_start_timer_jiffy', `${ENV}, u64, u64`)}`,
  'rv/ltl_monitor.h': `static void ltl_atoms_fetch(struct task_struct *, struct ltl_monitor *);
static void ltl_atoms_init(struct task_struct *, struct ltl_monitor *, bool);
void *hooks[] = { ltl_atoms_fetch, ltl_atoms_init, ltl_start, ltl_possible_next_states, ltl_atom_str };
int ltl_monitor_init(void);
void ltl_monitor_destroy(void), ltl_atom_set(struct ltl_monitor *, enum ltl_atom, bool);
struct ltl_monitor *ltl_get_monitor(struct task_struct *);
${declared('void', 'ltl_atom_update ltl_atom_pulse', 'struct task_struct *, enum ltl_atom, bool')}`,
};

/** Compiles the kernel's form of each model, given with its setup, under the warnings that the kernel is built with. */
export function compileForKernel(subjects) {
  const files = Object.assign({}, ...subjects.map(([subject, setup]) => generated(subject, 'kernel', setup)));
  const root = folder({ ...KERNEL, ...files });
  const flags = ['-std=gnu11', '-Wall', '-Wextra', '-Wno-unused-parameter', '-Wno-type-limits', '-Werror', '-I.', '-S'];
  tool(root, 'gcc', [...flags, ...subjects.map(([{ name }]) => `${name}.c`)]);
  return files;
}
