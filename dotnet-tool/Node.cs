/// <summary>Chooses the Node that runs the command.</summary>
static class Node
{
    const int OldestMajor = 20;

    public static string Find() => Named() ?? NodePackage.Present() ?? Installed() ?? NodePackage.Download();

    static string? Named()
    {
        var name = Environment.GetEnvironmentVariable("VERSIONING_NODE");
        if (string.IsNullOrEmpty(name)) return null;
        return (Path.GetFileName(name) == name ? Programs.OnPath(name) : Programs.CanRun(name) ? name : null)
            ?? throw new Failure($"VERSIONING_NODE is '{name}', which is not a program. Set it to the path of Node {OldestMajor} or later, or unset it.");
    }

    static string? Installed()
    {
        if (Programs.OnPath("node") is not { } node) return null;
        var (status, version) = Programs.Capture(node, ["--version"]);
        return status == 0 && int.TryParse(version.TrimStart('v').Split('.')[0], out var major) && major >= OldestMajor ? node : null;
    }
}
