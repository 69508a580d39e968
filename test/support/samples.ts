import { element, grammar, sdoc } from './projects.js';

export const FULL = sdoc(
  `UID: DOC-1
VERSION: 2
CLASSIFICATION: Internal
PREFIX: P-
ROOT: True
OPTIONS:
  MARKUP: RST
  VIEW_STYLE: Table
  DEFAULT_VIEW: SHORT
METADATA:
  Owner: see [LINK: P-1]
VIEWS:
- ID: SHORT
  NAME: Short form
  TAGS:
  - OBJECT_TYPE: REQUIREMENT
    VISIBLE_FIELDS:
    - NAME: UID
      PLACEMENT: top
    - NAME: STATEMENT`,
  grammar(
    element(
      'REQUIREMENT',
      [
        'UID!',
        'ASIL:SingleChoice(A, B, "C(D)")',
        'HOW:MultipleChoice(Test, Review)',
        'TAGS:Tag',
        'TITLE',
        'STATEMENT',
        'COMMENT',
      ],
      ['Parent', 'Parent Refines Refined', 'File'],
    ),
    element('FEATURE', ['UID', 'TITLE'], [], ['IS_COMPOSITE: True']),
  ),
  '[TEXT]\nSTATEMENT: >>>\nThe café’s pump – see [LINK: END].\n\n[ANCHOR: END, The end]\n<<<',
  '[[FEATURE]]\nUID: F-1\nTITLE: Größe',
  '[REQUIREMENT]\nUID: P-1\nASIL: C(D)\nHOW: Test, Review\nTAGS: one, two\nTITLE: First\nSTATEMENT: >>>\nIt shall start.\n\n- at once\n<<<\nCOMMENT: One.\nCOMMENT: Two.',
  '[[/FEATURE]]',
  '[[SECTION]]\nTITLE: More',
  '[REQUIREMENT]\nUID: P-2\nSTATEMENT: It shall stop.\nRELATIONS:\n- TYPE: Parent\n  VALUE: P-1\n  ROLE: Refines\n- TYPE: File\n  VALUE: src/a.c\n  LINE_RANGE: 1, 2',
  '[[/SECTION]]',
);

export const OLD = {
  'old.sdoc': `[DOCUMENT]
TITLE: Old
REQ_PREFIX: O-
OPTIONS:
  REQUIREMENT_STYLE: Zebra
  REQUIREMENT_IN_TOC: True

[FREETEXT]
About *this*.
[/FREETEXT]

[SECTION]
TITLE: Pumps
REQ_PREFIX: O-P-

[COMPOSITE_REQUIREMENT]
UID: O-1
TITLE: Whole

[REQUIREMENT]
UID: O-2
REFS:
- TYPE: Parent
  VALUE: O-1
TITLE: Part
STATEMENT: It shall run.

[/COMPOSITE_REQUIREMENT]

[FRAGMENT_FROM_FILE]
FILE: parts/one.ssec

[/SECTION]
`,
  'parts/one.ssec': '[FRAGMENT]\n\n[SECTION]\nTITLE: Valves\n\n[FRAGMENT_FROM_FILE]\nFILE: two.ssec\n\n[/SECTION]\n',
  'parts/two.ssec': '[FRAGMENT]\n\n[REQUIREMENT]\nUID: O-3\nTITLE: Inner\nREFS:\n- TYPE: Parent\n  VALUE: O-2\n',
  'typed.sdoc': sdoc(
    '',
    grammar(element('REQUIREMENT', ['UID!', 'REFS:Reference(ParentReqReference, FileReference)', 'STATEMENT'])),
    '[REQUIREMENT]\nUID: T-1\nREFS:\n- TYPE: Parent\n  VALUE: O-3\nSTATEMENT: It shall hold.',
  ),
};

export const MARKDOWN = `# Brakes

**UID**: DOC-MD \\
**Prefix**: B- \\
**Owner**: \`Chassis\`

About the café’s brakes.

## Service

### Stop

**UID**: B-1 \\
**Status**: Active

The car shall stop.

\`\`\`markdown
## Not a heading

**UID**: B-9
\`\`\`

**Rationale**: People want it to.

### Hold

**UID**: B-2 \\
**Relations**:
- **Type**: Parent \\
  **ID**: B-1
- **Type**: File \\
  **Path**: src/a.c \\
  **Element**: function \\
  **ID**: hold

**Statement**: The car shall stay, as in [LINK: B-1].
`;

export const FAN_C = `#include "fan.h"

/**
 * SPDX-Req-ID: TMP-fan_set
 * SPDX-Req-Text:
 * fan_set - set the speed, up to 40 °C.
 *
 * Function's expectations:
 * 1. A speed above 100 shall be refused.
 * 2. Any other:
 *   2.1. shall be written;
 *   2.2. shall be remembered.
 * SPDX-Req-End
 */
int fan_set(int speed)
{
	return speed > 100 ? -1 : write(speed);
}

// SPDX-Req-ID: TMP-fan_off
// SPDX-Req-Text: fan_off shall stop the fan.
// SPDX-Req-Ref: TMP-fan_set
void fan_off(void)
{
	fan_set(0);
}
`;

/** A driver with two requirements in its comments, sidecars for both, a test, and a document above them. */
export const FAN = {
  'strictdoc.toml':
    '[project]\ntitle = "Fan"\nsource_nodes = [{ "src/" = { uid = "DOC-FAN", node_type = "REQUIREMENT" } }]\n',
  'system.sdoc': sdoc(
    '',
    '[REQUIREMENT]\nUID: SYS-1\nSTATUS: Draft\nSTATEMENT: >>>\nThe unit shall stay\nbelow 80 degrees.\n<<<',
  ),
  'fan.sdoc': sdoc(
    'UID: DOC-FAN\nOPTIONS:\n  MARKUP: Text',
    grammar(
      element('REQUIREMENT', ['MID', 'HASH', 'TITLE', 'STATEMENT!', 'COMMENT'], ['Parent', 'File']),
      element('TEST', ['MID', 'TITLE'], ['Parent Test', 'File Test']),
    ),
    '[REQUIREMENT]\nMID: TMP-fan_set\nTITLE: Speed\nCOMMENT: From the sidecar.\nRELATIONS:\n- TYPE: Parent\n  VALUE: SYS-1',
    '[REQUIREMENT]\nMID: TMP-fan_off',
    '[TEST]\nMID: fan:range\nTITLE: fan_set FE_1, FE_2.1\nRELATIONS:\n- TYPE: Parent\n  VALUE: TMP-fan_set\n  ROLE: Test\n- TYPE: File\n  ROLE: Test\n  VALUE: tests/fan_test.c\n  FUNCTION: test_range',
  ),
  'src/fan.c': FAN_C,
  'tests/fan_test.c': 'static void test_range(struct kunit *test)\n{\n\tcheck(fan_set(101) == -1);\n}\n',
};
