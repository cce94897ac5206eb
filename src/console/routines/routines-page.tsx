import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { usePortfolio } from '../context/portfolio.js';
import { Page } from '../ui/layout.js';
import { Badge, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { RoutineFormButton } from './routine-form.js';
import { intradayOf, RoutineFragment, scheduleOf } from './routine.js';
import { TaskName, TaskStatus } from './task.js';

const RoutinesQuery = graphql(
  `
    query Routines($portfolio: String!) {
      portfolio(key: $portfolio) {
        routines {
          ...Routine
        }
      }
    }
  `,
  [RoutineFragment],
);

export function RoutinesPage() {
  const { key, canPlan, path, time } = usePortfolio();
  const answer = useData(RoutinesQuery, { portfolio: key }, () => true);
  const routines = answer.data?.portfolio?.routines;
  return (
    <Page
      title="Routines"
      about="A routine plans tomorrow for a scenario every day, and may publish the plan."
      actions={canPlan && routines && <RoutineFormButton taken={routines.map(({ scenario }) => scenario.key)} />}
    >
      <Loaded answer={answer}>
        {() => (
          <div className="card">
            <Table
              rows={routines ?? []}
              empty="No scenario has a routine yet."
              columns={[
                {
                  title: 'Scenario',
                  cell: ({ scenario }) => <Link href={path('routines', scenario.key)}>{scenario.name}</Link>,
                },
                { title: 'Schedule', cell: scheduleOf },
                { title: 'Publishes', cell: ({ publish }) => (publish ? 'Yes' : 'No') },
                { title: 'During the day', cell: intradayOf },
                {
                  title: 'Latest',
                  cell: ({ currentTasks }) =>
                    currentTasks.map((task) => (
                      <div key={task.id}>
                        <TaskName task={task} /> <TaskStatus task={task} />
                      </div>
                    )),
                },
                {
                  title: 'Next',
                  look: 'nowrap',
                  cell: ({ nextFireAt }) => (nextFireAt ? time(nextFireAt) : <Badge>Stopped</Badge>),
                },
              ]}
            />
          </div>
        )}
      </Loaded>
    </Page>
  );
}
