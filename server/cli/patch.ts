import { paint, plain } from './output.js';

const STYLES = { '+': 'green', '-': 'red', '@': 'cyan' } as const;

export function paintDiff(line: string): string {
  const style = STYLES[line[0] as keyof typeof STYLES];
  return style ? paint(process.stdout, style, plain(line)) : plain(line);
}
