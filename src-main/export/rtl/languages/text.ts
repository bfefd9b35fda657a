import { toAscii, toCommentText, wrapItems } from '../../text.ts';

export function indented(lines: string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

/** In ASCII, which all tools read. They obey comments such as "synthesis translate_off", so a user's text must not form one. */
export function commentLines(marker: string, lines: string[]): string[] {
  return lines.map((line) => {
    const text = toCommentText(toAscii(line))
      .replace(/(translate|synthesis|lint)_(?=off|on)/gi, '$1 ')
      .replace(/^(\s*)(?=verilator|synopsys|synthesis|pragma|psl|rtl_|altera|cadence|exemplar)/i, '$1> ');
    return `${marker} ${text}`.trimEnd();
  });
}

export function wrappedComment(marker: string, text: string): string[] {
  return commentLines(marker, wrapItems(text.split(' '), ' ', 104));
}

/** Both languages have integers of 32 bits. A larger number needs a sized literal. */
export function fitsInteger(value: bigint): boolean {
  return value > -(2n ** 31n) && value < 2n ** 31n;
}
