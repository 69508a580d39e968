import { all, complain, fetchPart, on, onContent } from './page.js';

async function fill(element) {
  const { from } = element.dataset;
  if (!from) return;
  delete element.dataset.from;
  try {
    element.querySelector('.fetched').innerHTML = await (await fetchPart(from)).text();
  } catch (error) {
    element.dataset.from = from;
    complain(error);
  }
}

/** Fetches a requirement's code when it is unfolded, and a diff when it comes into sight. */
export function startOnDemand() {
  on('toggle', 'details[data-from]', (details) => details.open && fill(details), true);
  const nearby = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) if (isIntersecting) fill(target);
    },
    { rootMargin: '400px 0px' },
  );
  onContent(() => {
    nearby.disconnect();
    for (const element of all('[data-from]:not(details)')) nearby.observe(element);
  });
}
