import { MIB } from '../../sdk/bytes.ts';
import { jobLimits } from './limits.ts';

const INTERVAL_MS = 200;

/** Ends a task that takes too much memory, or shows no sign of life for too long. */
export class Watchdog implements Disposable {
  readonly #timer: NodeJS.Timeout;
  #lastHeard = performance.now();

  constructor(pid: number, stop: (reason: string) => void) {
    const { memoryMib, silenceSeconds } = jobLimits();
    const look = async () => {
      if (performance.now() - this.#lastHeard > 1000 * silenceSeconds) {
        stop(
          `It reported no progress for ${silenceSeconds} s, and was stopped. If it needs longer, set DEBYE_PLUGIN_SILENCE_SECONDS.`,
        );
      }
      // V8's own limit misses typed arrays, so the process is measured from outside.
      const { default: pidusage } = await import('pidusage');
      const { memory } = await pidusage(pid).catch(() => ({ memory: 0 }));
      if (memory > memoryMib * MIB) {
        stop(
          `It took more than ${memoryMib} MiB of memory, and was stopped. If it needs more, set DEBYE_PLUGIN_MEMORY_MIB.`,
        );
      }
    };
    this.#timer = setInterval(() => void look(), INTERVAL_MS);
  }

  hear(): void {
    this.#lastHeard = performance.now();
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
  }
}
