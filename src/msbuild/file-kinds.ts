export const PROJECT_FILE = /\.(cs|fs|vb|sql|msbuild)proj$/i;
export const SOLUTION_FILE = /\.sln[xf]?$/i;
/** MSBuild imports the nearest of each into every project. */
export const INHERITED_FILE = /^Directory\.(Build\.(props|targets)|Packages\.props)$/i;
