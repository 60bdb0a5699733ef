/** Azure Pipelines allows only letters and digits in an input's name, so `tag-prefix` is `tagPrefix`. */
export function taskInputName(option: string): string {
  return option.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}
