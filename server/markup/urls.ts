import type { MarkupFault } from '../model/markup.js';
import { excerpt } from './names.js';
import { refuseTags } from './tags.js';
import { element, type Piece } from './tree.js';

export const SAFE_SCHEMES = ['http', 'https', 'ftp', 'ftps', 'mailto', 'tel'];

/** One address can be used many times, so without a limit a short text could make a huge page. */
const LONGEST_URL = 4000;

/** Browsers skip control characters and spaces when they look for the scheme. */
const squeeze = (url: string): string => url.replace(/[\p{Cc} ]/gu, '');

const schemeOf = (url: string): string | undefined => /^([a-z][a-z\d+.-]*):/i.exec(squeeze(url))?.[1]?.toLowerCase();

export function isSafeUrl(url: string): boolean {
  if (url.length > LONGEST_URL) return false;
  const scheme = schemeOf(url);
  return scheme === undefined || SAFE_SCHEMES.includes(scheme);
}

/** Whether a link may lead there. If not, that is reported. */
export function checkUrl(url: string, line: number, faults: MarkupFault[]): boolean {
  refuseTags(url, 'an address', line, faults);
  if (isSafeUrl(url)) return true;
  const cause = url.length > LONGEST_URL ? 'it is too long' : `only ${SAFE_SCHEMES.join(', ')} are allowed`;
  faults.push({ message: `The address "${excerpt(url)}" is not linked: ${cause}.`, line });
  return false;
}

export function imagePlace(source: string): 'local' | 'embedded' | 'remote' {
  if (/^data:image\/(?:png|gif|jpeg|webp|avif|svg\+xml)[;,]/i.test(source)) return 'embedded';
  // One letter before a colon is a drive, and so a path that the caller will report as missing.
  return (schemeOf(source)?.length ?? 0) > 1 || /^[/\\]{2}/.test(squeeze(source)) ? 'remote' : 'local';
}

const WEB = String.raw`(?<![\p{L}\p{N}])(?:(?:https?|ftps?)://|mailto:)[^\s<>"\x60\\^{|}\p{Pi}\p{Pf}\u3000-\u303f\uff00-\uff65]+`;
const MAIL = String.raw`(?<![\p{L}\p{N}_.+%/:@=-])[\w][\w.+%-]*@[a-z\d][a-z\d-]*(?:\.[a-z\d-]+)+`;
const ADDRESSES = new RegExp(`${WEB}|${MAIL}`, 'giu');

/** Drops the punctuation of the sentence around an address, but keeps a bracket that closes one inside it. */
function trimAddress(found: string): string {
  let unopened = found.split(')').length - found.split('(').length;
  let end = found.length;
  for (; end > 0; end--) {
    const last = found.charAt(end - 1);
    if (last === ')' ? unopened-- <= 0 : !".,:;!?']".includes(last)) break;
  }
  return found.slice(0, end);
}

/** Adds plain text to a list of pieces, with its web and mail addresses as links. */
export function linkAddresses(text: string, pieces: Piece[]): void {
  let done = 0;
  if (text.includes('://') || text.includes('@')) {
    for (const { 0: found, index } of text.matchAll(ADDRESSES)) {
      const address = trimAddress(found);
      if (address.endsWith('://') || address === 'mailto' || !isSafeUrl(address)) continue;
      if (index > done) pieces.push(text.slice(done, index));
      pieces.push(element('a', [address], { href: address.includes(':') ? address : `mailto:${address}` }));
      done = index + address.length;
    }
  }
  if (done < text.length) pieces.push(text.slice(done));
}
