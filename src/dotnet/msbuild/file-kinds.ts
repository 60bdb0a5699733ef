export const PROJECT_FILE = /\.(cs|fs|vb|sql|msbuild)proj$/i;
export const SOLUTION_FILE = /\.sln[xf]?$/i;
