import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { AssetChanges } from '../assets/changes.js';
import { describe } from '../assets/describe.js';
import { ChangeFragment } from '../assets/fragments.js';
import { usePortfolio } from '../context/portfolio.js';
import { Field, Select } from '../ui/fields.js';
import { Form, type Values } from '../ui/form.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';

const ParentQuery = graphql(
  `
    query Parent($portfolio: String!, $scenario: String!, $parent: String!) {
      portfolio(key: $portfolio) {
        scenario(key: $scenario) {
          head {
            number
            diffFrom(scenario: $parent) {
              ...Change
            }
          }
          pendingMerge {
            parentVersion {
              number
            }
            changes {
              ...Change
            }
            conflicts {
              asset
              field
              fork
              parent
            }
          }
        }
      }
    }
  `,
  [ChangeFragment],
);

const MergeMutation = graphql(
  `
    mutation ScenarioMerge($input: ScenarioMergeInput!) {
      payload: scenarioMerge(input: $input) {
        warnings
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

export function ParentChanges({
  scenario,
  parent,
  editable,
}: {
  scenario: string;
  parent: { key: string; name: string };
  editable: boolean;
}) {
  const { key: portfolio, timeZone } = usePortfolio();
  const answer = useData(ParentQuery, { portfolio, scenario, parent: parent.key });
  const side = (value: unknown) => (value == null ? 'none' : describe(value, timeZone));
  return (
    <Loaded answer={answer}>
      {(data) => {
        if (!data.portfolio?.scenario) return null;
        const { head, pendingMerge: pending } = data.portfolio.scenario;
        const merge = ({ text }: Values) =>
          mutate(MergeMutation, {
            portfolio,
            scenario,
            expectedVersion: head.number,
            parentVersion: pending?.parentVersion.number,
            message: text('message'),
            resolutions: pending?.conflicts.map(({ asset, field }, index) => ({
              asset,
              field,
              keep: text(`keep-${index}`) === 'PARENT' ? ('PARENT' as const) : ('FORK' as const),
            })),
          });
        return (
          <>
            {pending && (
              <Card title={`To merge from ${parent.name} v${pending.parentVersion.number}`}>
                <AssetChanges changes={pending.changes} empty="No change can be taken over as it stands." />
                {editable && (
                  <Form key={`${head.number} ${pending.parentVersion.number}`} submit="Merge" onSubmit={merge}>
                    {pending.conflicts.map((conflict, index) => (
                      <Select
                        key={index}
                        name={`keep-${index}`}
                        label={`Both changed ${conflict.asset} ${conflict.field ?? ''}`}
                        required
                        wide
                        blank="Choose which to keep"
                        choices={{
                          FORK: `This fork: ${side(conflict.fork)}`,
                          PARENT: `The parent: ${side(conflict.parent)}`,
                        }}
                      />
                    ))}
                    <Field name="message" label="Message" placeholder="Optional" wide />
                  </Form>
                )}
              </Card>
            )}
            <Card
              title={`How it differs from ${parent.name}`}
              about="From the parent's latest version to this scenario's."
            >
              <AssetChanges changes={head.diffFrom} empty="They have the same assets." />
            </Card>
          </>
        );
      }}
    </Loaded>
  );
}
