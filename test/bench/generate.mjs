// Writes the projects that the benchmark measures. The same arguments give the same bytes.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const PER_DOCUMENT = 100;
const PER_SECTION = 25;
const SOUNDS = [...'bdfgklmnprstvz'].flatMap((consonant) => [...'aeiou'].map((vowel) => consonant + vowel));

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export function write(folder, path, text) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

/** Whole numbers below a limit, from a xorshift generator. */
export function dice(state = 2463534242) {
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

/** Made-up words, of which a few are common and most are rare. */
function writer(roll) {
  const words = times(5000, () => times(3 + roll(2), () => SOUNDS[roll(SOUNDS.length)]).join(''));
  return (count) => times(count, () => words[Math.floor((roll(1000) / 1000) ** 3 * words.length)]).join(' ');
}

const relations = (ids) =>
  ids.length ? `RELATIONS:\n${ids.map((id) => `- TYPE: Parent\n  VALUE: ${id}\n`).join('')}` : '';
const document = (header, blocks) => [`[DOCUMENT]\nTITLE: ${header}\n`, ...blocks].join('\n');

/** A function with a comment of tags before it. */
export const tagged = (name, text) => ({
  id: createHash('sha256').update(name).digest('hex'),
  get comment() {
    return `/**\n * SPDX-Req-ID: ${this.id}\n * SPDX-Req-Text:\n * ${name} - ${text(5)}.\n *\n * Function's expectations:\n * 1. It shall ${text(8)};\n * 2. It shall ${text(6)}.\n * SPDX-Req-End\n */\n`;
  },
});

/**
 * Three levels of requirements, 100 to a document, and for each document a C file of 20 functions. Five of those state
 * a requirement in a comment, and have a sidecar.
 */
export function usualProject(folder, total) {
  const roll = dice();
  const text = writer(roll);
  const levels = [0, total / 10, (4 * total) / 10, total];
  const within = (level) => `REQ-${levels[level] + roll(levels[level + 1] - levels[level])}`;
  function requirement(number) {
    const level = levels.findLastIndex((first) => first <= number);
    const parents = level ? [...new Set(times(roll(4) ? 1 : 2, () => within(level - 1)))] : [];
    const list = roll(5) ? '' : `\n- ${text(5)}\n- ${text(4)}\n`;
    const rationale = roll(2) ? '' : `RATIONALE: >>>\n${text(12)}.\n<<<\n`;
    const statement = `The **${text(1)}** shall ${text(9)}\nwhile \`\`${text(1)}\`\` ${text(8)}.\n${list}`;
    return `[REQUIREMENT]\nUID: REQ-${number}\nSTATUS: ${roll(3) ? 'Active' : 'Draft'}\nTITLE: ${text(4)}\nSTATEMENT: >>>\n${statement}<<<\n${rationale}${relations(parents)}`;
  }
  const sidecars = [];
  function code(name, index) {
    const body = times(
      6,
      (step) => `\tif (unit->${text(1)} > ${step})\n\t\ttotal += read_${text(1)}(unit, ${roll(64)});\n`,
    );
    const definition = `static int ${name}(struct unit *unit)\n{\n\tint total = 0;\n\n${body.join('')}\treturn total;\n}\n`;
    if (index % 4) return definition;
    const { id, comment } = tagged(name, text);
    sidecars.push(`[REQUIREMENT]\nMID: ${id}\nUID: LOW-${sidecars.length}\nTITLE: ${name}\n${relations([within(2)])}`);
    return comment + definition;
  }
  for (let file = 0; file < total / PER_DOCUMENT; file++) {
    const sections = times(PER_DOCUMENT / PER_SECTION, (section) => {
      const nodes = times(PER_SECTION, (index) => requirement(file * PER_DOCUMENT + section * PER_SECTION + index));
      return [`[[SECTION]]\nTITLE: ${text(3)}\n`, ...nodes, '[[/SECTION]]\n'].join('\n');
    });
    write(folder, `docs/part-${file}.sdoc`, document(`Part ${file}`, sections));
    write(folder, `src/part${file}.c`, times(20, (index) => code(`part${file}_${index}`, index)).join('\n'));
  }
  const header = 'Code\nUID: CODE\nOPTIONS:\n  MARKUP: Text';
  const fields = ['MID', 'UID', 'HASH', 'TITLE', 'STATEMENT'].map(
    (name) => `  - TITLE: ${name}\n    TYPE: String\n    REQUIRED: False\n`,
  );
  const grammar = `[GRAMMAR]\nELEMENTS:\n- TAG: REQUIREMENT\n  FIELDS:\n${fields.join('')}  RELATIONS:\n  - TYPE: Parent\n`;
  write(folder, 'docs/code.sdoc', document(header, [grammar, ...sidecars]));
  write(
    folder,
    'strictdoc.toml',
    `[project]
features = ["TABLE_SCREEN", "TRACEABILITY_SCREEN", "DEEP_TRACEABILITY_SCREEN", "SEARCH"]
source_nodes = [{ "src/" = { uid = "CODE", node_type = "REQUIREMENT" } }]
`,
  );
}

const LAYERS = 30;

/** The parents of each of `size` nodes, in shapes that a careless walk of the graph would choke on. */
export const SHAPES = {
  'one document with no links': () => () => [],
  'one chain': () => (number) => (number ? [number - 1] : []),
  'one parent of all': () => (number) => (number ? [0] : []),
  'one child of all': (size) => (number) => (number ? [] : times(size - 1, (other) => other + 1)),
  [`stacks of ${LAYERS} diamonds`]: () => (number) => {
    const step = number % (3 * LAYERS + 1);
    return step === 0 ? [] : step % 3 ? [number - (step % 3)] : [number - 1, number - 2];
  },
};

export function shapedProject(folder, shape, size) {
  const parentsOf = SHAPES[shape](size);
  const node = (number) =>
    `[REQUIREMENT]\nUID: R-${number}\nTITLE: Step ${number}\nSTATEMENT: It shall do step ${number}.\n${relations(parentsOf(number).map((parent) => `R-${parent}`))}`;
  write(folder, 'all.sdoc', document('All', times(size, node)));
}
