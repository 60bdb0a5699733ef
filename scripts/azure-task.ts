// The task.json of the Azure Pipelines task, from the options table.
import { taskInputs } from '../src/azure-task/inputs';
import { flag, type Option } from '../src/options/option';
import { everydayFirst } from './input-order';

/** A checkbox would always give true or false, and many switches have a default that depends on the config. */
function field({ type }: Option) {
  const choices = type === flag || /^[\w-]+(\|[\w-]+){2,}$/.test(type.placeholder) ? type.placeholder.split('|') : [];
  if (choices.length === 0) return { type: type.repeatable ? 'multiLine' : 'string' };
  const options = Object.fromEntries(choices.map((choice) => [choice, choice]));
  return { type: 'pickList', options, properties: { EditableOptions: 'True' } };
}

/** It declares no `outputVariables`: the agent would then never set a job variable of such a name, such as `major`. */
export function taskManifest(version: string) {
  const [Major, Minor, Patch] = version.split(/[.+-]/).map(Number);
  const inputs = taskInputs().sort((one, other) => everydayFirst(one.optionName, other.optionName));
  const handler = { target: 'index.js' };
  return {
    id: '246319dd-7f81-4827-a04c-204b758c501a',
    name: 'Versioning',
    friendlyName: 'Versioning for .NET',
    description: 'Gives a .NET build its version, from the config that it has and a shallow clone, and says why.',
    helpMarkDown: '[The manual](https://github.com/org/versioning-action/blob/v1/docs/reference/azure-task.md)',
    author: 'versioning-action',
    category: 'Build',
    version: { Major, Minor, Patch },
    // The first with the handler Node20_1.
    minimumAgentVersion: '3.232.1',
    instanceNameFormat: 'Versioning',
    inputs: inputs.map(({ name, optionName, option }) => ({
      name,
      ...(name !== optionName && { aliases: [optionName] }),
      label: name,
      ...field(option),
      required: false,
      helpMarkDown: option.default ? `${option.description} Default: ${option.default}.` : option.description,
    })),
    execution: { Node24: handler, Node20_1: handler },
  };
}
