import { TraceReplay } from '../../monitors/trace/index.js';
import { oneLine, print, printJson } from '../output.js';
import { type BindingFlags, setupFor } from './binding.js';
import { demandFile, openModel, showDiagnostics } from './model.js';
import { describeRun, describeVerdict, runJson } from './report.js';
import { streamTrace } from './stream.js';

interface Flags extends BindingFlags {
  format: 'text' | 'json';
}

export async function run(path: string, trace: string, flags: Flags): Promise<number> {
  const model = openModel(path);
  if (trace !== '-') demandFile(trace);
  const replay = new TraceReplay(model, await setupFor(model, path, trace, flags), trace);
  await streamTrace(trace, replay);
  const { value: result, diagnostics } = replay.end();
  showDiagnostics(diagnostics);
  if (flags.format === 'json') printJson(runJson(model, trace, result));
  else if (result.verdict === 'not-run') print(oneLine(describeVerdict(model, result)));
  else print(describeRun(model, trace, result).map(oneLine).join('\n'));
  return result.verdict === 'passed' ? 0 : 1;
}
