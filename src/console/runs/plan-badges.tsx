import { Badge } from '../ui/states.js';

interface Props {
  isPlanOfRecord: boolean;
  isInForce: boolean;
  inputsChanged?: boolean | null;
}

export function PlanBadges({ isPlanOfRecord, isInForce, inputsChanged }: Props) {
  return (
    <>
      {isInForce && <Badge tone="info">{isPlanOfRecord ? 'Plan of record' : 'In force'}</Badge>}{' '}
      {inputsChanged && <Badge tone="warn">Inputs changed</Badge>}
    </>
  );
}
