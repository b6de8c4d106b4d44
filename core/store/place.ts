// Putting a whole project file in its place.
import { randomUUID } from 'node:crypto';
import { existsSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { onFile, ProjectError } from './errors.ts';
import { ProjectFile } from './project-file.ts';

export function hasContent(path: string): boolean {
  return existsSync(path) && statSync(path).size > 0;
}

export function withoutLinks(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

function checkReplaceable(path: string): void {
  if (!hasContent(path)) return;
  using other = ProjectFile.open(path).claimed();
  if (other.isReadOnly) throw new ProjectError(path, 'readOnly');
}

/**
 * Writes a project beside its place and then renames it, so that the place never holds a part of one.
 * It replaces only another project.
 */
export function writeNewProject(path: string, write: (file: ProjectFile) => void): void {
  checkReplaceable(path);
  const temporary = `${path}.${randomUUID().slice(0, 8)}.tmp`;
  try {
    {
      using file = ProjectFile.create(temporary, path);
      write(file);
    }
    onFile(path, () => {
      // A journal left by a file that is gone would be played back into the new one.
      if (!hasContent(path)) rmSync(`${path}-journal`, { force: true });
      renameSync(temporary, path);
    });
  } finally {
    if (existsSync(temporary)) rmSync(temporary);
  }
}
