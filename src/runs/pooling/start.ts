import type { z } from 'zod';
import type { Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { keySchema, parseInput, strictObject } from '../../core/validation.js';
import type { Study } from '../../platform/database.js';
import { findPlant } from '../dispatch/start.js';
import { startStudyOf, studyFields } from '../studies/start.js';

const poolingStudySchema = strictObject({
  ...studyFields,
  scenario: keySchema,
  // A search's gap would be mistaken for a gain.
  method: studyFields.method.unwrap().default('EXACT'),
});

/** One run for each day, which plans the pool and then each site alone. */
export function startPoolingStudy(context: Context, given: z.input<typeof poolingStudySchema>): Promise<Study> {
  const input = parseInput(poolingStudySchema, given);
  return startStudyOf(context, input, async (context) => {
    const plant = await findPlant(context, input);
    if (plant.assets.sites.length === 0) {
      const message = `scenario: "${input.scenario}" has no sites. Add one, and name it as the site of its assets.`;
      throw userError('INVALID_INPUT', message, 'scenario');
    }
    return [
      { label: `Gains from pooling in ${input.scenario}`, plant, pooling: true, optionsOn: () => ({ pooling: true }) },
    ];
  });
}
