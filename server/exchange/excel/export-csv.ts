import { stringify } from 'csv-stringify/sync';
import type { Project } from '../../project/types.js';
import type { ExportOptions, Files } from '../format.js';
import { listings } from './columns.js';
import { escapeFormula } from './formulas.js';

/** A file for each document. Excel needs the byte-order mark to read it as UTF-8. */
export function csvFiles(project: Project, options: ExportOptions): Files {
  return new Map(
    listings(project, options).map(({ stem, columns, rows: body }) => {
      const rows = [columns.map(({ header }) => header), ...body.map((row) => row.map(escapeFormula))];
      return [`${stem}.csv`, stringify(rows, { bom: true, record_delimiter: 'windows', quoted_match: /[\n;\t]/ })];
    }),
  );
}
