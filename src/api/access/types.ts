import { Field, ID, ObjectType } from 'type-graphql';
import type { Role } from '../../platform/database.js';
import { defineConnection } from '../common/pages.js';
import { defineEnum } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';

export const RoleEnum = defineEnum<Role>('Role', 'What a key or a person may do with a portfolio.', {
  VIEWER: 'Read and download scenarios, series, models and runs.',
  PLANNER: 'As a viewer, and edit scenarios, write series, and start, cancel and publish runs.',
  AUDITOR: 'As a viewer, and read and verify the audit log.',
  ADMIN: 'Everything, including keys and grants. On all portfolios, also create portfolios.',
});

@ObjectType('PortfolioRole', { description: 'A role, and where it holds.' })
export class PortfolioRoleType {
  @Field(() => RoleEnum, { description: 'The role.' })
  role!: Role;

  portfolioId!: string | null;
}

@ObjectType('Viewer', { description: 'The caller.' })
export class ViewerType {
  @Field(() => ID, { description: 'The id under which the audit log records the caller.' })
  id!: string;

  @Field(() => String, { description: 'The name of the key or person.' })
  name!: string;

  @Field(() => [PortfolioRoleType], { description: 'The roles that the caller holds.' })
  grants!: PortfolioRoleType[];

  @Field(() => [String], {
    description: "What a grant may name as this person: the token's `sub` and any `oid`. Empty for a key.",
  })
  subjects!: string[];

  @Field(() => [String], { description: 'The groups that the token lists. Empty for a key.' })
  groups!: string[];

  @Field(() => [String], { description: 'Why roles may be missing, such as groups that the provider left out.' })
  warnings!: string[];
}

@ObjectType('ApiKey', { description: 'A key for a program. Its secret is stored only as a hash.' })
export class ApiKeyType {
  @Field(() => ID, { description: 'Identifies the key; it is not the secret.' })
  id!: string;

  @Field(() => String, { description: 'The name that the audit log shows.' })
  name!: string;

  @Field(() => DateTimeScalar, { description: 'When it was made.' })
  createdAt!: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'When it stops working. Null for never.' })
  expiresAt!: Date | null;

  @Field(() => DateTimeScalar, { nullable: true, description: 'When it was revoked, if it was.' })
  revokedAt!: Date | null;

  @Field(() => [PortfolioRoleType], { description: 'Its roles, which never change.' })
  grants!: PortfolioRoleType[];
}

@ObjectType('Grant', { description: 'A role given to a person or a group of the OIDC provider.' })
export class GrantType extends PortfolioRoleType {
  @Field(() => ID, { description: 'Identifies the grant.' })
  id!: string;

  @Field(() => String, { nullable: true, description: 'The `sub` or `oid` claim of the person. Null for a group.' })
  subject!: string | null;

  @Field(() => String, { nullable: true, description: 'The group, as tokens list it. Null for a person.' })
  group!: string | null;
}

export const ApiKeyConnection = defineConnection('ApiKey', () => ApiKeyType);
export const GrantConnection = defineConnection('Grant', () => GrantType);
