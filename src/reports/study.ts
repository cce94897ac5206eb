import { strictObject } from '../core/validation.js';
import { addUp, findStudy, readPoolingGains, readStudyResults, type VariantResult } from '../runs/index.js';
import { columnsOf, defineDownload } from './download.js';
import { textField } from './inputs.js';
import { totalsGetters } from './totals.js';

export const downloadStudy = defineDownload(strictObject({ studyId: textField }), async (context, { studyId }) => {
  const study = await findStudy(context, studyId, 'read');
  const { key, currency, timeZone } = await context.db.portfolio.findUniqueOrThrow({
    where: { id: study.portfolioId },
  });
  const { variants } = (await readStudyResults(context.db, [study]))[0]!;
  const days = variants.flatMap(({ label, runs }) => runs.map((run) => ({ ...run, label })));
  const variantColumns = columnsOf(variants, {
    variant: ({ label }) => label,
    parameter: ({ parameter }) => parameter?.field,
    value: ({ parameter }) => parameter?.value,
    days: ({ runs }) => runs.length,
    'days succeeded': ({ runs }) => runs.filter(({ summary }) => summary).length,
    ...totalsGetters<VariantResult>(currency, ({ totals }) => totals),
  });
  const dayColumns = columnsOf(days, {
    variant: ({ label }) => label,
    day: ({ day }) => day,
    run: ({ id }) => id,
    status: ({ status }) => status,
    ...totalsGetters<(typeof days)[number]>(currency, ({ summary }) => summary && addUp([summary])),
  });
  const gains = await readPoolingGains(context.db, variants[0]!);
  const siteColumns =
    gains &&
    columnsOf(gains.sites, {
      site: ({ site }) => site ?? '(the rest of the plant)',
      days: () => gains.days.length,
      [`cost alone (${currency})`]: ({ costAlone }) => costAlone,
      [`cost in the pool (${currency})`]: ({ costInPool }) => costInPool,
      [`gain (${currency})`]: ({ gain }) => gain,
    });
  return {
    title: `study ${key} ${study.label ?? study.days[0]}`,
    timeZone,
    sheets: [
      ...(siteColumns ? [{ name: 'Sites', columns: siteColumns }] : []),
      { name: 'Variants', columns: variantColumns },
      { name: 'Days', columns: dayColumns },
    ],
  };
});
