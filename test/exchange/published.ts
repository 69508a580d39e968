import { FORMATS } from '../../server/exchange/index.js';
import { element, grammar, parents, requirement, sdoc, section } from '../support/projects.js';

/** A format's files, each as it was made, and its warnings. */
export async function publish(name, project, options = {}) {
  const warnings = [];
  const files = await (await FORMATS.get(name).load())(project, { ...options, warn: (text) => warnings.push(text) });
  return { files: Object.fromEntries(files), warnings };
}

export const text = (statement) => `[TEXT]\nSTATEMENT: >>>\n${statement}\n<<<`;

const PICTURE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="220" height="60"><rect width="220" height="60" fill="#cde"/><text x="20" y="35">Drawn valve</text></svg>';

const RST = String.raw`Overview
========

See [LINK: SW-1], [LINK: limits], **bold**, a note [#]_ and :eq:${'`flow`'}.

.. [#] The note.

[ANCHOR: limits, The limits]

.. math::
   :label: flow

   Q = \frac{V}{t}

.. image:: pictures/a valve.svg

.. mermaid::

   graph LR
     Tank --> Nozzle

.. code:: nonesuch
   :number-lines: 7

   odd $$ code

.. code:: json

   { not json

.. warning:: Hot.

a. First
b. Second

+-------+-------+
| Left  | Right |
+=======+=======+
| Both columns  |
+---------------+`;

const MARKDOWN = `# Heading in a field

**Rationale**: only text, with ~~no~~ a [site](https://example.org/a_(b)_) and $x^2$.

| A | B |
| - | - |
| \`a\\|b\` | [LINK: SYS-1] |`;

/** A project with every markup, an include, a grammar, and names that other formats have trouble with. */
export const RICH_PROJECT = {
  'strictdoc.toml': '[project]\ntitle = "Pump \\"<b>\\" *1*"\n',
  'pictures/a valve.svg': PICTURE,
  'index.sdoc': sdoc(
    'UID: search\nVERSION: 2.1\nCLASSIFICATION: Secret </style>"\nMETADATA:\n  AUTHOR: Quality <team> *A*',
    text(RST),
    text('A second text, with a note [#]_.\n\n.. [#] Another note.'),
    section('1. Limits #', requirement('SYS-1'), requirement('sys-1'), text('After them.')),
    '[DOCUMENT_FROM_FILE]\nFILE: parts/hazards.sdoc',
  ).replace('TITLE: Doc', 'TITLE: System'),
  'parts/hazards.sdoc': sdoc(
    'UID: DOC-HAZ\nOPTIONS:\n  MARKUP: HTML',
    grammar(
      element(
        'HAZARD',
        ['UID!', 'ASIL:SingleChoice(A, "B(D)")', 'STATEMENT', 'CAUSE'],
        ['Child Mitigated_by Mitigates'],
      ),
    ),
    `[HAZARD]\nUID: HAZ-1\nASIL: B(D)\nSTATEMENT: >>>\n<p>It <b>leaks</b>: &lt;script&gt;<ul><li>one<li><img src="../pictures/a%20valve.svg"></ul>\n<<<\nCAUSE: *Wear* and_\nRELATIONS:\n- TYPE: Child\n  VALUE: SW-1\n  ROLE: Mitigated_by`,
  ).replace('TITLE: Doc', 'TITLE: Hazards'),
  'more docs/software.sdoc': sdoc(
    'OPTIONS:\n  MARKUP: Markdown',
    `[REQUIREMENT]\nUID: SW-1\nTITLE: Close *the* valve_\nSTATEMENT: >>>\n${MARKDOWN}\n<<<\nRATIONALE: - 2 * 3 <b> [LINK: DOC-HAZ]::\nCOMMENT: >>>\nKept __as__ written.\n<<<\nCOMMENT: Twice.\n${parents('SYS-1')}\n- TYPE: File\n  VALUE: src/a.c\n  LINE_RANGE: 1, 2`,
    section('1. Limits #', '[REQUIREMENT]\nSTATEMENT: No ID and no title.'),
  ).replace('TITLE: Doc', 'TITLE: Software'),
};
