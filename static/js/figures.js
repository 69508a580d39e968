import { all, assetUrl, complain, loadScript, mode, onContent } from './page.js';
import { isDark } from './theme.js';

const sources = new WeakMap();
let drawing = Promise.resolve();
let count = 0;

async function draw(diagrams) {
  if (!window.mermaid?.render) await loadScript('mermaid.js');
  const theme = isDark() ? 'dark' : 'neutral';
  window.mermaid.initialize({ startOnLoad: false, securityLevel: 'strict', suppressErrorRendering: true, theme });
  for (const diagram of diagrams) {
    try {
      diagram.innerHTML = (await window.mermaid.render(`pl-diagram-${++count}`, sources.get(diagram))).svg;
      diagram.classList.add('drawn');
    } catch (error) {
      diagram.textContent = `${sources.get(diagram)}\n\nThis diagram can't be drawn: ${error.message}`;
      diagram.classList.add('faulty');
    }
  }
}

function drawInTurn(diagrams) {
  if (diagrams.length > 0) drawing = drawing.then(() => draw(diagrams)).catch(complain);
}

/** Draws diagrams, and fetches what they and formulas need only once the page has some. */
export function startFigures() {
  onContent(() => {
    const fresh = all('pre.mermaid').filter((diagram) => !sources.has(diagram));
    for (const diagram of fresh) sources.set(diagram, diagram.textContent);
    drawInTurn(fresh);
    if (mode === 'served' && document.querySelector('math') && !document.querySelector('link[href$="/maths.css"]')) {
      document.head.append(
        Object.assign(document.createElement('link'), { rel: 'stylesheet', href: assetUrl('maths.css') }),
      );
    }
  });
  document.addEventListener('plumbline:theme', () => drawInTurn(all('pre.mermaid')));
}
