import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { usePortfolio } from '../context/portfolio.js';

const SeriesKeysQuery = graphql(`
  query SeriesKeys($portfolio: String!) {
    portfolio(key: $portfolio) {
      allSeries(first: 500) {
        nodes {
          key
          name
        }
      }
    }
  }
`);

export function useSeriesChoices() {
  const { data } = useData(SeriesKeysQuery, { portfolio: usePortfolio().key });
  return data?.portfolio?.allSeries.nodes.map(({ key, name }) => [key, name] as const) ?? [];
}

/** Suggestions for the inputs whose `list` is this id. */
export function SeriesKeys({ id }: { id: string }) {
  return (
    <datalist id={id}>
      {useSeriesChoices().map(([key, name]) => (
        <option key={key} value={key}>
          {name}
        </option>
      ))}
    </datalist>
  );
}
