import { all } from './page.js';

const LANDMARKS = 'main :is(.part > [id], .lines > [id], article[id])';

/** The lower edge of what stays at the top of the window. */
export const topEdge = () => Number.parseFloat(getComputedStyle(document.documentElement).scrollPaddingTop) || 0;

/** The index of the first of these elements, which run down the page, that reaches below a height in the window. */
export function firstBelow(elements, height) {
  let [low, high] = [0, elements.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (elements[middle].getBoundingClientRect().bottom <= height) low = middle + 1;
    else high = middle;
  }
  return low;
}

const CANDIDATES = 8;

/** Where the reader is: the first few nodes or lines in sight, each with its height in the window. */
export function notePlace() {
  if (scrollY === 0) return [];
  const landmarks = all(LANDMARKS).filter(({ hidden }) => !hidden);
  const first = firstBelow(landmarks, topEdge() + 1);
  return landmarks
    .slice(first, first + CANDIDATES)
    .map((element) => ({ id: element.id, top: element.getBoundingClientRect().top }))
    .filter(({ top }) => top < innerHeight);
}

/** Scrolls so that the first of those that is still there stands where it stood. */
export function returnTo(place) {
  const found = place.find(({ id }) => document.getElementById(id));
  if (found) scrollBy(0, document.getElementById(found.id).getBoundingClientRect().top - found.top);
}

export function keepingPlace(change) {
  const place = notePlace();
  change();
  returnTo(place);
}
