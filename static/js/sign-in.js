import { applyTheme } from './theme.js';

applyTheme();

// A link to a node ends in its ID, which the browser brings along to this page and never sends to the server.
addEventListener('DOMContentLoaded', () => {
  const withPlace = (next) => (next.includes('#') ? next : next + location.hash);
  for (const input of document.querySelectorAll('[name=next]')) input.value = withPlace(input.value);
  for (const link of document.querySelectorAll('[data-keeps-place]')) {
    link.search = new URLSearchParams({ next: withPlace(new URLSearchParams(link.search).get('next') ?? '') });
  }
});
