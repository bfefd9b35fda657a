import { workerData } from 'node:worker_threads';
import { instantiateKernels, type KernelMemory } from '../kernels/kernels.ts';
import { ChannelQueue } from './channel-queue.ts';
import { convolveBlock, type Convolution } from './convolution.ts';

export interface SecondThread {
  memory: KernelMemory;
  convolution: Convolution;
  queue: Int32Array;
}

const { memory, convolution, queue } = workerData as SecondThread;
const { kernels } = instantiateKernels(memory);
new ChannelQueue(queue).serve((history, samples, frames) =>
  convolveBlock(kernels, convolution, history, samples, frames),
);
