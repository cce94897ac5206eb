import { Command } from 'commander';
import { applyManifest, type ApplyReport } from '../../manifests/index.js';
import { readManifest, readManifestFiles } from '../common/manifest-file.js';
import { withStore } from '../common/store.js';
import { formatTable, printWarnings, startProgressBar } from '../common/terminal.js';

function printReport({ portfolio, scenarios, files, feeds, freshness, routines, warnings }: ApplyReport): void {
  const columns = files.flatMap((file) => file.columns);
  const rows = [
    ['Portfolio', portfolio.key, portfolio.outcome, ''],
    ...scenarios.map(({ key, outcome, version }) => ['Scenario', key, outcome, `version ${version}`]),
    ...columns.map(({ seriesKey, isNewSeries, changed, added, revised }) => [
      'Series',
      seriesKey,
      isNewSeries ? 'created' : changed ? 'updated' : 'unchanged',
      `${added} values added, ${revised} revised`,
    ]),
    ...feeds.map(({ key, outcome }) => ['Feed', key, outcome, '']),
    ...freshness.map(({ key, outcome }) => ['Freshness', key, outcome, '']),
    ...routines.map(({ key, outcome }) => ['Routine', key, outcome, '']),
  ];
  console.log(formatTable(['What', 'Key', 'Outcome', 'Detail'], rows, 4));
  printWarnings(warnings);
}

export const command = new Command('apply')
  .description('bring a portfolio, its scenarios and its series files into the store; a second time changes nothing')
  .argument('<manifest>', 'a YAML or JSON file')
  .action(async (path: string) => {
    const manifest = await readManifest(path);
    const contents = await readManifestFiles(manifest, path);
    const bar = startProgressBar();
    const onProgress = (fraction: number, stage: string) => bar.update(fraction, stage);
    const applying = withStore((context) => applyManifest(context, manifest, { contents, onProgress }));
    printReport(await applying.finally(() => bar.stop()));
  });
