import type { ProviderSettings } from '../accounts/provider.js';
import type { Role } from '../accounts/roles.js';
import { isLoopback } from '../web/hosts.js';
import { UsageError } from './output.js';

export interface ProviderFlags {
  oidcIssuer?: URL;
  oidcClientId?: string;
  oidcRoleClaim?: string;
  oidcRole?: [Role, string][];
  oidcDefaultRole?: Role;
  oidcScope?: string;
}

/** What the `--oidc-…` flags of `server` come to. */
export function providerIn(flags: ProviderFlags): ProviderSettings | undefined {
  if (!Object.keys(flags).some((name) => name.startsWith('oidc'))) return undefined;
  const { oidcIssuer: issuer, oidcClientId: clientId, oidcScope = 'profile email' } = flags;
  if (!issuer || !clientId) throw new UsageError('Single sign-on needs both --oidc-issuer and --oidc-client-id.');
  if (issuer.protocol !== 'https:' && !isLoopback(issuer.hostname))
    throw new UsageError('--oidc-issuer must start with https://, unless the provider is on this machine.');
  const secret = process.env.PLUMBLINE_OIDC_SECRET;
  // Git, its hooks and Chromium would inherit it.
  delete process.env.PLUMBLINE_OIDC_SECRET;
  return {
    issuer,
    clientId,
    secret,
    scope: [...new Set(['openid', ...oidcScope.split(/[\s,]+/).filter(Boolean)])].join(' '),
    roleClaim: flags.oidcRoleClaim ?? 'roles',
    roles: flags.oidcRole ?? [],
    defaultRole: flags.oidcDefaultRole,
  };
}
