/** Merges the channels' findings, and gives each its filter and its explanation. */

import { formatList, formatNumber } from '../../../src-shared/format.ts';
import type { ChannelName } from '../../../src-shared/signal/info.ts';
import type { SpectralLine, Suggestion } from '../../../src-shared/signal/suggestions.ts';
import type { Spec } from '../../../src-shared/specification.ts';
import type { Finding } from './findings.ts';
import { MAINS_WANDER } from './lines.ts';

/** A Butterworth notch of order 4 and width B is 40 dB down within B / 20 of its center. */
const NOTCH_ORDER = 4;
const WIDTH_PER_DEVIATION = 20;
/** In hertz. */
const HUM_WIDTH = { min: 2, max: 10 };
const TONE_QUALITY = 100;
const MAX_NAMED_CHANNELS = 4;

type Proposal = Pick<Suggestion, 'title' | 'spec'> & { found: string; advice: string };

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));
const hertz = (frequency: number): string => `${formatNumber(frequency, frequency < 1000 ? 4 : 5)} Hz`;
const heightOf = (lines: SpectralLine[]): string =>
  `${Math.round(Math.max(...lines.map(({ prominenceDb }) => prominenceDb)))} dB above the spectrum around it`;

function notches(lines: SpectralLine[], widthOf: (line: SpectralLine) => number): Spec {
  return {
    response: 'notchiir',
    filterOrder: NOTCH_ORDER,
    centerFrequency: lines.map(({ frequency }) => rounded(frequency, 6)),
    bandwidth: lines.map((line) => rounded(widthOf(line), 2)),
  };
}

const PROPOSALS: Record<Finding['kind'], (finding: Finding) => Proposal> = {
  hum({ frequency, lines, binWidth }) {
    const harmonics = lines.filter(({ harmonic }) => harmonic !== 1);
    const count = `${harmonics.length} ${harmonics.length === 1 ? 'harmonic' : 'harmonics'}`;
    const widthOf = ({ harmonic = 1 }: SpectralLine): number =>
      Math.max(
        HUM_WIDTH.min,
        binWidth,
        Math.min(HUM_WIDTH.max, WIDTH_PER_DEVIATION * MAINS_WANDER * harmonic),
      );
    const withHarmonics = harmonics.length > 0 ? ` with ${count}` : '';
    return {
      title: `Remove ${10 * Math.round(frequency / 10)} Hz hum${withHarmonics}`,
      found: `Mains hum of ${hertz(frequency)}${withHarmonics} stands ${heightOf(lines)} and`,
      advice: lines.length > 1 ? 'A narrow notch at each line removes it.' : 'A narrow notch removes it.',
      spec: notches(lines, widthOf),
    };
  },
  tone: ({ frequency, lines, binWidth }) => ({
    title: `Remove the tone at ${hertz(frequency)}`,
    found: `A steady tone at ${hertz(frequency)} stands ${heightOf(lines)} and`,
    advice: 'Unless it is a part of what you measure, a narrow notch removes it.',
    spec: notches(lines, () => Math.max(3 * binWidth, frequency / TONE_QUALITY)),
  }),
  drift: ({ frequency }) => ({
    title: `Remove drift below ${hertz(rounded(frequency, 2))}`,
    found: `Slow drift below ${hertz(rounded(frequency, 2))}`,
    advice:
      'Unless the slow changes are what you measure, a highpass filter removes them, and the offset too.',
    spec: { response: 'highpassiir', filterOrder: 4, halfPowerFrequency: rounded(frequency, 2) },
  }),
  noise({ frequency }) {
    const edge = rounded(frequency, 3);
    return {
      title: `Remove noise above ${hertz(edge)}`,
      found: `The signal sinks into a flat noise floor at ${hertz(edge)}. The noise above that`,
      advice: 'A lowpass filter removes most of it.',
      spec: {
        response: 'lowpassiir',
        passbandFrequency: edge,
        stopbandFrequency: 2 * edge,
        passbandRipple: 0.1,
        stopbandAttenuation: 40,
      },
    };
  },
};

function isSame(first: Finding, second: Finding): boolean {
  if (first.kind !== second.kind) return false;
  const tolerance = { hum: 1, tone: first.binWidth, drift: Infinity, noise: Infinity }[first.kind];
  return Math.abs(first.frequency - second.frequency) <= tolerance;
}

/** The strongest finding, with every line that any channel has. For noise, the one that keeps the widest band. */
function merged(group: Finding[]): Finding {
  const weightOf = ({ kind, frequency, powerShare }: Finding): number =>
    kind === 'noise' ? frequency : powerShare;
  const ranked = group.toSorted((first, second) => weightOf(second) - weightOf(first));
  const lines = new Map(
    ranked.toReversed().flatMap((finding) => finding.lines.map((line) => [line.harmonic, line] as const)),
  );
  return {
    ...ranked[0],
    lines: [...lines.values()].sort((first, second) => first.frequency - second.frequency),
  };
}

/** A channel that has only a harmonic of the hum shows it as a tone, which the hum's notches already remove. */
function withHarmonicsAsHum(findings: Finding[]): Finding[] {
  const hums = findings.filter(({ kind }) => kind === 'hum');
  return findings.flatMap((finding) => {
    if (finding.kind !== 'tone') return [finding];
    const isNear = ({ frequency }: SpectralLine): boolean =>
      Math.abs(frequency - finding.frequency) <= finding.binWidth;
    const hum = hums.find(({ lines }) => lines.some(isNear));
    if (!hum) return [finding];
    if (hums.some(({ column }) => column === finding.column)) return [];
    const { harmonic } = hum.lines.filter(isNear)[0];
    return [
      { ...finding, kind: 'hum', frequency: hum.frequency, lines: [{ ...finding.lines[0], harmonic }] },
    ];
  });
}

function placeOf(columns: number[], channels: ChannelName[]): string {
  if (channels.length === 1) return '';
  if (columns.length === channels.length) return ' It is in every channel.';
  const names = channels.filter(({ column }) => columns.includes(column)).map(({ name }) => name);
  return ` It is only in ${names.length > MAX_NAMED_CHANNELS ? `${names.length} of the ${channels.length} channels` : formatList(names)}.`;
}

export function suggestionsFor(
  findings: Finding[],
  channels: ChannelName[],
  sampleRate: number,
): Suggestion[] {
  const groups: Finding[][] = [];
  for (const finding of withHarmonicsAsHum(findings)) {
    const group = groups.find(([first]) => isSame(first, finding));
    if (group) group.push(finding);
    else groups.push([finding]);
  }
  const kinds = Object.keys(PROPOSALS);
  groups.sort(([first], [second]) => kinds.indexOf(first.kind) - kinds.indexOf(second.kind));
  return groups.map((group) => {
    const finding = merged(group);
    const { kind, frequency, powerShare } = finding;
    const { title, found, advice, spec } = PROPOSALS[kind](finding);
    const columns = [...new Set(group.map(({ column }) => column))];
    const lines = finding.lines.map(({ bin, steadiness, ...line }) => line);
    const percent =
      powerShare > 0.99 ? 'over 99' : powerShare < 1e-4 ? 'under 0.01' : formatNumber(100 * powerShare, 2);
    const channel =
      channels.length > 1 ? ` of ${channels.find(({ column }) => column === finding.column)?.name}` : '';
    return {
      kind,
      title,
      reason: `${found} holds ${percent} % of the power${channel}.${placeOf(columns, channels)} ${advice}`,
      evidence: { frequency, powerShare, columns, ...(lines.length > 0 && { lines }) },
      spec: { ...spec, sampleRate },
    };
  });
}
