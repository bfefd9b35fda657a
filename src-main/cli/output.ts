import type { Fault, Warning } from '../../src-shared/errors.ts';
import type { Repair } from '../../src-shared/spec/spec.ts';
import { UNWATCHED, type Progress, type TaskContext } from '../../src-shared/task.ts';

/** Users' text may hold escape sequences, which a terminal would obey. */
function plain(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');
}

export function printLine(text = ''): void {
  process.stdout.write(`${plain(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** Rows in columns, padded to line up. */
export function printTable(rows: string[][]): void {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  for (const row of rows)
    printLine(
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    );
}

function printNotice(label: string, message: string, repairs: Repair[] = []): void {
  const offers = repairs.map(({ description, call }) => `\n  ${description}:\n  > ${call}\n`);
  clearProgress();
  process.stderr.write(plain(`${label}: ${message}\n${offers.join('')}`));
}

export function printWarnings(warnings: Warning[]): void {
  for (const { message, repairs } of warnings) printNotice('Warning', message, repairs);
}

export function printFault({ message, repairs }: Fault): void {
  printNotice('Error', message, repairs);
}

/** One line that rewrites itself, on a terminal only. */
export function showProgress({ message, fraction }: Progress): void {
  if (!process.stderr.isTTY) return;
  const line = fraction === undefined ? message : `${message} ${Math.floor(100 * fraction)} %`;
  process.stderr.write(`\r\x1b[K${plain(line).slice(0, process.stderr.columns - 1)}`);
}

/** Work that shows its progress, and that Ctrl-C simply ends. */
export const WITH_PROGRESS: TaskContext = { ...UNWATCHED, progress: showProgress };

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
}
