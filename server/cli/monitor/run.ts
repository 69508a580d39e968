import { TraceReplay } from '../../monitors/trace/index.js';
import { oneLine, print, printError, printJson } from '../output.js';
import { type BindingFlags, openBound } from './binding.js';
import { demandFile, showDiagnostics } from './model.js';
import { describeRun, describeVerdict, runJson } from './report.js';
import { createRowPrinter } from './rows.js';
import { streamTrace } from './stream.js';

interface Flags extends BindingFlags {
  format: 'text' | 'json';
}

export async function run(path: string, trace: string, flags: Flags): Promise<number> {
  const { model, setup } = await openBound(path, trace, flags);
  if (trace !== '-') demandFile(trace);
  const replay = new TraceReplay(model, setup, trace);
  // A policy's result is its rows, so its report goes to standard error.
  const hasRows = flags.format === 'text' && (model.kind === 'monitor' || model.kind === 'enforcer');
  const rows = hasRows ? createRowPrinter() : undefined;
  replay.tally.output = rows?.add;
  await streamTrace(trace, replay, rows?.flush);
  const { value: result, diagnostics } = replay.end();
  await rows?.flush();
  showDiagnostics(diagnostics);
  // A monitor that ends as currently false has passed nothing, and has found nothing either.
  const undecided = result.reason !== undefined && result.reason === replay.tally.undecided;
  if (flags.format === 'json') {
    printJson(runJson(model, trace, result));
  } else {
    const idle = result.verdict === 'not-run' && !undecided;
    const lines = idle ? [describeVerdict(model, result)] : describeRun(model, trace, result);
    (hasRows ? printError : print)(lines.map(oneLine).join('\n'));
  }
  return result.verdict === 'passed' || undecided ? 0 : 1;
}
