/** The properties that an MSBuild file sets, in order. What a target sets comes too late for any project file to read. */
export function propertiesIn(element) {
  if (element.name === 'PropertyGroup') return element.children.map(({ name }) => name);
  return element.name === 'Target' ? [] : element.children.flatMap(propertiesIn);
}
