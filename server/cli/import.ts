import type { InputFormat } from '../exchange/import/types.js';
import { type ConvertFlags, run as convert } from './convert.js';

/** StrictDoc's older spelling of `convert`. Its profile says nothing, since each format has one way of importing. */
export const run = (
  inputFormat: InputFormat,
  _profile: string,
  input: string,
  output: string,
  flags: ConvertFlags,
): Promise<number> => convert(input, output, { ...flags, inputFormat: /\.[ct]sv$/i.test(input) ? 'csv' : inputFormat });
