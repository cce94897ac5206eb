import { useState } from 'react';
import type { Schema } from '../schema/graphql.js';
import { BidFields, readBid } from '../markets/bid-fields.js';
import { Check, Field, Group } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

type Bidding = Schema<'RoutineBiddingInput'> | null | undefined;

const PATH = 'bidding.';

export function BiddingFields({ stored }: { stored: Bidding }) {
  const [shown, setShown] = useState(!!stored);
  return (
    <>
      <Check
        name="bidding"
        label="Bid before the auction, and plan on what clears"
        checked={shown}
        onChange={() => setShown(!shown)}
      />
      {shown && (
        <Group legend="The auction">
          <Field
            name={`${PATH}localTime`}
            label="Bid at"
            type="time"
            required
            defaultValue={stored?.localTime ?? '11:00'}
          />
          <BidFields path={PATH} stored={stored ?? undefined} />
        </Group>
      )}
    </>
  );
}

export function readBidding(values: Values, stored: Bidding): Bidding {
  if (!values.checked('bidding')) return undefined;
  return { ...readBid(values, PATH, stored ?? undefined), localTime: values.required(`${PATH}localTime`) };
}
