import type { Context } from '../../access/index.js';
import type { Run } from '../../platform/database.js';
import { followRun, readDispatchFiles, startDispatch } from '../../runs/index.js';
import { renderDispatch } from '../common/render-dispatch.js';
import { printable, startProgressBar } from '../common/terminal.js';
import { DEMO, loadedHistory } from './history.js';

const LABEL = 'demo';

async function finished(context: Context, run: Run): Promise<Run> {
  const bar = startProgressBar();
  let latest = run;
  try {
    for await (latest of await followRun(context, run.id)) bar.update(latest.progress, latest.stage ?? 'queued');
  } finally {
    bar.stop();
  }
  return latest;
}

/** Prints the demo's day. It is planned once for each history; later starts show the stored run. */
export async function showDemoDispatch(context: Context): Promise<void> {
  const { fileName, day, sequence } = (await loadedHistory(context))!;
  const earlier = await context.db.run.findFirst({
    where: {
      ...{ portfolio: { key: DEMO.portfolio }, label: LABEL, day },
      startSequence: { gt: sequence },
      status: { notIn: ['FAILED', 'CANCELLED'] },
    },
    orderBy: { startSequence: 'asc' },
  });
  console.log(printable(`Demo: ${day}, from ${fileName ?? 'synthetic history'}.`));
  if (!earlier) console.log('Training models for wind, sun and load, then forecasting and dispatching…');

  const run = await finished(context, earlier ?? (await startDispatch(context, { ...DEMO, day, label: LABEL })));
  const [files] = await readDispatchFiles(context.db, [run.id]);
  if (files?.resultFile) console.log(`\n${renderDispatch(files.caseFile, files.resultFile)}`);
  else console.log(printable(`The run ended ${run.status}. ${run.errorMessage ?? ''}`));
}
