import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { systemError, TapwrightError, type ErrorInfo } from '../../src-shared/errors.ts';
import { builtFile } from '../files/paths.ts';
import type { ActionInput, ActionName, ActionOutput } from './actions.ts';

export type StoreRequest = { ticket: number; name: ActionName; input: unknown } | 'close';

export type StoreMessage =
  | { type: 'done'; ticket: number; output: unknown }
  | { type: 'failed'; ticket: number; error: ErrorInfo }
  | { type: 'changed' };

interface PendingRequest {
  resolve(output: never): void;
  reject(error: Error): void;
}

/** The store in a thread of its own, so that a slow disk or another process's lock never stalls the window. */
export class StoreClient {
  private readonly path: string;
  private readonly onOutsideChange: () => void;
  private readonly pending = new Map<number, PendingRequest>();
  private worker?: Worker;
  private lastTicket = 0;

  constructor(path: string, onOutsideChange: () => void) {
    this.path = path;
    this.onOutsideChange = onOutsideChange;
  }

  /** Starts the thread while the window loads. */
  warmUp(): void {
    // The window's own first request reports any error.
    this.run('listProjects', undefined).catch(() => undefined);
  }

  /** Requests are served in order. */
  run<Name extends ActionName>(name: Name, input: ActionInput<Name>): Promise<ActionOutput<Name>> {
    return new Promise((resolve, reject) => {
      const ticket = ++this.lastTicket;
      this.worker ??= this.spawn();
      this.worker.postMessage({ ticket, name, input } satisfies StoreRequest);
      this.pending.set(ticket, { resolve, reject });
    });
  }

  /** Waits for the requests that were made before. */
  async close(): Promise<void> {
    if (!this.worker) return;
    this.worker.postMessage('close' satisfies StoreRequest);
    await once(this.worker, 'exit').catch(() => undefined);
  }

  private spawn(): Worker {
    let crash = 'it ended without an answer';
    return new Worker(builtFile('store.worker.cjs'), { workerData: this.path, execArgv: [] })
      .on('message', (message: StoreMessage) => this.receive(message))
      .on('error', (error: Error) => (crash = error.message))
      .on('exit', () => {
        this.worker = undefined;
        const message = `The project store failed: ${crash}. What was saved before is safe; try again.`;
        for (const { reject } of this.pending.values()) reject(systemError('database-crashed', message));
        this.pending.clear();
      });
  }

  private receive(message: StoreMessage): void {
    if (message.type === 'changed') return this.onOutsideChange();
    const request = this.pending.get(message.ticket);
    this.pending.delete(message.ticket);
    if (message.type === 'done') request?.resolve(message.output as never);
    else request?.reject(new TapwrightError(message.error));
  }
}
