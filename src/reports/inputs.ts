import { z } from 'zod';
import { textSchema } from '../core/validation.js';

export const textField = textSchema(1000);

/** An address gives a list by repeating its name, and so a list of one as plain text. */
export function listField(maxLength: number) {
  return z.preprocess(
    (value) => (typeof value === 'string' ? [value] : value),
    z.array(textField).min(1).max(maxLength),
  );
}
