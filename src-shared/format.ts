/** A number for people: at most `digits` significant digits, and no trailing zeros. */
export function formatNumber(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e12) ? rounded.toExponential() : String(rounded);
}

/** A number with its unit, which may be empty. */
export function formatAmount(value: number, unit: string, digits = 5): string {
  return `${formatNumber(value, digits)} ${unit}`.trim();
}

/** A frequency in the user's unit, which is hertz when there is a sample rate. */
export function formatFrequency(value: number, sampleRate: number | null): string {
  return sampleRate === null ? formatNumber(value) : `${formatNumber(value)} Hz`;
}

/** "a", "a and b", "a, b and c". */
export function formatList(items: string[], conjunction = 'and'): string {
  return items.length < 2
    ? items.join('')
    : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** The start of a user's text, for quoting in a message. */
export function excerpt(text: string, length = 40): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
