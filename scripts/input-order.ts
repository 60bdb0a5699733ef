/** The inputs that most pipelines use. action.yml, task.json and the reference list them first, in this order. */
export const EVERYDAY = 'path dotnet feed push api-key create-tag notes list changed-since check-api strict'.split(' ');

const rank = (name: string): number => (EVERYDAY.includes(name) ? EVERYDAY.indexOf(name) : EVERYDAY.length);

export const everydayFirst = (one: string, other: string): number => rank(one) - rank(other);
