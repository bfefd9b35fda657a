import { bandCells } from '../../../src-shared/filter/band-text.ts';
import { headlineOf } from '../../../src-shared/filter/headline.ts';
import type { BandReport } from '../../../src-shared/filter/result.ts';
import { multiplicationsPerInput } from '../../../src-shared/filter/rates.ts';
import { changesRate } from '../../../src-shared/filter/stages.ts';
import { formatNumber } from '../../../src-shared/format.ts';
import { specRows } from '../../../src-shared/projects/changes.ts';
import { tableOf } from '../data.ts';
import {
  describeForm,
  describePrecision,
  describeStage,
  outputRateOf,
  roundOffRows,
  specText,
  stageEquation,
  stageTitle,
} from '../header.ts';
import { conversionPlots, conversionStagePlot } from './conversion-plots.ts';
import { noisePlot } from './noise-plot.ts';
import { reportPlots, stagePlot } from './plots.ts';
import type { ExportModel, ExportStage } from '../model.ts';
import { drawPlot, escapeHtml } from './svg-plot.ts';
import { numberText } from '../text.ts';

const STYLE = `
:root { --text: #1b1f26; --muted: #586271; --line: #dfe3e8; --page: #fff; --shade: #f5f6f8;
  --filter: #0b6bcb; --exact: #d97a00; --good: #11703f; --bad: #b92a25; color-scheme: light dark }
@media screen and (prefers-color-scheme: dark) {
  :root { --text: #e4e7ec; --muted: #9ca6b5; --line: #333a45; --page: #1c2026; --shade: #14171b;
    --filter: #5aa9ff; --exact: #f2a53a; --good: #58cf93; --bad: #ff8f87 }
}
body { max-width: 880px; margin: 32px auto; padding: 0 20px; background: var(--page); color: var(--text);
  font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 24px }
h2 { margin: 28px 0 8px; font-size: 16px }
p { margin: 4px 0 }
.verdict { margin: 14px 0 8px; font-size: 17px; font-weight: 600 }
.good { color: var(--good) } .bad, .warn { color: var(--bad) } .muted, th { color: var(--muted) }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 4px 14px 4px 0; border-bottom: 1px solid var(--line); font-weight: 400; text-align: left }
pre { padding: 10px; border-radius: 5px; background: var(--shade); font-size: 12px; white-space: pre-wrap }
.plots { display: grid; grid-template-columns: 1fr 1fr; gap: 14px 16px; margin-top: 20px }
figure { margin: 0; break-inside: avoid } figure:first-child { grid-column: 1 / -1 }
figcaption { margin-left: 64px; font-weight: 600 }
text { fill: var(--muted); font-size: 11.5px; text-anchor: middle } text.left { text-anchor: end }
path { fill: none; stroke: var(--filter); stroke-width: 1.3; stroke-linejoin: round }
.grid { stroke: var(--line); stroke-width: .7 } .frame, .guide { stroke: var(--muted); stroke-width: .7 }
.mask { stroke: var(--text); stroke-dasharray: 5 3 } .exact { stroke: var(--exact) }
.stage { stroke: var(--muted); stroke-width: .7 }`;

function table(header: string[], rows: string[][]): string {
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeHtml(cell)}</${tag}>`).join('')}</tr>`;
  return `<table>\n${[row('th', header), ...rows.map((cells) => row('td', cells))].join('\n')}\n</table>`;
}

function bandRow(band: BandReport): string[] {
  const outcome = band.met ? '✓ met' : '✗ missed';
  return [...bandCells(band), band.met === null ? '' : outcome];
}

const MARKS = { good: '✓ ', warn: '⚠ ', bad: '✗ ', muted: '' };

function verdictLine({ result: { report, sampleRate } }: ExportModel): string {
  const { tone, text } = headlineOf(report, sampleRate);
  return `<p class="verdict ${tone}">${MARKS[tone]}${escapeHtml(text)}${report.stable ? '; stable' : ''}</p>`;
}

function measurements({ result: { report, sampleRate }, warnings }: ExportModel): string {
  const header = [
    'Band',
    sampleRate === null ? 'Range' : 'Range (Hz)',
    'Figure',
    'Wanted',
    'Reached',
    'Margin',
    'Limit',
  ];
  const { error, lowerBound, bands } = report;
  const proof =
    error !== null && typeof lowerBound === 'number'
      ? `<p class="muted">Largest weighted error ${formatNumber(error)}; proven lower bound ${formatNumber(lowerBound)}.</p>`
      : '';
  return [
    ...warnings.map(({ message }) => `<p class="bad">${escapeHtml(message)}</p>`),
    bands.length > 0 ? table(header, bands.map(bandRow)) : '',
    proof,
  ].join('\n');
}

function roundOffSection(model: ExportModel): string {
  const rows = roundOffRows(model);
  if (rows.length === 0) return '';
  return `<h2>Arithmetic of the ${model.target ? 'CMSIS-DSP' : 'C'} export</h2>\n${table(['Figure', 'Value'], rows)}
<div class="plots">${noisePlot(model).map(drawPlot).join('')}</div>\n`;
}

function coefficientListing(stage: ExportStage): string {
  const { names, rows } = tableOf(stage.filter);
  const lines = [names.split(','), ...rows.map((row) => row.map(numberText))].map((row) => row.join(', '));
  return `<p>${escapeHtml(stageEquation(stage))}</p>\n<pre>${lines.join('\n')}</pre>`;
}

/** A single filter's coefficients, or a part for each stage of a cascade. */
function stageSections(model: ExportModel): string {
  const { stages } = model;
  if (stages.length === 1) return `<h2>Coefficients</h2>\n${coefficientListing(stages[0])}`;
  const plotOf = changesRate(stages) ? conversionStagePlot : stagePlot;
  const sections = stages.map(
    (stage, index) => `<h2>${escapeHtml(stageTitle(stage, index))}</h2>
<p class="muted">${escapeHtml(describeStage(stage))}</p>
${drawPlot(plotOf(model, index))}
${coefficientListing(stage)}`,
  );
  return sections.join('\n');
}

/** One page with no script and nothing to fetch. */
export function writeReport(model: ExportModel): string {
  const { name, result, exact, stages, sampleRate } = model;
  const isMultirate = changesRate(stages);
  const rates = [sampleRate, outputRateOf(model)].flatMap((rate) => (rate ? `${rate} Hz` : []));
  const facts = [
    describeForm(model),
    isMultirate
      ? `${formatNumber(multiplicationsPerInput(stages))} multiplications per input`
      : `${result.report.multipliers} multipliers`,
    rates.join(' to ') || 'any sample rate',
    describePrecision(model),
  ];
  const rounded = exact === result ? '' : ' Blue is the rounded filter, orange the exact one.';
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>${escapeHtml(name)}</title>
<style>${STYLE}</style>
<h1>${escapeHtml(name)}</h1>
<p class="muted">${escapeHtml(facts.join(' · '))}</p>
${verdictLine(model)}
${measurements(model)}
<div class="plots">
${(isMultirate ? conversionPlots : reportPlots)(model).map(drawPlot).join('\n')}
</div>
<p class="muted">Dashed lines are the limits or the target.${stages.length > 1 ? ' Thin gray lines are the stages.' : ''}${rounded}</p>
${roundOffSection(model)}<h2>Specification</h2>
${table(['Argument', 'Value'], specRows(result.spec))}
<pre>${escapeHtml(specText(result.spec))}</pre>
${stageSections(model)}
<p class="muted">Measured and written by Tapwright.</p>
</html>
`;
}
