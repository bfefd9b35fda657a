import { changesRate, type FilterStage } from '../../../../src-shared/filter/stages.ts';
import type { OverflowCounts } from '../../../../src-shared/signal/info.ts';
import { simulationKernels, type SimulationKernels } from '../../../kernels/simulation-kernels.ts';
import type { Workspace } from '../../../kernels/workspace.ts';
import type { Planes } from '../../../stream/samples.ts';
import { ZeroStuffedStage } from '../multirate.ts';
import { RunningSeries, startStage, type SeriesOptions, type StageOptions } from '../series.ts';
import type { RunningStage } from '../stage.ts';
import { sumBitsOf } from './memory.ts';
import type { Conversion, Filtering, IntegerTaps, SampleStep, StageProgram } from './program.ts';
import { AllpassPairStage, float32Sections, integerSections } from './recursive.ts';
import { Float32TapsStage, IntegerTapsStage, type StageSetting } from './taps.ts';

/** What fixed point has done to the samples so far. */
export interface Tally extends OverflowCounts {
  /** The input samples that lay between two steps. */
  rounded: number;
  /** The largest magnitude of an input sample, in the signal's units. */
  peak: number;
}

/** Whether float64 holds every partial sum, so that the faster float64 convolution is exact. */
function fitsFloat64({ taps, imaginaryTaps = [], inputBits }: IntegerTaps): boolean {
  return sumBitsOf([[...taps, ...imaginaryTaps]], inputBits) <= 53;
}

function startFiltering(
  setting: StageSetting,
  stage: FilterStage,
  filtering: Filtering,
  options: StageOptions,
): RunningStage {
  const { workspace, channels } = setting;
  const { filter } = stage;
  const atHighRate = (sections: RunningStage): RunningStage =>
    changesRate([stage]) ? new ZeroStuffedStage(workspace, sections, stage, channels) : sections;
  if (filtering.kind === 'integer-taps') {
    if (!fitsFloat64(filtering)) return new IntegerTapsStage(setting, stage, filtering);
    const [b, bImag] = [filtering.taps.map(Number), filtering.imaginaryTaps?.map(Number)];
    return startStage(workspace, { ...stage, filter: { kind: 'fir', b, bImag } }, options);
  }
  if (filtering.kind === 'integer-sections') return atHighRate(integerSections(setting, filtering));
  if (filtering.kind === 'float32-allpass') return new AllpassPairStage(setting, stage, filtering.pair);
  if (filtering.kind === 'float32-taps' && filter.kind === 'fir')
    return new Float32TapsStage(setting, stage, filter, filtering.isOldestFirst);
  if (filtering.kind === 'float32-sections' && filter.kind === 'sos')
    return atHighRate(float32Sections(setting, filter.sos, filtering.isTransposed));
  return startStage(workspace, stage, options);
}

/** Stages that compute what exported code computes. There is one program for each stage. */
export class BitTrueSeries extends RunningSeries {
  /** It goes on counting after a reset. */
  readonly tally: Tally = { input: 0, internal: 0, output: 0, rounded: 0, peak: 0 };
  private readonly workspace: Workspace;
  private readonly kernels: SimulationKernels;
  private readonly programs: StageProgram[];

  constructor(workspace: Workspace, stages: FilterStage[], programs: StageProgram[], options: SeriesOptions) {
    const kernels = simulationKernels(workspace);
    super(workspace, stages, { ...options, direct: true }, (index, stageOptions) =>
      startFiltering(
        { workspace, kernels, ...stageOptions },
        stages[index],
        programs[index].filtering,
        stageOptions,
      ),
    );
    this.workspace = workspace;
    this.kernels = kernels;
    this.programs = programs;
  }

  protected override runStage(index: number, input: Planes, output: Planes): void {
    const { before, filtering, after } = this.programs[index];
    const run = (): void => super.runStage(index, input, output);
    for (const step of before) this.apply(step, input);
    if (!('conversion' in filtering)) run();
    else if (filtering.kind === 'integer-sections' || this.stages[index] instanceof IntegerTapsStage)
      this.converting(filtering.conversion, run);
    else {
      run();
      this.convert(filtering.conversion, output);
    }
    for (const step of after) this.apply(step, output);
  }

  private converting(
    { shift, bits, truncates = false, wraps = false, place }: Conversion,
    run: () => void,
  ): void {
    this.kernels.setConversion(shift, bits, truncates, wraps);
    run();
    this.tally[place] += this.kernels.takeOverflows();
  }

  private convert(conversion: Conversion, planes: Planes, factor = 2 ** -conversion.shift): void {
    this.converting(conversion, () => {
      for (const { byteOffset, length } of planes)
        this.kernels.convertSamples(byteOffset, length, factor, conversion.truncates ?? false);
    });
  }

  private quantize({ fullScale, bits, place }: SampleStep & { kind: 'quantize' }, planes: Planes): void {
    const { tally, kernels } = this;
    const step = fullScale * 2 ** (1 - bits);
    for (const plane of place === 'input' ? planes : []) {
      const { min, max } = this.workspace.extent(plane);
      tally.peak = Math.max(tally.peak, -min, max);
      // Full scale itself is one step past the largest word. It is rounded down, and is no overflow.
      if (max < fullScale - step) continue;
      for (let n = 0; n < plane.length; n++)
        if (plane[n] > fullScale - 0.75 * step && plane[n] <= fullScale) plane[n] = fullScale - 0.75 * step;
    }
    kernels.takeInexact();
    this.convert({ shift: 0, bits, place }, planes, 1 / step);
    if (place === 'input') tally.rounded += kernels.takeInexact();
  }

  private apply(step: SampleStep, planes: Planes): void {
    if (step.kind === 'quantize') return this.quantize(step, planes);
    if (step.kind === 'convert') return this.convert(step.conversion, planes);
    for (const { byteOffset, length } of planes)
      if (step.kind === 'scale') this.kernels.scaleSamples(byteOffset, length, step.factor);
      else this.kernels.roundToFloat32(byteOffset, length);
  }
}
