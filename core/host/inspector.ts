import type { Finding } from '../sdk/finding.ts';
import type { JsonSchema } from '../sdk/json-schema.ts';
import type { Study } from '../sdk/study.ts';
import { castFor } from './cast.ts';
import { checkResult } from './check-result.ts';
import type { Installation } from './installation.ts';
import { foldersToConfine, type Plugin } from './registry.ts';
import { SolverError, WorkerProcess } from './worker-process.ts';
import type { Tasks } from './worker/protocol.ts';

const TIME_LIMIT_SECONDS = 30;

/** Answers quick questions about solvers and studies, from a worker for each plugin that stays warm. */
export class Inspector implements Disposable {
  readonly #installation: Installation;
  readonly #workers = new Map<Plugin, WorkerProcess>();
  readonly #queues = new Map<Plugin, Promise<unknown>>();
  #isDisposed = false;

  constructor(installation: Installation) {
    this.#installation = installation;
  }

  async inputSchema(solver: string): Promise<JsonSchema> {
    const { plugin, module } = this.#installation.registry.solver(solver);
    return this.#ask(plugin, 'describe', { module });
  }

  /** Rejects with `InputError` if the study could not be run as it stands. */
  async preview({
    solver,
    input,
  }: Pick<Study, 'solver' | 'input'>): Promise<Tasks['preview']['answer']> {
    const { plugin, module } = this.#installation.registry.solver(solver);
    return this.#ask(plugin, 'preview', { module, input });
  }

  /** A third party's linear solver has no part in it, as the worker is confined for the solver's plugin only. */
  async draft({ solver, input }: Pick<Study, 'solver' | 'input'>): Promise<Finding | undefined> {
    const { registry } = this.#installation;
    const found = registry.solver(solver);
    const finding = await this.#ask(found.plugin, 'draft', {
      ...castFor(registry, found, {}).assignment,
      input,
    });
    return (
      finding &&
      checkResult({ scalars: {}, tables: {}, warnings: [], findings: [finding] }).findings?.[0]
    );
  }

  [Symbol.dispose](): void {
    this.#isDisposed = true;
    for (const worker of this.#workers.values()) worker[Symbol.dispose]();
  }

  #workerFor(plugin: Plugin): WorkerProcess {
    if (this.#isDisposed) throw new SolverError('It is no longer loaded.');
    const warm = this.#workers.get(plugin);
    const worker = warm?.isAlive
      ? warm
      : new WorkerProcess(this.#installation.workerScript, foldersToConfine([plugin]));
    this.#workers.set(plugin, worker);
    return worker;
  }

  #ask<Type extends keyof Tasks>(
    plugin: Plugin,
    type: Type,
    request: Tasks[Type]['request'],
  ): Promise<Tasks[Type]['answer']> {
    const answer = Promise.resolve(this.#queues.get(plugin)).then(async () => {
      const signal = AbortSignal.timeout(1000 * TIME_LIMIT_SECONDS);
      try {
        return await this.#workerFor(plugin).perform(type, request, { signal });
      } catch (error) {
        if (!signal.aborted && !(error instanceof SolverError)) throw error;
        const reason = signal.aborted
          ? `It did not answer within ${TIME_LIMIT_SECONDS} s.`
          : (error as Error).message;
        throw new SolverError(`The plugin "${plugin.manifest.id}" failed. ${reason}`);
      }
    });
    this.#queues.set(
      plugin,
      answer.catch(() => undefined),
    );
    return answer;
  }
}
