import type { Setup } from '../../model/monitors.js';
import type { GeneratedFile } from '../types.js';
import { blockComment, cFunction, createNamer, cString, fileText, indent, type Lines } from './text.js';

// What the kernel expects of every monitor in kernel/trace/rv/monitors/, whatever its model.

export interface Handler {
  tracepoint: string;
  body: Lines;
}

export interface KernelMonitor {
  name: string;
  /** The prefix of the kernel's functions for this kind of monitor. */
  family: 'da' | 'ltl';
  model: Lines;
  /** What the skeleton has between the common includes and its handlers. */
  prelude: Lines;
  handlers: Handler[];
  /** The class, the name and the parameters of each tracepoint that the monitor fires. */
  tracepoints: [template: string, name: string, parameters: string[]][];
  /** The Kconfig symbols that it needs. */
  selects: string[];
}

const LICENCE = 'SPDX-License-Identifier: GPL-2.0';
const INCLUDES = ['ftrace', 'init', 'kernel', 'module', 'rv', 'tracepoint'];

/** A handler for each kind of record that the setup maps, with the lines that `body` gives for each of its rules. */
export function mappedHandlers({ records }: Setup, body: (rule: Setup['records'][number]) => Lines): Handler[] {
  return [...new Set(records.map(({ record }) => record))].map((tracepoint) => ({
    tracepoint,
    body: records.filter(({ record }) => record === tracepoint).map(body),
  }));
}

function skeleton({ name, family, prelude, handlers }: KernelMonitor): Lines {
  const identify = createNamer();
  const probes = handlers.map(({ tracepoint, body }) => ({ tracepoint: identify(tracepoint), body }));
  const each = (action: string) =>
    probes.map(({ tracepoint }) => `rv_${action}_trace_probe("${name}", ${tracepoint}, handle_${tracepoint});`);
  const self = family === 'da' ? 'rv_this' : `rv_${name}`;
  return [
    INCLUDES.map((header) => `#include <linux/${header}.h>`),
    ['#include <rv/instrumentation.h>', '', `#define MODULE_NAME "${name}"`, ''],
    [
      '/* TODO: include the headers of the tracepoints, such as <trace/events/sched.h>. */',
      '#include <rv_trace.h>',
      '',
    ],
    prelude,
    '',
    '/* TODO: give each handler the parameters of its tracepoint, and check its name in the probes below. */',
    probes.map(({ tracepoint, body }) => cFunction(`static void handle_${tracepoint}(void *data)`, body)),
    cFunction(
      `static int enable_${name}(void)`,
      [`int error = ${family}_monitor_init();`, '', 'if (error)', '\treturn error;', ''],
      each('attach'),
      'return 0;',
    ),
    cFunction(
      `static void disable_${name}(void)`,
      family === 'da' && `${self}.enabled = 0;`,
      each('detach'),
      `${family}_monitor_destroy();`,
    ),
    `static struct rv_monitor ${self} = {`,
    indent(
      [`.name = "${name}",`, `.description = ${cString(`Checks the model ${name}.`)},`],
      [`.enable = enable_${name},`, `.disable = disable_${name},`],
      family === 'da' && '.reset = da_monitor_reset_all,',
    ),
    ['};', ''],
    cFunction(`static int __init register_${name}(void)`, `return rv_register_monitor(&${self}, NULL);`),
    cFunction(`static void __exit unregister_${name}(void)`, `rv_unregister_monitor(&${self});`),
    [`module_init(register_${name});`, `module_exit(unregister_${name});`, ''],
    ['MODULE_LICENSE("GPL");', `MODULE_DESCRIPTION("${name}: runtime verification monitor");`],
  ];
}

export function kernelFiles(monitor: KernelMonitor, banner: string[]): GeneratedFile[] {
  const { name, model, tracepoints, selects } = monitor;
  const symbol = `RV_MON_${name.toUpperCase()}`;
  const head = [`/* ${LICENCE} */`, blockComment(banner)];
  const events = tracepoints.map(([template, event, parameters]) => [
    `DEFINE_EVENT(${template}, ${event}_${name},`,
    `\t     TP_PROTO(${parameters.join(', ')}),`,
    `\t     TP_ARGS(${parameters.map((parameter) => parameter.split(/[ *]/).at(-1)).join(', ')}));`,
  ]);
  const options = [
    'depends on RV',
    ...selects.map((each) => `select ${each}`),
    `bool "${name} monitor"`,
    'help',
    `  Checks the model ${name}.`,
  ];
  return [
    { name: `${name}.h`, text: fileText(head, model) },
    { name: `${name}.c`, text: fileText(`// ${LICENCE}`, blockComment(banner), skeleton(monitor)), skeleton: true },
    {
      name: `${name}_trace.h`,
      text: fileText(
        head,
        '/* Include this in rv_trace.h. */',
        `#ifdef CONFIG_${symbol}`,
        events,
        `#endif /* CONFIG_${symbol} */`,
      ),
    },
    { name: 'Kconfig', text: fileText(`# ${LICENCE}-only`, '#', `config ${symbol}`, indent(options)), skeleton: true },
  ];
}
