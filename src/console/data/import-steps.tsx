import { useEffect, useState } from 'react';
import { Link } from 'wouter';
import { graphql, type Schema } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { count, sum } from '../text/numbers.js';
import { Check } from '../ui/fields.js';
import { ProblemsContext, useAction, valuesOf } from '../ui/form.js';
import { Card } from '../ui/layout.js';
import { Messages, Notice } from '../ui/states.js';
import type { ChosenFile } from './file-drop.js';
import { ColumnChoices, readColumns } from './import-columns.js';
import { ImportReport, ReportFragment, type Report } from './import-report.js';
import { KnownFields, readKnown } from './known-fields.js';
import { OptionFields, readOptions } from './option-fields.js';

const ImportMutation = graphql(
  `
    mutation SeriesImport($input: SeriesImportInput!) {
      payload: seriesImport(input: $input) {
        report {
          ...Report
        }
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ReportFragment, ProblemFragment],
);

type Settings = Pick<Schema<'SeriesImportInput'>, 'options' | 'columns' | 'known' | 'dropAboveCapacity' | 'again'>;

/** Only the settings of the last dry run can be imported, so what is stored is what was shown. */
export function ImportSteps({ file }: { file: ChosenFile }) {
  const { key: portfolio, timeZone, path } = usePortfolio();
  const { busy, problems, run } = useAction();
  const [tried, setTried] = useState<{ settings: Settings; report: Report }>();
  const [columns, setColumns] = useState<Report['columns']>([]);
  const [edited, setEdited] = useState(false);

  const send = (settings: Settings, dryRun: boolean) =>
    run(async () => {
      setTried(undefined);
      setEdited(false);
      const { report } = await mutate(ImportMutation, { portfolio, ...file, ...settings, dryRun });
      setTried({ settings, report: report! });
      if (!settings.columns) setColumns(report!.columns);
    });
  useEffect(() => send({}, true), []);

  function readAgain(form: HTMLFormElement) {
    const values = valuesOf(form);
    send(
      {
        options: readOptions(values),
        known: readKnown(values, timeZone),
        columns: readColumns(values, columns),
        dropAboveCapacity: values.checked('dropAboveCapacity'),
        again: values.checked('again'),
      },
      true,
    );
  }

  const report = tried?.report;
  if (report && !report.dryRun) {
    const stored = sum(report.columns.map(({ added, revised }) => added + revised));
    return (
      <>
        <Notice tone="good">
          Imported {count(stored, 'value')}. <Link href={path('data')}>Go to the series</Link>
        </Notice>
        <ImportReport report={report} />
      </>
    );
  }
  return (
    <>
      {busy && <Notice tone="info">Reading the file…</Notice>}
      {report && <ImportReport report={report} />}
      <Card title="Settings">
        <Messages tone="bad" messages={problems.map(({ message }) => message)} />
        <form
          onChange={() => setEdited(true)}
          onSubmit={(event) => {
            event.preventDefault();
            readAgain(event.currentTarget);
          }}
        >
          <ProblemsContext.Provider value={problems.map(({ field }) => ({ field, message: 'See the message above.' }))}>
            <div className="fields">
              <OptionFields problems={problems} onChange={() => setColumns([])} />
              <KnownFields />
              {columns.length > 0 && <ColumnChoices columns={columns} />}
              <Check name="dropAboveCapacity" label="Count values above a plant's capacity as missing" />
              <Check name="again" label="If this file was imported before, undo the corrections made since" />
            </div>
          </ProblemsContext.Provider>
          <footer className="row end">
            {report && !edited && !report.changed && <span className="muted">All of this is stored already.</span>}
            <button className={edited || !report ? 'primary' : undefined} aria-disabled={busy}>
              Read again
            </button>
            <button
              type="button"
              className="primary"
              disabled={!report?.changed || edited}
              onClick={() => send(tried!.settings, false)}
            >
              Import
            </button>
          </footer>
        </form>
      </Card>
    </>
  );
}
