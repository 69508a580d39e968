import { createHash } from 'node:crypto';
import type { Field } from '../model/document.js';

/**
 * The hash that a review records. It must equal StrictDoc's, and users keep it in their files, so the formula can
 * never change. `fields` are the merged node's in grammar order, without its ID and its hash.
 */
export function requirementHash(projectTitle: string, file: string, fields: readonly Field[], code: string): string {
  const hash = createHash('sha256').update(projectTitle).update(file);
  for (const field of fields) hash.update(field.value);
  return hash.update(code).digest('hex');
}

export const isPermanentId = (id: string): boolean => /^[0-9a-f]{64}$/i.test(id);
