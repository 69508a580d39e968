import { isIP } from 'node:net';
import { hostname } from 'node:os';

const LOOPBACK = /^(?:(?:[\w-]+\.)*localhost|127(?:\.\d{1,3}){3}|::1)$/;

/** A host's name as it is compared: in lower case, without a port, brackets or a final dot. */
export function bareHost(host: string): string {
  if (isIP(host)) return host.toLowerCase();
  const name = URL.canParse(`http://${host}`) ? new URL(`http://${host}`).hostname : '';
  return name.replace(/^\[|\]$|\.$/g, '');
}

export const isLoopback = (host: string): boolean => LOOPBACK.test(bareHost(host));

/**
 * Tells which Host headers mean this server. Another site can point a name of its own at this machine, and a browser
 * would then let it read the project. It can't do that with an address, or with a name that it doesn't own.
 */
export function knownHosts(listensOn: string, allowed: readonly string[]): (host: string) => boolean {
  const onNetwork = !isLoopback(listensOn);
  const own = onNetwork ? [listensOn, hostname(), `${hostname().split('.')[0]}.local`] : [];
  const names = new Set([...allowed, ...own].map(bareHost));
  return (host) => {
    const name = bareHost(host);
    return name !== '' && (LOOPBACK.test(name) || names.has(name) || (onNetwork && isIP(name) !== 0));
  };
}
