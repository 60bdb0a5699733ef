/** The kinds of project that nearly every repository is made of. */
export const PROJECT_FILE = /\.(cs|fs|vb|sql|msbuild)proj$/i;
/** Whatever else dotnet takes for a project, too. */
export const ANY_PROJECT_FILE = /\.\w*proj$/i;
/** A C# file that dotnet builds with no project. */
export const FILE_BASED_APP = /\.cs$/i;
export const SOLUTION_FILE = /\.sln[xf]?$/i;
/** MSBuild imports the nearest of each into every project. */
export const INHERITED_FILE = /^Directory\.(Build\.(props|targets)|Packages\.props)$/i;
