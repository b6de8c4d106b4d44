import { expect, it, vi } from 'vitest';
import { ROOT } from '../../../test/support/study.ts';
import { InputError } from '../../sdk/index.ts';
import { openInstallation } from '../installation.ts';
import { runJob } from '../jobs.ts';
import { SolverError } from '../worker-process.ts';

const installation = openInstallation(`${ROOT}dist`);
installation.registry.add(`${ROOT}test/fixtures/plugins/probe`, { isBuiltIn: true });

const act = (input, options) =>
  runJob(installation, { format: 1, solver: 'probe.act', input }, options);

/** Signal 0 only asks whether the process exists. */
const waitUntilGone = (pid, timeout) =>
  vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow(), { timeout });

it('runs a solver in a process of its own, which ends with the job', async () => {
  const pid = (await act({ action: 'pid' })).scalars.value.value;

  expect(pid).not.toBe(process.pid);
  await waitUntilGone(pid, 10_000);
});

it('stops a solver that never yields within a second of being cancelled', async () => {
  const cancel = new AbortController();
  let pid;
  const onProgress = ({ message }) => {
    pid = Number(message);
    cancel.abort(new Error('Cancelled.'));
  };

  await expect(act({ action: 'spin' }, { signal: cancel.signal, onProgress })).rejects.toThrow(
    'Cancelled.',
  );

  await waitUntilGone(pid, 1000);
});

it('thins progress out, but delivers the last report', async () => {
  const fractions = [];

  await act({ action: 'count' }, { onProgress: ({ fraction }) => fractions.push(fraction) });

  expect(fractions.length).toBeLessThan(1000);
  expect(fractions.at(-1)).toBe(1);
});

it('hands a file to the solver, or names the field whose file cannot be read', async () => {
  const readFile = (name) =>
    name === 'a.csv' ? new Uint8Array(7) : Promise.reject(new Error('No such file.'));

  expect((await act({ action: 'read', file: 'a.csv' }, { readFile })).scalars.value.value).toBe(7);
  await expect(act({ action: 'read', file: 'b.csv' }, { readFile })).rejects.toThrow(
    'input.file: No such file.',
  );
});

it("checks the input with the solver's schema", async () => {
  const failure = await act({ action: 'pdi' }).catch((error) => error);

  expect(failure).toBeInstanceOf(InputError);
  expect(failure.problems[0].path).toEqual(['input', 'action']);
});

it.each([
  ['throw', /plugin "probe".*It gave up/],
  ['crash', /plugin "probe".*exit status 3/],
  ['flag', /plugin "probe".*failure is not text/],
  ['ragged', /plugin "probe".*"odd" differ in length/],
])('names the plugin whose solver fails by: %s', async (action, message) => {
  const failure = await act({ action }).catch((error) => error);

  expect(failure).toBeInstanceOf(SolverError);
  expect(failure.message).toMatch(message);
});
