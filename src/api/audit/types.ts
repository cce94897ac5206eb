import { Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { AuditFilter, Finding } from '../../integrity/index.js';
import { defineConnection } from '../common/pages.js';
import { defineEnum } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';

@ObjectType('AuditEvent', { description: 'One change, chained by hash to the one before.' })
export class AuditEventType {
  @Field(() => Int, { description: 'Counts from 1 without gaps, over all portfolios.' })
  sequence!: number;

  @Field(() => DateTimeScalar, { description: 'When the change was made.' })
  at!: Date;

  @Field(() => String, { description: 'What was done, such as `version.committed`.' })
  action!: string;

  @Field(() => String, { description: 'The type of what changed, such as `ScenarioVersion`.' })
  subjectType!: string;

  @Field(() => ID, { description: 'The id of what changed.' })
  subjectId!: string;

  @Field(() => String, { description: 'The change in one sentence.' })
  summary!: string;

  @Field(() => String, { description: "SHA-256 of the subject's content as the change left it." })
  contentHash!: string;

  @Field(() => String, { description: 'The `hash` of the event before.' })
  previousHash!: string;

  @Field(() => String, { description: 'SHA-256 over this event and, through `previousHash`, all before it.' })
  hash!: string;
}

export const AuditEventConnection = defineConnection('AuditEvent', () => AuditEventType);

@InputType({ description: 'Narrows the audit log. All given conditions must hold.' })
export class AuditEventFilter implements AuditFilter {
  @Field(() => String, { nullable: true, description: "A portfolio's key." })
  portfolio?: string;

  @Field(() => String, { nullable: true, description: 'An action, such as `version.committed`.' })
  action?: string;

  @Field(() => String, { nullable: true, description: "An actor's id or name." })
  actor?: string;

  @Field(() => String, { nullable: true, description: 'The type of what changed.' })
  subjectType?: string;

  @Field(() => ID, { nullable: true, description: 'The id of what changed.' })
  subjectId?: string;

  @Field(() => ID, {
    nullable: true,
    description: "A run's id: its own events, and those of its publications, settlements, models and forecasts.",
  })
  runId?: string;

  @Field(() => String, { nullable: true, description: 'Text within the summary, in any letter case.' })
  text?: string;

  @Field(() => DateTimeScalar, { nullable: true, description: 'At or after this time.' })
  from?: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'Before this time.' })
  to?: Date;
}

const AuditFindingKindEnum = defineEnum<Finding['kind']>(
  'AuditFindingKind',
  'The ways in which a store fails its audit.',
  {
    EVENT_ALTERED: 'An event does not match its hash, or its place in the chain.',
    EVENT_MISSING: 'An event was removed.',
    RECORD_ALTERED: 'A version, series write, model or result does not match the hash that sealed it.',
    RECORD_MISSING: 'A sealed record was removed.',
    RECORD_UNSEALED: 'A record has no event.',
    HEAD_NOT_FOUND: 'The head hash that was kept elsewhere is not in the chain.',
  },
);

@ObjectType('AuditFinding', { description: 'The first thing found altered.' })
class AuditFindingType {
  @Field(() => AuditFindingKindEnum, { description: 'What is wrong.' })
  kind!: string;

  @Field(() => String, { description: 'The same in words, naming the record.' })
  message!: string;

  @Field(() => Int, { nullable: true, description: 'The sequence number of the event concerned.' })
  sequence?: number;

  @Field(() => String, { nullable: true, description: 'The type of the record concerned.' })
  subjectType?: string;

  @Field(() => ID, { nullable: true, description: 'The id of the record concerned.' })
  subjectId?: string;
}

@ObjectType('AuditVerification', {
  description: 'The outcome of recomputing the chain and every record that it seals.',
})
export class AuditVerificationType {
  @Field(() => Boolean, { description: 'Whether nothing was altered.' })
  intact!: boolean;

  @Field(() => Int, { description: 'The sequence number of the newest event.' })
  eventCount!: number;

  @Field(() => Int, {
    description: 'Events up to this sequence, and their records, were not checked again. 0 without `fromHeadHash`.',
  })
  trustedThrough!: number;

  @Field(() => String, { description: 'The hash of the newest event. Keep it outside the database for later checks.' })
  headHash!: string;

  @Field(() => AuditFindingType, { nullable: true, description: 'Null if intact.' })
  finding!: Finding | null;
}
