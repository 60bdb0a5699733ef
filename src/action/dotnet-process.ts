import * as core from '@actions/core';
import { exec } from '@actions/exec';
import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Launch } from '../dotnet/command/run';
import { messageOf } from '../errors/failure';
import { inertLine } from '../host/inert-text';

export const launchOnRunner: Launch = async (args, env, cwd) => {
  // The library keeps its child to itself. Node announces it here, so that it can end with a cancelled step.
  const children: ChildProcess[] = [];
  const note = (message: unknown): void => void children.push((message as { process: ChildProcess }).process);
  const stop = (): void => children.forEach((child) => child.kill());
  subscribe('child_process', note);
  process.prependOnceListener('exit', stop);

  // The library's own echo would print the arguments as they are, where the runner looks for commands.
  core.info(inertLine(`> dotnet ${args.join(' ')}`));
  try {
    const status = await exec('dotnet', [...args], {
      cwd,
      env: env as Record<string, string>,
      input: Buffer.alloc(0),
      silent: true,
      ignoreReturnCode: true,
      listeners: { stdout: (data) => process.stdout.write(data), stderr: (data) => process.stderr.write(data) },
    });
    return { status, signal: children[0]?.signalCode ?? null };
  } catch (error) {
    if (!messageOf(error).startsWith('Unable to locate executable file')) throw error;
    throw Object.assign(new Error(messageOf(error)), { code: 'ENOENT' });
  } finally {
    unsubscribe('child_process', note);
    process.off('exit', stop);
    // A build server that outlives dotnet may hold these open, and with them the step.
    for (const { stdout, stderr } of children) [stdout, stderr].forEach((stream) => stream?.destroy());
  }
};
