import { Link } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import { useData } from '../api/use-data.js';
import { runName } from '../runs/run-name.js';
import { StartDispatch } from '../dispatch/start-dispatch.js';
import { useParameters, withParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { METHODS, oneOf, STATUSES } from '../text/words.js';
import { ChoiceFilter, Filters, TypedFilter } from '../ui/filters.js';
import { Page } from '../ui/layout.js';
import { Loaded, Notice } from '../ui/states.js';
import { Pages } from '../ui/table.js';
import { hasActiveRuns, RunsQuery, RunTable, type RunRow } from '../runs/run-table.js';

const KINDS = { DISPATCH: 'Dispatch', FORECAST: 'Forecast', BACKTEST: 'Backtest', TRAINING: 'Training' };

export function RunsPage() {
  const { key, canPlan, path, scenarioChoices } = usePortfolio();
  const { parameters, addressWith, change } = useParameters();
  const { scenario, fromDay, toDay, label, only, studyId, after } = parameters;
  const status = oneOf(STATUSES, parameters.status);
  const filter = {
    portfolio: key,
    scenario,
    fromDay,
    toDay,
    label,
    studyId,
    kind: oneOf(KINDS, parameters.kind),
    method: oneOf(METHODS, parameters.method),
    status: status && [status],
    isPlanOfRecord: only === 'published' || undefined,
    inStudy: only === 'studies' ? true : only === 'single' ? false : undefined,
  };
  const answer = useData(RunsQuery, { filter, after }, hasActiveRuns);
  const selected = parameters.selected?.split(',') ?? [];
  const toggle = (id: string) =>
    change({
      after,
      selected: (selected.includes(id) ? selected.filter((other) => other !== id) : [...selected, id]).join(','),
    });
  const checkbox = (run: RunRow) =>
    run.__typename === 'DispatchRun' && (
      <input
        type="checkbox"
        aria-label={`Compare ${runName(run)} of ${run.day}`}
        checked={selected.includes(run.id)}
        onChange={() => toggle(run.id)}
      />
    );
  return (
    <Page
      title="Runs"
      about="Tick two or more dispatches to compare them. The first that you tick is the baseline."
      actions={
        <>
          <button
            disabled={selected.length < 2}
            onClick={() => navigate(withParameters(path('compare'), { runs: parameters.selected }))}
          >
            Compare {selected.length > 0 && `(${selected.length})`}
          </button>
          {canPlan && <StartDispatch />}
        </>
      }
    >
      <div className="card">
        <Filters>
          <ChoiceFilter name="kind" label="Kind" blank="All" choices={KINDS} />
          <ChoiceFilter name="scenario" label="Scenario" blank="All" choices={scenarioChoices} />
          <ChoiceFilter name="status" label="Status" blank="All" choices={STATUSES} />
          <ChoiceFilter name="method" label="Method" blank="All" choices={METHODS} />
          <TypedFilter name="fromDay" label="From day" type="date" />
          <TypedFilter name="toDay" label="To day" type="date" />
          <TypedFilter name="label" label="Label" type="search" />
          <ChoiceFilter
            name="only"
            label="Show"
            blank="All"
            choices={{ published: 'Plans of record', single: 'Outside studies', studies: 'In studies' }}
          />
        </Filters>
        {studyId && (
          <Notice tone="info">
            These are the runs of one study. <Link href={addressWith({ studyId: null })}>Show all</Link>
          </Notice>
        )}
        <Loaded answer={answer}>
          {({ runs }) => (
            <>
              <RunTable runs={runs.nodes} empty="No run fits." firstColumn={{ title: 'Pick', cell: checkbox }} />
              <Pages pageInfo={runs.pageInfo} />
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}
