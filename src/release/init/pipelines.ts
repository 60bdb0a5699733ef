/** What a first pipeline does. No value in it means anything to YAML, a shell or a CI service. */
export interface PipelineJob {
  /** Our options, by their public names. */
  readonly options: readonly (readonly [name: string, value: string])[];
  /** The arguments of each dotnet command. */
  readonly commands: readonly string[];
}

interface Pipeline {
  readonly file: string;
  readonly write: (job: PipelineJob) => string;
}

/** From version 12, npm installs from git only when it is told to. */
const INSTALL = 'npm install --global --allow-git=root github:org/versioning-action#v1';

const indented = (spaces: number, lines: readonly string[]): string =>
  lines.map((line) => `${' '.repeat(spaces)}${line}\n`).join('');

const flagsOf = ({ options }: PipelineJob): string =>
  options.map(([name, value]) => ` --${name} ${word(value)}`).join('');

/** Double quotes are the ones that Bash and cmd share. */
export const word = (text: string): string => (text.includes(' ') ? `"${text}"` : text);

function github({ options, commands }: PipelineJob): string {
  const inputs = [...options.map(([name, value]) => `${name}: '${value}'`), 'dotnet: |'];
  return `name: Build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - uses: org/versioning-action@v1
        id: version
        with:
${indented(10, inputs)}${indented(12, commands)}      - uses: actions/upload-artifact@v4
        with:
          name: packages-\${{ steps.version.outputs.version }}
          path: artifacts
`;
}

function azure(job: PipelineJob): string {
  const steps = job.commands.map((command) => `- script: versioning${flagsOf(job)} dotnet ${command}`);
  return `trigger:
  branches:
    include: ['*']
  tags:
    include: ['*']

pool:
  vmImage: ubuntu-latest

steps:
  - checkout: self
    persistCredentials: true
  - task: UseDotNet@2
    inputs:
      version: 10.0.x
  - script: ${INSTALL}
${indented(2, steps)}  - publish: artifacts
    artifact: packages
`;
}

/** The SDK's image has no Node, so the version reaches it as a variable. */
function gitlab(job: PipelineJob): string {
  const script = job.commands.map((command) => `- dotnet ${command} $VERSIONING_MSBUILD_ARGS`);
  return `version:
  stage: .pre
  image: node:24
  script:
    - ${INSTALL}
    - versioning report${flagsOf(job)}
  artifacts:
    reports:
      dotenv: versioning.env

build:
  image: mcr.microsoft.com/dotnet/sdk:10.0
  script:
${indented(4, script)}  artifacts:
    paths: [artifacts]
`;
}

export const PIPELINES = {
  github: { file: '.github/workflows/build.yml', write: github },
  azure: { file: 'azure-pipelines.yml', write: azure },
  gitlab: { file: '.gitlab-ci.yml', write: gitlab },
} satisfies Record<string, Pipeline>;

export type PipelineService = keyof typeof PIPELINES;
