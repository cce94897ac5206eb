import { Field, ID, InputType } from 'type-graphql';
import type { Role } from '../../platform/database.js';
import { DateTimeScalar } from '../common/scalars.js';
import { RoleEnum } from './types.js';

@InputType({ description: 'A role, and where it holds.' })
export class PortfolioRoleInput {
  @Field(() => RoleEnum, { description: 'The role.' })
  role!: Role;

  @Field(() => String, { nullable: true, description: 'The key of a portfolio. Left out: all, also future ones.' })
  portfolio?: string;
}

@InputType({ description: 'A new key.' })
export class ApiKeyCreateInput {
  @Field(() => String, { description: 'The name that the audit log will show.' })
  name!: string;

  @Field(() => [PortfolioRoleInput], { description: 'Its roles. The caller must be an admin wherever they hold.' })
  grants!: PortfolioRoleInput[];

  @Field(() => DateTimeScalar, { nullable: true, description: 'When it stops working. Left out: never.' })
  expiresAt?: Date;
}

@InputType({ description: 'The key to revoke.' })
export class ApiKeyRevokeInput {
  @Field(() => ID, { description: 'The id of the key.' })
  apiKeyId!: string;
}

@InputType({ description: 'A role for either a person or a group of the OIDC provider.' })
export class GrantCreateInput extends PortfolioRoleInput {
  @Field(() => String, { nullable: true, description: 'The `sub` or `oid` claim of the person.' })
  subject?: string;

  @Field(() => String, { nullable: true, description: 'The group, as tokens list it.' })
  group?: string;
}

@InputType({ description: 'The grant to revoke.' })
export class GrantRevokeInput {
  @Field(() => ID, { description: 'The id of the grant.' })
  grantId!: string;
}
