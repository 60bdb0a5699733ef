import * as task from 'azure-pipelines-task-lib/task';
import { Writable } from 'node:stream';
import { taskInputs } from './inputs';

/** The library writes every value that it reads to the debug log, tokens included. */
function unlogged<Result>(read: () => Result): Result {
  task.setStdStream(new Writable({ write: (_chunk, _encoding, done) => done() }));
  try {
    return read();
  } finally {
    task.setStdStream(process.stdout);
  }
}

/** The agent gives every task the job's token, as the login of this service connection. */
function jobToken(): string | undefined {
  return (
    task.getEndpointAuthorizationParameter('SYSTEMVSSCONNECTION', 'AccessToken', true) ??
    task.getEndpointAuthorization('SYSTEMVSSCONNECTION', true)?.parameters.AccessToken
  );
}

/** The text of each input, with the task's own defaults, by its name in task.json. */
export function givenInputs(): Record<string, string | undefined> {
  return unlogged(() => {
    const given = Object.fromEntries(
      taskInputs().map(({ name, optionName }) => [
        name,
        task.getInput(name)?.trim() || task.getInput(optionName)?.trim(),
      ]),
    );
    return {
      ...given,
      token: given.token || (process.env.VERSIONING_TOKEN ? undefined : jobToken()),
      // GitTools' task always sets its variables.
      exportVariables: given.exportVariables || 'true',
    };
  });
}
