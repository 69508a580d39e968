import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

// Finding and linking some 200 ES modules takes Node a fifth of a second, so the command that ships is joined into a few
// CommonJS files. They lie one folder below `dist/`, as do the modules that find other files from their own address.

/** Small libraries that most commands load. All others stay where they are installed. */
const JOINED = [
  'commander',
  'diff',
  'eslint-visitor-keys',
  'eta',
  'get-east-asian-width',
  'ignore',
  'toml-eslint-parser',
];

function licenceOf(name) {
  const folder = join(import.meta.dirname, 'node_modules', name);
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n\n${readFileSync(join(folder, file), 'utf8')}`;
}

const packaging = {
  name: 'packaging',
  // `npm link` sets this only once, and each build makes the file anew.
  writeBundle: ({ dir }) => chmodSync(join(dir, 'plumbline.cjs'), 0o755),
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'LICENSES.txt', source: JOINED.map(licenceOf).join('\n\n') });
  },
};

export default {
  input: { plumbline: 'dist/cli/main.js' },
  platform: 'node',
  external: (id) => /^[@a-z][^:]*$/.test(id) && !id.startsWith('dist/') && !JOINED.includes(id),
  plugins: [packaging],
  output: {
    dir: 'dist/bin',
    cleanDir: true,
    format: 'cjs',
    entryFileNames: '[name].cjs',
    chunkFileNames: '[name]-[hash].cjs',
  },
};
