import { graphql, type ResultOf } from '../schema/graphql.js';
import { exact } from '../text/numbers.js';

export const RunNameFragment = graphql(`
  fragment RunName on DispatchRun {
    id
    day
    number
    isBid
    scenario {
      key
      name
    }
    pinned: version {
      number
    }
    parameter {
      field
      value
    }
  }
`);

export function runName({ scenario, pinned, number, isBid, parameter }: ResultOf<typeof RunNameFragment>): string {
  const swept = parameter ? `, ${parameter.field} ${exact(parameter.value)}` : '';
  return `${scenario.name} v${pinned.number}${swept}, ${number === null ? 'replay' : `${isBid ? 'bid' : 'run'} ${number}`}`;
}
