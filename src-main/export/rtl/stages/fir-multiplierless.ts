/** An FIR filter in transposed form. One adder graph makes all products, and each polyphase component has a branch. */
import { adderGraph } from '../../../../src-shared/adders/search.ts';
import type { FirStage } from '../../../../src-shared/arithmetic/datapath.ts';
import { assign, when, type Circuit, type Stream } from '../circuit/circuit.ts';
import { both, equals, valueOf } from '../circuit/expression.ts';
import { pipelinedProducts } from './products.ts';
import { decimationPhase, scheduleOutputs } from './rate.ts';
import { adderTree, NO_TERM, polyphase, sumRange, transposedSum, type Sum } from './sums.ts';

export function multiplierlessFir(circuit: Circuit, stage: FirStage, input: Stream, spacing: number): Sum {
  const { taps, up, down } = stage;
  const products = pipelinedProducts(circuit, input, { name: 'x', constants: taps, graph: adderGraph(taps) });
  const { times, valid } = products;
  if (up === 1 && down === 1) {
    const block = circuit.block(
      'Transposed form: partial sum k holds the taps from k on, or their negative.',
    );
    return { ...transposedSum(block, 'partial', taps, times, valid), ...block.delay('partial', products) };
  }

  const block = circuit.block(
    `A branch in transposed form for each polyphase component.${up > 1 ? '' : ' Each input goes to one branch.'}`,
  );
  const phase = up > 1 ? undefined : decimationPhase(block, 'phase', valid, down);
  const branches = polyphase(taps, up > 1 ? up : down).map((component, p) =>
    transposedSum(
      block,
      `branch${p}_partial`,
      component,
      times,
      phase ? both(valid, equals(phase, p)) : valid,
    ),
  );
  if (phase) {
    const complete = block.delay('branches', { ...products, valid: both(valid, equals(phase, 0)) });
    return adderTree(
      circuit,
      complete,
      branches.filter((branch) => branch !== NO_TERM),
    );
  }

  const outputs = scheduleOutputs(circuit, products, stage, spacing);
  const commutator = circuit.block('Each output is the sum of one branch.');
  const total = commutator.register('total', sumRange(stage));
  const choices = branches.map((branch) => assign(total, valueOf(branch)));
  commutator.run(when(outputs.valid, [{ kind: 'case', selector: outputs.phase, branches: choices }]));
  return { ...commutator.delay('total', outputs), value: total, negated: false };
}
