/** The circuit of a whole datapath. */
import type { Datapath, DatapathStage, SectionsStage } from '../../../src-shared/arithmetic/datapath.ts';
import type { Architecture, HardwareReport } from '../../../src-shared/export/hardware.ts';
import { Circuit, inputPort, type Module, type Stream } from './circuit/circuit.ts';
import { BIT, both, signedWord, TRUE, type Expression } from './circuit/expression.ts';
import { resourcesOf } from './circuit/resources.ts';
import { cic } from './stages/cic.ts';
import { multiplierlessFir } from './stages/fir-multiplierless.ts';
import { parallelFir } from './stages/fir-parallel.ts';
import { serialFir, serialFirSteps } from './stages/fir-serial.ts';
import { downsample, inputInterval, timer, upsample } from './stages/rate.ts';
import { parallelSections } from './stages/sections.ts';
import { serialSections, serialSectionsSteps } from './stages/sections-serial.ts';
import { convert, stageOutput } from './stages/sums.ts';

export interface Hardware {
  module: Module;
  report: HardwareReport;
  /** After this many clocks without input, every output has appeared. */
  drainClocks: number;
}

const FIR_FILTERS = { parallel: parallelFir, serial: serialFir, multiplierless: multiplierlessFir };

interface Pace {
  /** Clocks between the samples that a stage computes: its outputs if it is polyphase, or else all at its high rate. */
  spacing: number;
  /** Clocks between its inputs. */
  interval: number;
}

/** `demand` is the interval of the next stage. */
function paceOf(stage: DatapathStage, architecture: Architecture, demand: number): Pace {
  const isSerial = architecture === 'serial';
  if (stage.kind === 'fir') {
    const spacing = Math.max(demand, isSerial ? serialFirSteps(stage) : 1);
    return { spacing, interval: inputInterval(stage, spacing) };
  }
  const steps = isSerial && stage.kind === 'sections' ? serialSectionsSteps(stage) : 1;
  const spacing = Math.max(Math.ceil(demand / stage.down), steps);
  return { spacing, interval: stage.up * spacing };
}

function sections(
  circuit: Circuit,
  stage: SectionsStage,
  input: Stream,
  architecture: Architecture,
  spacing: number,
): Stream {
  const x = upsample(circuit, input, stage.up, spacing);
  const y =
    architecture === 'serial'
      ? serialSections(circuit, stage, x)
      : parallelSections(circuit, stage, x, architecture === 'multiplierless');
  const { data, ...timing } = downsample(circuit, y, stage.down);
  return convert(
    circuit.part('output'),
    { ...timing, value: data, negated: false },
    stage.state.fractionalBits,
    stage.output,
  );
}

function buildStage(
  circuit: Circuit,
  stage: DatapathStage,
  input: Stream,
  architecture: Architecture,
  spacing: number,
): Stream {
  if (stage.kind === 'sections') return sections(circuit, stage, input, architecture, spacing);
  const sum =
    stage.kind === 'fir'
      ? FIR_FILTERS[architecture](circuit, stage, input, spacing)
      : cic(circuit, stage, input, spacing, architecture === 'multiplierless');
  return stageOutput(circuit, stage, sum);
}

function inputRegister(
  circuit: Circuit,
  bits: number,
  interval: number,
): { ready: Expression; input: Stream } {
  const block = circuit.block(
    `The input register.${interval > 1 ? ` It takes a sample every ${interval} clocks at most.` : ''}`,
  );
  const wait = interval > 1 ? timer(block, 'countdown', interval) : undefined;
  const offered = inputPort('in_valid', BIT);
  const valid = wait ? block.wire('take', both(offered, wait.isOver)) : offered;
  wait?.startOn(valid);
  const data = block.store('x', inputPort('in_data', signedWord(bits)), valid);
  return { ready: wait?.isOver ?? TRUE, input: { data, ...block.delay('x', { valid, latency: 0 }) } };
}

export function buildHardware(name: string, datapath: Datapath, architecture: Architecture): Hardware {
  const paces: Pace[] = [];
  for (const stage of [...datapath].reverse())
    paces.unshift(paceOf(stage, architecture, paces[0]?.interval ?? 1));
  const circuit = new Circuit();
  const [inputBits, clocksPerSample] = [datapath[0].input.bits, paces[0].interval];
  const { ready, input } = inputRegister(circuit, inputBits, clocksPerSample);
  const output = datapath.reduce((x, stage, index) => {
    if (datapath.length > 1) circuit.block(`Stage ${index + 1}: ${stage.name}`);
    const part = datapath.length > 1 ? circuit.part(`s${index + 1}`) : circuit;
    return buildStage(part, stage, x, architecture, paces[index].spacing);
  }, input);

  const module = { name, inputBits, blocks: circuit.blocks, ready, output };
  const { bits, fractionalBits } = datapath[datapath.length - 1].output;
  const report = {
    module: name,
    architecture,
    inputBits,
    outputBits: bits,
    outputFractionalBits: fractionalBits,
    latency: output.latency,
    clocksPerSample,
    ...resourcesOf(module),
  };
  return { module, report, drainClocks: paces.reduce((sum, { interval }) => sum + interval, output.latency) };
}
