/** Turns the designs that the user picked from a script into one specification. */
import { inputError, TapwrightError, type Warning } from '../../errors.ts';
import { stageSpecFrom, type SpecSource } from '../call/source.ts';
import type { ScriptDesign, ScriptReading } from './reading.ts';

function chosen({ designs, errors, format }: ScriptReading, pick?: number | number[]): ScriptDesign[] {
  if (designs.length === 0) throw new TapwrightError(errors[0]);
  const fixes = designs.map(({ line, name, description }, index) => ({
    label: `Line ${line}, ${name} (${description})`,
    options: { pick: index + 1 },
  }));
  if (pick === undefined && designs.length > 1)
    throw inputError(
      'bad-call',
      format
        ? 'The settings differ between channels. Pick those of one channel.'
        : `The script has ${designs.length} designs. Pick one, or several to put in series.`,
      { place: { line: designs[1].line }, field: 'pick', fixes },
    );
  const numbers = [pick ?? 1].flat();
  if (numbers.length === 0 || !numbers.every((number) => Number.isInteger(number) && designs[number - 1]))
    throw inputError('bad-option', `The script's designs are numbered from 1 to ${designs.length}.`, {
      field: 'pick',
      fixes,
    });
  return numbers.map((number) => designs[number - 1]);
}

/** The picked designs as one specification. Several, or coefficients, become a cascade. */
export function pickDesigns(
  reading: ScriptReading,
  pick?: number | number[],
): SpecSource & { designs: ScriptDesign[]; warnings: Warning[] } {
  const designs = chosen(reading, pick);
  const failure = designs.find(({ error }) => error)?.error;
  const unknowns = [...new Set(designs.flatMap((design) => design.unknowns))];
  if (failure) throw new TapwrightError({ ...failure, ...(unknowns.length > 0 && { unknowns }) });
  const warnings = [...reading.warnings, ...designs.flatMap((design) => design.warnings)];
  const [first] = designs;
  if (designs.length === 1 && first.spec)
    return {
      spec: first.spec,
      isNormalized: first.isNormalized === true,
      ...(first.holdsAtAnyRate && { holdsAtAnyRate: true }),
      designs,
      warnings,
    };
  const stages = designs.flatMap(({ name, spec, isNormalized = false, coefficients }): unknown => {
    if (spec?.response === 'cascade') return spec.stages;
    return { name: name.slice(0, 100), ...(spec ? stageSpecFrom({ spec, isNormalized }) : coefficients) };
  });
  return { spec: { response: 'cascade', stages }, isNormalized: true, designs, warnings };
}
