import { ROLES, type Role } from './roles.js';
import type { Identity } from './users.js';

export type Claims = Readonly<Record<string, unknown>>;

export interface RoleMapping {
  /** A claim's name, or names joined by dots for one that lies inside another. */
  roleClaim: string;
  /** Which values give which role. With none, each role is given by its own name. */
  roles: readonly (readonly [role: Role, value: string])[];
  /** For those to whom the claim gives none. */
  defaultRole?: Role | undefined;
}

const own = (holder: unknown, name: string): unknown =>
  typeof holder === 'object' && holder !== null && Object.hasOwn(holder, name) ? Reflect.get(holder, name) : undefined;

/** The whole name comes first, since some providers name their claims by URLs. */
export const claimAt = (claims: Claims, name: string): unknown =>
  own(claims, name) ?? name.split('.').reduce<unknown>(own, claims);

/** The highest role that any of the claim's values gives. */
export function roleIn(claims: Claims, { roleClaim, roles, defaultRole }: RoleMapping): Role | undefined {
  const values = [claimAt(claims, roleClaim)].flat();
  const gives = (role: Role): boolean =>
    roles.length === 0 ? values.includes(role) : roles.some((pair) => pair[0] === role && values.includes(pair[1]));
  return ROLES.findLast(gives) ?? defaultRole;
}

export function identityIn(claims: Claims & { iss: string; sub: string }, mapping: RoleMapping): Identity {
  const text = (name: string): string => (typeof claims[name] === 'string' ? claims[name].trim() : '');
  // Commits would pass for those of the address's owner.
  const email = String(claims.email_verified) === 'false' ? '' : text('email');
  return {
    issuer: claims.iss,
    subject: claims.sub,
    login: text('preferred_username') || email || claims.sub,
    name: text('name') || `${text('given_name')} ${text('family_name')}`,
    email,
    role: roleIn(claims, mapping),
  };
}
