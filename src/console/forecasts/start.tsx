import { useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { CleaningFields, readCleaningOff } from '../data/cleaning-fields.js';
import { DayFields } from '../data/day-fields.js';
import { useSeriesChoices } from '../data/series-keys.js';
import { usePortfolio } from '../context/portfolio.js';
import { MODELS, oneOf } from '../text/words.js';
import { DialogButton } from '../ui/dialog.js';
import { Field, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

const ForecastMutation = graphql(
  `
    mutation ForecastStart($input: ForecastStartInput!) {
      payload: forecastStart(input: $input) {
        run {
          id
        }
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const BacktestMutation = graphql(
  `
    mutation BacktestStart($input: BacktestStartInput!) {
      payload: backtestStart(input: $input) {
        run {
          id
        }
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

const TARGETS = { WIND: 'Wind', PV: 'PV', LOAD: 'Load', PRICE: 'Price' };

function SubjectFields() {
  const { scenarioChoices } = usePortfolio();
  const seriesChoices = useSeriesChoices();
  const [scenario, setScenario] = useState(scenarioChoices[0]?.[0] ?? '');
  return (
    <>
      <Select
        name="scenario"
        label="What to forecast"
        wide
        blank="One series"
        choices={scenarioChoices.map(([key, name]) => [key, `All that ${name} forecasts`] as const)}
        value={scenario}
        onChange={({ target }) => setScenario(target.value)}
      />
      {scenario === '' && (
        <Group legend="The series">
          <Select name="series" label="Series" required choices={seriesChoices} />
          <Select name="kind" label="It measures" choices={TARGETS} />
          <Select name="vendorSeries" label="Vendor's forecast" blank="None" choices={seriesChoices} />
          <Select name="model" label="Model" choices={MODELS} />
          <CleaningFields name="cleaningOff" />
        </Group>
      )}
      <Field name="label" label="Label" placeholder="Optional" />
    </>
  );
}

function readSubject(values: Values) {
  const { text, required } = values;
  const [scenario, label] = [text('scenario'), text('label')];
  if (scenario) return { scenario, label };
  const target = {
    series: required('series'),
    kind: oneOf(TARGETS, text('kind'))!,
    vendorSeries: text('vendorSeries'),
  };
  return {
    label,
    targets: [target],
    settings: { model: oneOf(MODELS, text('model')), cleaningOff: readCleaningOff(values, 'cleaningOff') },
  };
}

export function StartForecast() {
  const { key: portfolio, path } = usePortfolio();
  async function start(values: Values) {
    const { run } = await mutate(ForecastMutation, { portfolio, ...readSubject(values), day: values.required('day') });
    navigate(path('runs', run!.id));
  }
  return (
    <DialogButton
      label="New forecast"
      look="primary"
      title="Forecast a day"
      about="It is issued at noon the day before, from what was known then."
      submit="Start"
      onSubmit={start}
    >
      <SubjectFields />
      <DayFields />
    </DialogButton>
  );
}

export function StartBacktest() {
  const { key: portfolio, path } = usePortfolio();
  async function start(values: Values) {
    const { run } = await mutate(BacktestMutation, {
      portfolio,
      ...readSubject(values),
      fromDay: values.required('fromDay'),
      toDay: values.required('toDay'),
    });
    navigate(path('runs', run!.id));
  }
  return (
    <DialogButton
      label="New backtest"
      title="Backtest"
      about="Forecasts each past day from what was known then, and scores it."
      submit="Start"
      onSubmit={start}
    >
      <SubjectFields />
      <DayFields span />
    </DialogButton>
  );
}
