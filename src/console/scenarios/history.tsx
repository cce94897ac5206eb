import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { AssetChanges } from '../assets/changes.js';
import { ChangeFragment } from '../assets/fragments.js';
import { useParameters, withParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { DialogButton } from '../ui/dialog.js';
import { Field } from '../ui/fields.js';
import { Card, Hash } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Pages, PagesFragment } from '../ui/table.js';
import { VersionStampFragment } from './version-stamp.js';

const HistoryQuery = graphql(
  `
    query History($portfolio: String!, $scenario: String!, $after: String) {
      portfolio(key: $portfolio) {
        scenario(key: $scenario) {
          versions(first: 20, after: $after) {
            nodes {
              ...VersionStamp
              contentHash
              changes {
                ...Change
              }
            }
            pageInfo {
              ...Pages
            }
          }
        }
      }
    }
  `,
  [VersionStampFragment, ChangeFragment, PagesFragment],
);

const RevertMutation = graphql(
  `
    mutation ScenarioRevert($input: ScenarioRevertInput!) {
      payload: scenarioRevert(input: $input) {
        warnings
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

export function History({
  scenario,
  headNumber,
  editable,
}: {
  scenario: string;
  headNumber: number;
  editable: boolean;
}) {
  const { key: portfolio, path, time } = usePortfolio();
  const answer = useData(HistoryQuery, { portfolio, scenario, after: useParameters().parameters.after });
  const revertButton = (version: number) => (
    <DialogButton
      label="Revert"
      fullLabel={`Revert to version ${version}`}
      title={`Revert to version ${version}`}
      about="This adds a version equal to it. Nothing is deleted."
      submit="Revert"
      onSubmit={({ text }) =>
        mutate(RevertMutation, { portfolio, scenario, version, expectedVersion: headNumber, message: text('message') })
      }
    >
      <Field name="message" label="Message" placeholder="Optional" wide />
    </DialogButton>
  );
  return (
    <Loaded answer={answer}>
      {(data) => {
        const versions = data.portfolio?.scenario?.versions;
        return (
          versions && (
            <>
              {versions.nodes.map(({ number, message, author, createdAt, contentHash, changes }) => (
                <Card
                  key={number}
                  title={`v${number} · ${message}`}
                  about={
                    <>
                      {author.name}, {time(createdAt)} · <Hash value={contentHash} />
                    </>
                  }
                  actions={
                    number !== headNumber && (
                      <>
                        <Link
                          className="button"
                          href={withParameters(path('scenarios', scenario), { version: number })}
                        >
                          Show its assets
                        </Link>
                        {editable && revertButton(number)}
                      </>
                    )
                  }
                >
                  {changes.length > 0 && <AssetChanges changes={changes} empty="" />}
                </Card>
              ))}
              <Pages pageInfo={versions.pageInfo} />
            </>
          )
        );
      }}
    </Loaded>
  );
}
