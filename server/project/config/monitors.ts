import { normalisePath } from '../../files/paths.js';
import type { ConfiguredPath } from '../../model/config.js';
import { isError } from '../../model/diagnostic.js';
import {
  type Binding,
  type Entry,
  emptySetup,
  MONITOR_SCOPES,
  type RecordRule,
  type Written,
} from '../../model/monitors.js';
import type { Handlers, Setting, SettingReader } from './setting.js';

const oneOrMore = (setting: Setting): Setting[] => (Array.isArray(setting.value) ? setting.value : [setting]);

/** Reads `[[monitors]]`. Whether its names are a model's is checked once the model has been read. */
export function readBindings(read: SettingReader, tables: Setting): Binding[] {
  const written = (setting: Setting, name: string): Written | undefined => {
    const text = read.text(setting, name);
    return text === undefined ? undefined : { text, at: setting.at };
  };
  const words = (setting: Setting, name: string): Written[] =>
    oneOrMore(setting).flatMap((item) => written(item, `each item of ${name}`) ?? []);
  const paths = (setting: Setting, name: string): ConfiguredPath[] =>
    words(setting, name).map(({ text, at }) => ({ path: normalisePath(text).replace(/^\//, ''), at }));
  const entries = (setting: Setting, name: string): Entry[] =>
    read.entries(setting, name).flatMap(([key, item]) => {
      const { value, at } = item;
      if (typeof value !== 'object') return { name: key, text: String(value).trim(), at };
      return read.refuse(item, `${key} in ${name} must be a number, true, false or text`) ?? [];
    });
  /** Handlers that store into `target` under the same keys, in camel case. */
  const storing = (target: object, readers: Handlers): Handlers =>
    Object.fromEntries(
      Object.entries(readers).map(([key, reader]) => [
        key,
        (setting: Setting) =>
          Object.assign(target, { [key.replace(/_(.)/g, (_, letter) => letter.toUpperCase())]: reader(setting, key) }),
      ]),
    );
  const text: Handlers[string] = (setting, name) => read.text(setting, name);
  const flag: Handlers[string] = (setting, name) => read.flag(setting, name) ?? false;

  function readRule(item: Setting): RecordRule[] {
    const changes = { variables: [], set: [], update: [], pulse: [] };
    const rule: RecordRule = { record: '', start: false, startAndRun: false, stop: false, ...changes, at: item.at };
    read.apply(
      item,
      '[[monitors.records]]',
      storing(rule, {
        ...{ record: text, where: written, instance: text, event: written },
        ...{ start: flag, start_and_run: flag, stop: flag },
        ...{ variables: entries, set: entries, update: entries, pulse: entries },
      }),
    );
    const { record, event, variables, set, update, pulse, stop } = rule;
    if (!record) return read.refuse(item, '[[monitors.records]] needs a record, such as "sched_switch"') ?? [];
    if (!event && (rule.start || rule.startAndRun)) return read.refuse(item, 'only an event can be a start') ?? [];
    if (event || stop || [variables, set, update, pulse].flat().length) return [rule];
    return read.refuse(item, `nothing says what a ${record} record does`, 'Give event, set, update or pulse.') ?? [];
  }

  return oneOrMore(tables).flatMap((item) => {
    const before = read.diagnostics.length;
    const setup = emptySetup();
    const binding: Binding = {
      model: { path: '', at: item.at },
      traces: [],
      failingTraces: [],
      setup,
      product: false,
      faulty: false,
    };
    read.apply(item, '[[monitors]]', {
      ...storing(binding, {
        model: (setting, name) => (text(setting, name) ? paths(setting, name)[0] : binding.model),
        traces: paths,
        failing_traces: paths,
        product: flag,
      }),
      ...storing(setup, {
        scope: (setting, name) => {
          const { value } = setting;
          const short = typeof value === 'string' ? value.toLowerCase().replace(/^per[ _-]/, '') : value;
          return read.choice({ ...setting, value: short }, name, MONITOR_SCOPES);
        },
        ...{ start: words, start_and_run: words, parameters: entries, initial: entries },
        hz: (setting, name) => read.integer(setting, name, 1, 1_000_000),
        records: (setting) => oneOrMore(setting).flatMap(readRule),
      }),
    });
    const found = read.diagnostics.slice(before);
    // A misspelt key, such as that of a condition, changes the verdict as much as a wrong value does.
    binding.faulty = found.length > 0;
    if (binding.model.path) return [binding];
    return found.some(isError) ? [] : (read.refuse(item, '[[monitors]] needs a model') ?? []);
  });
}
