const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,2}))?$/i;
const DIGITS = 9;
const NS = 10 ** DIGITS;

/**
 * Reads times in seconds as whole nanoseconds since the second in which the trace starts. That keeps them exact for
 * 104 days, even where they count from 1970.
 */
export class Timeline {
  #origin: number | undefined;

  #since(seconds: number, nanoseconds: number): number {
    this.#origin ??= seconds;
    return (seconds - this.#origin) * NS + nanoseconds;
  }

  /** NaN for what is no number. */
  read(text: string): number {
    let seconds = 0;
    let fraction = 0;
    let scale = 0;
    for (let index = 0; index < text.length; index++) {
      const digit = text.charCodeAt(index) - 48;
      if (digit === -2 && scale === 0 && index > 0) scale = NS;
      else if (digit < 0 || digit > 9 || scale === 1) return this.#readAnyForm(text);
      else if (scale === 0) seconds = seconds * 10 + digit;
      else {
        scale /= 10;
        fraction += digit * scale;
      }
    }
    return text === '' || seconds > Number.MAX_SAFE_INTEGER ? Number.NaN : this.#since(seconds, fraction);
  }

  #readAnyForm(text: string): number {
    const [, sign, whole = '', fraction = '', exponent = '0'] = DECIMAL.exec(text.replace('−', '-')) ?? [];
    if (whole + fraction === '') return Number.NaN;
    const point = whole.length + Number(exponent);
    const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point + DIGITS + 1, '0');
    const [before, after] = [digits.slice(0, Math.max(0, point)), digits.slice(Math.max(0, point))];
    const nanoseconds = Math.round(Number(after.padEnd(DIGITS + 1, '0').slice(0, DIGITS + 1)) / 10);
    const way = sign === '-' ? -1 : 1;
    return Number.isSafeInteger(Number(before)) ? this.#since(way * Number(before), way * nanoseconds) : Number.NaN;
  }

  /** As seconds again. */
  format(time: number): string | undefined {
    if (!Number.isFinite(time)) return undefined;
    const total = BigInt(this.#origin ?? 0) * BigInt(NS) + BigInt(time);
    const digits = String(total < 0n ? -total : total).padStart(DIGITS + 1, '0');
    const fraction = digits.slice(-DIGITS).replace(/0+$/, '');
    return `${total < 0n ? '-' : ''}${digits.slice(0, -DIGITS)}${fraction && `.${fraction}`}`;
  }
}
