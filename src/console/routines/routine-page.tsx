import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { formatDay } from '../text/times.js';
import { DialogButton } from '../ui/dialog.js';
import { Facts, Page, Tabs } from '../ui/layout.js';
import { Badge, Loaded, NotFound } from '../ui/states.js';
import { Pages, PagesFragment, Table } from '../ui/table.js';
import { RoutineFormButton } from './routine-form.js';
import { intradayOf, RoutineFragment, scheduleOf } from './routine.js';
import { RunNow } from './run-now.js';
import { TaskFragment, TaskName, TaskStatus, TaskStory } from './task.js';

const HistoryFragment = graphql(
  `
    fragment History on RoutineTaskConnection {
      nodes {
        ...Task
        dueAt
        isRequested
        firings {
          firedAt
          error {
            message
          }
        }
      }
      pageInfo {
        ...Pages
      }
    }
  `,
  [TaskFragment, PagesFragment],
);
const RoutineQuery = graphql(
  `
    query OneRoutine($portfolio: String!, $scenario: String!, $step: RoutineStep!, $after: String) {
      portfolio(key: $portfolio) {
        scenario(key: $scenario) {
          routine {
            ...Routine
            tasks(step: $step, first: 25, after: $after) {
              ...History
            }
          }
        }
      }
    }
  `,
  [RoutineFragment, HistoryFragment],
);
const StopMutation = graphql(
  `
    mutation RoutineStop($input: RoutineStopInput!) {
      payload: routineStop(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

function History({ tasks }: { tasks: ResultOf<typeof HistoryFragment> }) {
  const { time } = usePortfolio();
  return (
    <div className="card">
      <Table
        rows={tasks.nodes}
        rowKey={({ id }) => id}
        empty="Nothing has been due yet."
        columns={[
          { title: 'For', look: 'nowrap', cell: (task) => <TaskName task={task} /> },
          {
            title: 'Due',
            look: 'nowrap',
            cell: ({ dueAt, isRequested }) => (
              <>
                {time(dueAt)}
                {isRequested && <small>On request</small>}
              </>
            ),
          },
          { title: 'State', look: 'nowrap', cell: (task) => <TaskStatus task={task} /> },
          {
            title: 'What happened',
            cell: (task) => (
              <>
                <TaskStory task={task} />
                {task.firings.length > 1 && (
                  <details>
                    <summary>{task.firings.length} tries</summary>
                    {task.firings.map(({ firedAt, error }, index) => (
                      <small key={index}>
                        {time(firedAt)}: {error?.message ?? 'No error.'}
                      </small>
                    ))}
                  </details>
                )}
              </>
            ),
          },
        ]}
      />
      <Pages pageInfo={tasks.pageInfo} />
    </div>
  );
}

const STEPS = { bids: 'BID', clearings: 'CLEARING', 'during the day': 'INTRADAY' } as const;

export function RoutinePage({ id: scenario }: { id: string }) {
  const { key: portfolio, canPlan, time, path } = usePortfolio();
  const { tab, after } = useParameters().parameters;
  const step = Object.entries(STEPS).find(([name]) => name === tab)?.[1] ?? 'DAY_AHEAD';
  return (
    <Loaded answer={useData(RoutineQuery, { portfolio, scenario, step, after }, () => true)}>
      {(data) => {
        const routine = data.portfolio?.scenario?.routine;
        if (!routine) return <NotFound what="routine" />;
        const { enabled, nextDay, nextFireAt, nextIntradayAt, nextBidAt } = routine;
        const history = <History tasks={routine.tasks} />;
        return (
          <Page
            title={`Routine of ${routine.scenario.name}`}
            badges={!enabled && <Badge>Stopped</Badge>}
            about={
              <>
                It plans the latest version of <Link href={path('scenarios', scenario)}>the scenario</Link>.
              </>
            }
            actions={
              canPlan && (
                <>
                  {enabled && <RunNow scenario={scenario} />}
                  <RoutineFormButton current={routine} />
                  {enabled && (
                    <DialogButton
                      label="Stop"
                      title="Stop the routine"
                      about="No further day gets a plan from it. Its settings, its history and the plans in force stay."
                      submit="Stop the routine"
                      onSubmit={() => mutate(StopMutation, { portfolio, scenario })}
                    />
                  )}
                </>
              )
            }
          >
            <div className="card">
              <Facts
                entries={[
                  ['Schedule', scheduleOf(routine)],
                  ['Publishes', routine.publish ? 'Yes' : 'No'],
                  [
                    'Plans again during the day',
                    intradayOf(routine),
                    nextIntradayAt && `Next at ${time(nextIntradayAt)}`,
                  ],
                  nextBidAt !== null && ['Next bid', time(nextBidAt)],
                  nextFireAt !== null && ['Next day plan', time(nextFireAt), `For ${formatDay(nextDay!)}`],
                ]}
              />
            </div>
            <Tabs tabs={{ Days: history, Bids: history, Clearings: history, 'During the day': history }} />
          </Page>
        );
      }}
    </Loaded>
  );
}
