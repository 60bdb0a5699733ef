import { execFileSync } from 'node:child_process';
import { cleanEnv, scratch } from './scratch';

/** Runs a C# program in the invariant culture. It reads one question a line, and writes one answer a line. */
export function askCSharp(program, questions) {
  const source = `#:property PublishAot=false\n#:property InvariantGlobalization=true\n${program}`;
  const options = {
    cwd: scratch({ 'oracle.cs': source }),
    env: cleanEnv(),
    input: questions.join('\n'),
    maxBuffer: 1e8,
  };
  const output = execFileSync('dotnet', ['run', '--disable-build-servers', 'oracle.cs'], options).toString();
  return output.split(/\r?\n/).slice(-questions.length - 1, -1);
}
