// A project as the command line uses it: with no draft, and claimed only for the moment of a write.
import { randomUUID } from 'node:crypto';
import { accessSync, constants } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Study } from '../sdk/study.ts';
import { type Outcome, prepareRun, replacing, statusOf } from './add-run.ts';
import { hasFault, onFile, ProjectError } from './errors.ts';
import { fileParts, sourceOf } from './parts.ts';
import { hasContent } from './place.ts';
import { ProjectFile } from './project-file.ts';

const PATIENCE_MS = 4000;

/** Runs side by side may share a project, and each holds it only for a moment. */
async function withTurn(operation: () => void): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; ;) {
    try {
      return operation();
    } catch (error) {
      if (!hasFault(error, 'busy') || Date.now() > deadline) throw error;
      await setTimeout(200 * Math.random());
    }
  }
}

/** Fails before a solve, not after it, if the result could not be stored. */
export function checkAppendable(path: string): Promise<void> {
  return withTurn(() => {
    if (!hasContent(path)) return onFile(path, () => accessSync(dirname(path), constants.W_OK));
    using file = ProjectFile.open(path).claimed();
    if (file.isReadOnly) throw new ProjectError(path, 'readOnly');
    file.verify();
  });
}

/** Stores a study, in place of one with its name and solver, with a new run and the files that it read. */
export async function appendRun(
  path: string,
  { name, solver, input }: Required<Study>,
  contents: Map<string, Uint8Array>,
  outcome: Omit<Outcome, 'study' | 'files' | 'status' | 'message'>,
): Promise<void> {
  const imported = await Promise.all([...contents].map((entry) => fileParts(...entry)));
  const files = imported.map(({ file }) => file);

  const { parts, addTo } = await prepareRun({
    ...outcome,
    ...statusOf(outcome.result),
    study: { solver, input },
    files,
  });
  const source = sourceOf([...parts, ...imported.map(({ part }) => part)]);

  await withTurn(() => {
    // Created in place, a new file is locked by SQLite against another run that creates it too.
    if (!hasContent(path)) ProjectFile.create(path)[Symbol.dispose]();
    using file = ProjectFile.open(path).claimed();
    const before = file.readIndex();
    const twin = before.studies.find((other) => other.name === name && other.solver === solver);
    const study = { id: twin?.id ?? randomUUID(), name, solver, input };
    const index = {
      studies: replacing(before.studies, study, 'id'),
      runs: before.runs,
      files: files.reduce((all, own) => replacing(all, own, 'name'), before.files),
    };
    file.write(addTo(index, study.id), [source]);
  });
}
