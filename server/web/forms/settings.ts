import { SETTING_CHOICES, type SettingsDraft } from '../../edit/index.js';
import { TEXT } from '../routes/schemas.js';
import { type Columns, columnsSchema, rowsIn } from './rows.js';

const ENTRY = ['name', 'value'] as const;

export const SETTINGS_BODY = {
  ...Object.fromEntries(
    Object.keys({ ...SETTING_CHOICES.header, ...SETTING_CHOICES.options }).map((name) => [name, TEXT]),
  ),
  ...columnsSchema('metadata', ENTRY),
};

export function settingsIn(body: Columns): SettingsDraft {
  const table = (known: object) =>
    Object.fromEntries(Object.keys(known).map((name) => [name, Reflect.get(body, name) ?? '']));
  return {
    header: table(SETTING_CHOICES.header),
    options: table(SETTING_CHOICES.options),
    metadata: rowsIn(body, 'metadata', ENTRY),
  };
}
