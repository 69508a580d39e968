// Times `monitor run` on long traces, and holds its memory on one against that on a trace a quarter as long.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const ROOT = join(import.meta.dirname, '../..');
const MAIN = join(ROOT, JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).bin.plumbline);
const LEAST_LINES_PER_SECOND = 500_000;
const MOST_GROWTH = 1.25;
const LINES = 2_000_000;
const BLOCK = 50_000;
const TASKS = 500;
const RUNS = 3;
const REPORT = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

const automaton = (edges, more = '') =>
  `digraph state_automaton { __init_off -> off; ${edges.map(([from, to, label]) => `${from} -> ${to} [label="${label}"];`).join(' ')} ${more} }`;

const FILES = {
  'tasks.dot': automaton([
    ['off', 'off', 'wakeup'],
    ['off', 'on', 'switch_in'],
    ['on', 'off', 'switch_out'],
  ]),
  'timed.dot': automaton(
    [
      ['off', 'on', 'ask;reset(clk)'],
      ['on', 'off', 'done;clk > 1us'],
    ],
    'on [label="on\\nclk < 5ms"]',
  ),
  'rule.ltl': 'RULE = always (ASK imply (next (BUSY until DONE)))',
  'strictdoc.toml': `[[monitors]]
model = "tasks.dot"
scope = "task"
records = [
  { record = "sched_switch", instance = "prev_pid", event = "switch_out" },
  { record = "sched_switch", instance = "next_pid", event = "switch_in" },
  { record = "sched_waking", instance = "pid", event = "wakeup" },
]`,
};

const seconds = (line) => (5000 + line / 1e6).toFixed(6);

/** Two switches for each wake-up, as in real traces of the scheduler. Every line is mapped. */
function schedulerLine(line) {
  const turn = line - Math.floor((line + 1) / 3);
  const [previous, next] = [1000 + (turn % TASKS), 1000 + ((turn + 1) % TASKS)];
  const head = `          worker-${previous}  [002] d..2.  ${seconds(line)}:`;
  return line % 3 === 1
    ? `${head} sched_waking: comm=worker pid=${next} prio=120 target_cpu=002`
    : `${head} sched_switch: prev_comm=worker prev_pid=${previous} prev_prio=120 prev_state=S ==> next_comm=worker next_pid=${next} next_prio=120`;
}

const CASES = [
  ['ftrace text, an automaton for each task', 'tasks.dot', '# tracer: nop', schedulerLine],
  [
    'CSV, a timed automaton for each object',
    'timed.dot',
    'time,instance,event',
    (line) => `${seconds(line)},${line % TASKS},${Math.floor(line / TASKS) % 2 ? 'done' : 'ask'}`,
  ],
  ['CSV, a temporal rule', 'rule.ltl', 'ASK,BUSY,DONE', (line) => ['1,0,0', '0,1,0', '0,1,0', '0,0,1'][line % 4]],
];

function replay(cwd, model, lines) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT, MAIN, 'monitor', 'run', model, 'trace', '--format', 'json'],
    { cwd, encoding: 'utf8' },
  );
  const elapsed = (performance.now() - start) / 1000;
  if (status !== 0 || JSON.parse(stdout).steps < lines * 0.99) throw new Error(`The replay failed: ${stderr}${stdout}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr);
  return { elapsed, busy: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

/** Gives for each kind of trace its lines a second, its peak memory at both lengths, and whether it meets its budget. */
export function benchMonitors() {
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-bench-'));
  try {
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
    return CASES.map(([name, model, header, lineAt]) => {
      const trace = join(folder, 'trace');
      const extend = (from, to) => {
        for (let first = from; first < to; first += BLOCK)
          appendFileSync(trace, `${Array.from({ length: BLOCK }, (_, index) => lineAt(first + index)).join('\n')}\n`);
      };
      writeFileSync(trace, `${header}\n`);
      extend(0, LINES / 4);
      const short = replay(folder, model, LINES / 4);
      extend(LINES / 4, LINES);
      const runs = Array.from({ length: RUNS }, () => replay(folder, model, LINES)).sort(
        (a, b) => a.elapsed - b.elapsed,
      );
      const linesPerSecond = Math.round(LINES / runs[RUNS >> 1].elapsed);
      const megabytes = Math.round(Math.max(...runs.map((run) => run.megabytes)));
      const ok = linesPerSecond >= LEAST_LINES_PER_SECOND && megabytes <= short.megabytes * MOST_GROWTH;
      const perCpuSecond = Math.round(LINES / runs[RUNS >> 1].busy);
      return { name, linesPerSecond, perCpuSecond, megabytesAtQuarter: Math.round(short.megabytes), megabytes, ok };
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const results = benchMonitors();
  console.table(results);
  process.exitCode = results.every(({ ok }) => ok) ? 0 : 1;
}
