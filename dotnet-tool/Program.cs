// The dotnet tool only finds a Node, and hands the command line to the bundled command.
try
{
    return Programs.HandOver(Node.Find(), [Path.Join(AppContext.BaseDirectory, "cli", "index.js"), .. args]);
}
catch (Failure failure)
{
    return failure.Report();
}
