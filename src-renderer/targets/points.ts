import { angle, complex, magnitude, polar, type Complex } from '../../src-shared/numeric/complex.ts';
import { fromDecibels } from '../../src-shared/numeric/decibels.ts';
import { unwrapPhases } from '../../src-shared/spec/catalog/arbitrary/phase.ts';
import type { Spec } from '../../src-shared/specification.ts';
import type { TargetKind } from '../../src-shared/target/read-target.ts';
import { targetEntryOf } from '../../src-shared/target/with-target.ts';
import type { Vector } from '../form/vector-text.ts';
import type { Changes } from '../design/paths.ts';
import { hertzRateOf } from '../design/sample-rate.ts';
import { roundTo } from '../kit/numbers.ts';
import { bandField } from '../../src-shared/spec/catalog/arbitrary/tables.ts';

export type GainScale = 'dB' | 'linear';

export interface PointColumn {
  title: string;
  unit: string;
  /** `undefined` is a gain of 0 in dB. */
  values: (number | undefined)[];
  /** It is shown in another form than it was typed in, so it changes on Enter and not at each key. */
  lazy?: boolean;
  change(row: number, value: number | undefined): Changes;
}

const DEGREE = Math.PI / 180;

function listOf(value: unknown): Vector {
  return Array.isArray(value) ? (value as Vector) : typeof value === 'number' ? [value] : [];
}

function toComplex(item: Vector[number]): Complex {
  return Array.isArray(item) ? complex(...item) : complex(item);
}

/** One band of an arbitrary target, or the only one, as rows of points. Edits come back as changed arguments. */
export class TargetPoints {
  readonly kind: TargetKind;
  readonly frequencies: number[];
  private readonly spec: Spec;
  private readonly band: number | undefined;
  private readonly valueField: string;
  private readonly values: Vector;

  constructor(spec: Spec, band: number | undefined) {
    const { kind, values } = targetEntryOf(spec.response);
    this.spec = spec;
    this.band = band;
    this.kind = kind;
    this.valueField = this.field(values);
    this.frequencies = listOf(spec[this.field('frequencies')]) as number[];
    this.values = listOf(spec[this.valueField]);
  }

  field(base: string): string {
    return bandField(base, this.band);
  }

  get fields(): string[] {
    return [this.field('frequencies'), this.valueField, this.field('weights')];
  }

  get inHertz(): boolean {
    return hertzRateOf(this.spec) !== undefined;
  }

  /** Whether the lists line up, as rows need. */
  get tabular(): boolean {
    const { length } = this.frequencies;
    const weights = listOf(this.spec[this.field('weights')]);
    const values = this.kind === 'response' ? this.values.flat() : this.values;
    const numbers = [this.frequencies, values, weights].every((list) => list.every(Number.isFinite));
    return length > 0 && this.values.length === length && [0, 1, length].includes(weights.length) && numbers;
  }

  /** Decibels cannot show a sign. */
  get signed(): boolean {
    return this.kind === 'gain' && this.values.some((value) => (value as number) < 0);
  }

  get hasZero(): boolean {
    return this.values.some((value) => magnitude(toComplex(value)) === 0);
  }

  private plain(title: string, unit: string, field: string, values: number[]): PointColumn {
    const change = (row: number, value?: number): Changes =>
      value === undefined ? {} : { [field]: values.with(row, value) };
    return { title, unit, values, change };
  }

  private valueColumns(scale: GainScale): PointColumn[] {
    const { valueField, values, kind } = this;
    if (kind === 'delay') return [this.plain('Delay', 'samples', valueField, values as number[])];
    if (kind === 'gain' && scale === 'linear')
      return [this.plain('Gain', '', valueField, values as number[])];
    const responses = values.map(toComplex);
    const set = (row: number, gain: number, phase: number): Changes => {
      const parts = Object.values(polar(gain, phase)).map((part) =>
        Math.abs(part) < 1e-12 * gain ? 0 : roundTo(part, 10),
      ) as [number, number];
      return { [valueField]: values.with(row, kind === 'gain' ? parts[0] : parts) };
    };
    const shown = (level: number): number => Number(level.toFixed(kind === 'gain' ? 4 : 2)) + 0;
    const inDecibels = (gain: number): number | undefined =>
      gain > 0 ? shown(20 * Math.log10(gain)) : undefined;
    const gain: PointColumn = {
      title: 'Gain',
      unit: scale === 'dB' ? 'dB' : '',
      values: responses.map(magnitude).map(scale === 'dB' ? inDecibels : (size) => roundTo(size, 4)),
      lazy: kind === 'response',
      change(row, value) {
        const size = value === undefined ? 0 : scale === 'dB' ? fromDecibels(Math.min(value, 240)) : value;
        return set(row, size, angle(responses[row]));
      },
    };
    if (kind === 'gain') return [gain];
    const phase: PointColumn = {
      title: 'Phase',
      unit: 'degrees',
      values: unwrapPhases(responses).map((turn) => Number((turn / DEGREE).toFixed(1)) + 0),
      lazy: true,
      change: (row, value = 0) => set(row, magnitude(responses[row]), value * DEGREE),
    };
    return [gain, phase];
  }

  columns(scale: GainScale, weighted: boolean): PointColumn[] {
    const given = listOf(this.spec[this.field('weights')]) as number[];
    const weights = this.frequencies.map((_, row) => given[row] ?? given[0] ?? 1);
    return [
      this.plain('Frequency', this.inHertz ? 'Hz' : '× π rad', this.field('frequencies'), this.frequencies),
      ...this.valueColumns(scale),
      ...(weighted ? [this.plain('Weight', '', this.field('weights'), weights)] : []),
    ];
  }

  /** Applies one edit to every list that has an entry for each frequency. */
  private eachList(edit: (list: Vector, field: string) => Vector): Changes {
    const lists = [...this.fields, this.field('ripple')].map((field) => ({
      field,
      list: listOf(this.spec[field]),
    }));
    const full = lists.filter(({ list }) => list.length === this.frequencies.length);
    return Object.fromEntries(full.map(({ field, list }) => [field, edit(list, field)]));
  }

  without(row: number): Changes {
    return this.eachList((list) => list.toSpliced(row, 1));
  }

  /** Adds a point in the middle of the widest step, on the line between its neighbors. */
  withAnother(): Changes {
    const steps = this.frequencies.map(
      (frequency, row) => frequency - (this.frequencies[row - 1] ?? frequency),
    );
    const row = steps.lastIndexOf(Math.max(...steps));
    return this.eachList((list, field) => {
      if (this.kind !== 'response' || field !== this.valueField)
        return list.toSpliced(row, 0, roundTo(((list[row - 1] as number) + (list[row] as number)) / 2, 10));
      const pair = [list[row - 1], list[row]].map(toComplex);
      const [first, second] = unwrapPhases(pair);
      const { re, im } = polar((magnitude(pair[0]) + magnitude(pair[1])) / 2, (first + second) / 2);
      return list.toSpliced(row, 0, [roundTo(re, 10), roundTo(im, 10)]);
    });
  }
}
