import type { JWTHeaderParameters, JWTPayload } from 'jose';
import { userError } from '../core/errors.js';

const GROUP_OVERAGE =
  'The identity provider left the groups out of your token because you are in too many (group overage), so no role of a group applies. ' +
  'Have it send only the groups that are assigned to the application, or app roles with WINDLASS_OIDC_GROUPS_CLAIM=roles.';

export interface Person {
  /** `sub`, then Entra's `oid`: its `sub` differs for each application, and no admin can look it up. */
  subjects: [string, ...string[]];
  name: string;
  groups: string[];
  warnings: string[];
  expiresAt: Date;
}

function isText(claim: unknown): claim is string {
  return typeof claim === 'string' && claim !== '' && !claim.includes('\0');
}

/** Follows a path such as `realm_access.roles`. A name may hold dots itself, as a URL or a client's id does. */
function claimAt(claims: unknown, path: string): unknown {
  if (typeof claims !== 'object' || claims === null) return undefined;
  const entries = Object.entries(claims) as [string, unknown][];
  const below = entries.map(([name, value]) =>
    path.startsWith(`${name}.`) ? claimAt(value, path.slice(name.length + 1)) : undefined,
  );
  return entries.find(([name]) => name === path)?.[1] ?? below.find((value) => value !== undefined);
}

/** A provider signs ID, refresh and logout tokens with the same key. This is the type of such a one, where it shows. */
function otherTypeOf({ typ }: JWTHeaderParameters, claims: JWTPayload): string | undefined {
  if (isText(typ) && /\+jwt$/i.test(typ) && !/(^|[/-])at\+jwt$/i.test(typ)) return typ;
  // Keycloak's, Cognito's and others' claims.
  const named = [typ, claims.typ, claims.token_use, claims.token_type].filter(isText);
  const type = named.find((name) => /^(id|refresh|offline|logout)(_token)?$/i.test(name));
  const isEvent = typeof claims.events === 'object' && claims.events !== null && !Array.isArray(claims.events);
  return type ?? (isEvent ? 'logout or another event' : undefined);
}

export function personOf(header: JWTHeaderParameters, claims: JWTPayload, groupsClaims: string[]): Person {
  const otherType = otherTypeOf(header, claims);
  if (otherType) throw userError('UNAUTHENTICATED', `The token's type is "${otherType}". Send an access token.`);
  if (!isText(claims.sub)) throw userError('UNAUTHENTICATED', 'The token names no subject.');
  const isLeftOut = (name: string) =>
    claimAt(claims, name) === undefined &&
    (claimAt(claims._claim_names, name) !== undefined || (name === 'groups' && Boolean(claims.hasgroups)));
  return {
    subjects: [claims.sub, ...[claims.oid].filter(isText)],
    name: [claims.name, claims.preferred_username, claims.email].find(isText) ?? claims.sub,
    groups: [...new Set(groupsClaims.flatMap((name) => claimAt(claims, name)).filter(isText))],
    warnings: groupsClaims.some(isLeftOut) ? [GROUP_OVERAGE] : [],
    expiresAt: new Date(claims.exp! * 1000),
  };
}

/** Keycloak lists paths, and a grant may leave out the first slash. No more, or `/north/admins` would pass for `/south/admins`. */
export function grantableNames(groups: readonly string[]): string[] {
  return groups.flatMap((group) => (group.startsWith('/') ? [group, group.slice(1)] : group));
}
