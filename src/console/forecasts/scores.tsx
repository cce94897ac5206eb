import { graphql, type ResultOf } from '../schema/graphql.js';
import { Badge } from '../ui/states.js';
import { Table } from '../ui/table.js';

export const ScoresFragment = graphql(`
  fragment Scores on Scores {
    count
    mae
    rmse
    bias
    nrmsePercent
    r2
    pinballLoss
    coveragePercent
  }
`);

export const ForecastScoresFragment = graphql(
  `
    fragment ForecastScores on ForecastScores {
      losesToBaseline
      model {
        ...Scores
      }
      persistence {
        ...Scores
      }
      vendor {
        ...Scores
      }
    }
  `,
  [ScoresFragment],
);

type Scores = ResultOf<typeof ScoresFragment>;

export const BaselineBadge = ({ loses }: { loses: boolean }) => loses && <Badge tone="warn">Loses to a baseline</Badge>;

interface Compared {
  model: Scores;
  persistence: Scores;
  vendor: Scores | null;
}

function rowsOf({ model, persistence, vendor }: Compared, note = '') {
  return [
    { name: `This model${note}`, ...model },
    { name: `Persistence${note}`, ...persistence },
    ...(vendor ? [{ name: `Vendor${note}`, ...vendor }] : []),
  ];
}

/** `cleaned` are the same scores without the actuals that cleaning doubts. */
export function ScoreTable({ scores, cleaned, unit }: { scores: Compared; cleaned?: Compared | null; unit: string }) {
  const rows = [...rowsOf(scores), ...(cleaned ? rowsOf(cleaned, ', on cleaned actuals') : [])];
  return (
    <Table
      rows={rows}
      columns={[
        { title: 'Forecast', look: 'nowrap', cell: ({ name }) => name },
        { title: 'MAE', unit, value: ({ mae }) => mae },
        { title: 'RMSE', unit, value: ({ rmse }) => rmse },
        { title: 'Bias', unit, value: ({ bias }) => bias },
        { title: 'nRMSE', unit: '%', decimals: 2, value: ({ nrmsePercent }) => nrmsePercent },
        { title: 'R²', decimals: 3, value: ({ r2 }) => r2 },
        { title: 'Pinball loss', unit, value: ({ pinballLoss }) => pinballLoss },
        { title: 'Within the 80% band', unit: '%', decimals: 1, value: ({ coveragePercent }) => coveragePercent },
        { title: 'Periods', decimals: 0, value: ({ count }) => count },
      ]}
    />
  );
}
