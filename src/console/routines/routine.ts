import { graphql, type ResultOf } from '../schema/graphql.js';
import { TaskFragment } from './task.js';

export const RoutineFragment = graphql(
  `
    fragment Routine on Routine {
      scenario {
        key
        name
      }
      enabled
      localTime
      deadline
      publish
      intraday {
        everyMinutes
        publish
      }
      definition
      nextDay
      nextFireAt
      nextIntradayAt
      nextBidAt
      currentTasks {
        ...Task
      }
    }
  `,
  [TaskFragment],
);

export type Routine = ResultOf<typeof RoutineFragment>;

export const scheduleOf = ({ localTime, deadline }: Routine) =>
  deadline ? `Daily from ${localTime}, until ${deadline}` : `Daily at ${localTime}, one try`;

export const intradayOf = ({ intraday }: Routine) =>
  intraday ? `Every ${intraday.everyMinutes} min, ${intraday.publish ? '' : 'not '}put in force` : 'No';
