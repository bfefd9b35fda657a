import { detailsOf } from '../../../src-shared/filter/details.ts';
import type { Report } from '../../../src-shared/filter/result.ts';
import { formatNumber } from '../../../src-shared/format.ts';
import { minimizedCosts, roundingComparison } from '../../../src-shared/spec/lp/summary.ts';
import { printLine, printTable } from './terminal.ts';

/** What a linear program or a search for coefficients adds to the verdict. Other designs have none of it. */
export function printLpFigures(report: Report): void {
  for (const { noun, value, bound } of minimizedCosts(report)) {
    const proof = `proven lower bound ${formatNumber(bound)}${report.optimal ? ': optimal' : ''}`;
    printLine(`\nMinimized ${noun}: ${formatNumber(value)}; ${proof}.`);
  }
  const { adders, initialAdders } = detailsOf(report);
  if (adders !== undefined)
    printLine(
      `\nAdders in multiplierless hardware: ${adders}. The filter with the most margin needs ${initialAdders}.`,
    );
  const comparison = roundingComparison(report);
  if (comparison.length === 0) return;
  const rows = comparison.map(({ name, figure, meetsSpec }) => [
    name,
    figure,
    meetsSpec === null ? '-' : meetsSpec ? 'met' : 'missed',
  ]);
  printLine();
  printTable([['Coefficients', 'Error', 'Limits'], ...rows]);
}
