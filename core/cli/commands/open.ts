import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import openInBrowser from 'open';
import { DIST_FOLDER } from '../../host/dist-folder.ts';
import { createApp } from '../../host/http/app.ts';
import { serveOnLoopback } from '../../host/http/loopback.ts';
import { openInstallation } from '../../host/installation.ts';
import { Workbench } from '../../host/workbench/workbench.ts';
import { interruption } from '../interruption.ts';

const DOWNLOAD_TIMEOUT_MS = 300_000;

export interface OpenOptions {
  browser?: boolean;
  port?: number;
}

const hasDisplay =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** The package `electron` fetches its binary on first use, and then gives its path. */
function findElectron(): string | undefined {
  console.error('Looking for Electron. The first start downloads it, which can take a minute.');
  const { status, stdout } = spawnSync(process.execPath, ['--print', "require('electron')"], {
    cwd: DIST_FOLDER,
    encoding: 'utf8',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  return status === 0 ? stdout.trim().split('\n').at(-1) : undefined;
}

/** Resolves when the window has been closed, or with the reason why there could be none. */
async function runDesktop(project?: string): Promise<string | undefined> {
  if (!hasDisplay) return 'There is no display for a window';
  const electron = findElectron();
  if (!electron) return "Electron's binary cannot be had here";

  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const child = spawn(
    electron,
    [join(DIST_FOLDER, '..'), ...(project ? [`--project=${project}`] : [])],
    {
      stdio: 'inherit',
      env,
    },
  );
  const [status] = (await once(child, 'exit').catch(() => [1])) as [number | null];
  return status === 0 ? undefined : 'Electron did not start, or ended with an error';
}

async function runInBrowser(project: string | undefined, port?: number): Promise<void> {
  using workbench = new Workbench(openInstallation());
  if (project) workbench.open(project, false);
  using server = await serveOnLoopback(createApp(workbench, join(DIST_FOLDER, 'renderer')), port);

  const stopped = once(interruption(), 'abort');
  console.error('Debye is serving its workbench at this address. Press Ctrl+C to stop it.');
  console.log(server.url);
  if (hasDisplay && process.stdout.isTTY) await openInBrowser(server.url).catch(() => undefined);
  await stopped;
  if (workbench.project.isDirty)
    console.error('Unsaved work has been kept. The next start offers it.');
}

export async function open(
  file: string | undefined,
  { browser, port }: OpenOptions,
): Promise<void> {
  const project = file && resolve(file);
  if (!browser) {
    const obstacle = await runDesktop(project);
    if (!obstacle) return;
    console.error(`${obstacle}, so the same workbench is served to your browser.`);
  }
  await runInBrowser(project, port);
}
