import type { Run, Violation } from '../../model/monitors.js';
import type { Model } from '../../monitors/types.js';
import { coverageOf, extentOf } from '../../monitors/words.js';

function describeViolation(trace: string, { line, time, instance, state, event, message, steps }: Violation): string[] {
  const facts = { instance: instance ?? 'the only one', state, event: event ?? 'none', time: time && `${time} s` };
  return [
    `${trace}:${line}: violation: ${message}`,
    ...Object.entries(facts).flatMap(([name, value]) => (value === undefined ? [] : `  ${name}: ${value}`)),
    `  steps before it:${steps.length ? '' : ' none'}`,
    ...steps.map(
      (step) => `    line ${step.line}${step.time ? `, ${step.time} s` : ''}: ${step.event} -> ${step.state}`,
    ),
    '',
  ];
}

export function describeVerdict({ name }: Model, run: Run): string {
  const shown = run.violations.length < run.violationCount ? `; the first ${run.violations.length} are shown` : '';
  return `${name}: ${run.verdict.replace('-', ' ')}: ${run.reason ?? extentOf(run) + shown}.`;
}

export function describeRun(model: Model, trace: string, run: Run): string[] {
  const transitions = coverageOf(model.diagram, [run]);
  const width = Math.max(5, String(run.steps).length);
  return [
    ...run.violations.flatMap((violation) => describeViolation(trace, violation)),
    `Transitions exercised: ${transitions.filter(({ count }) => count).length} of ${transitions.length}`,
    ...transitions.map(
      ({ from, to, label, count }) => `  ${String(count || 'never').padStart(width)}  ${from} -> ${to} on ${label}`,
    ),
    '',
    describeVerdict(model, run),
  ];
}

export const runJson = (model: Model, trace: string, run: Run) => ({
  model: model.name,
  trace,
  verdict: run.verdict,
  reason: run.reason ?? null,
  lines: run.lines,
  steps: run.steps,
  instances: run.instances,
  gaps: run.gaps,
  edited: run.edited,
  violationCount: run.violationCount,
  violations: run.violations.map(({ line, time, instance, state, event, message, steps }) => ({
    line,
    time: time ?? null,
    instance: instance ?? null,
    state,
    event: event ?? null,
    message,
    steps: steps.map((step) => ({ line: step.line, time: step.time ?? null, event: step.event, state: step.state })),
  })),
  transitions: coverageOf(model.diagram, [run]),
});
