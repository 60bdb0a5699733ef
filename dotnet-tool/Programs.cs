using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

/// <summary>Finds and starts other programs, never through a shell.</summary>
static class Programs
{
    /// <summary>Only full paths count, so that a program in the checkout is never run.</summary>
    public static string? OnPath(string name)
    {
        var file = OperatingSystem.IsWindows() && !Path.HasExtension(name) ? $"{name}.exe" : name;
        return (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Join(folder.Trim('"'), file))
            .FirstOrDefault(path => Path.IsPathFullyQualified(path) && CanRun(path));
    }

    public static bool CanRun(string path) => File.Exists(path) && (OperatingSystem.IsWindows() || access(path, ExecutePermission) == 0);

    /// <summary>Runs a program with no input, and gives its exit status and all that it wrote.</summary>
    public static (int Status, string Output) Capture(string program, string[] args, string folder = "")
    {
        using var process = Start(new(program, args)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        process.StandardInput.Close();
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        return (process.ExitCode, output);
    }

    /// <summary>Gives a program this one's streams and signals, and returns its exit status.</summary>
    public static int HandOver(string program, string[] args) =>
        OperatingSystem.IsWindows() ? RunAsChild(program, args) : throw Become(program, args);

    static int RunAsChild(string program, string[] args)
    {
        // The console sends Ctrl-C to the child too, which decides how the run ends.
        Console.CancelKeyPress += (_, press) => press.Cancel = true;
        using var process = Start(new(program, args));
        process.WaitForExit();
        return process.ExitCode;
    }

    /// <summary>Replaces this process with the program, and so returns only a failure.</summary>
    static Failure Become(string program, string[] args)
    {
        RemoveDiagnosticPorts();
        execv(program, [program, .. args, null]);
        return new Failure($"Cannot start {program}: {Marshal.GetLastPInvokeErrorMessage()}.");
    }

    /// <summary>.NET makes a socket and two pipes for debuggers, and removes them only when it shuts down.</summary>
    static void RemoveDiagnosticPorts()
    {
        try
        {
            foreach (var path in Directory.GetFiles(Path.GetTempPath(), $"*-{Environment.ProcessId}-*"))
            {
                var name = Path.GetFileName(path);
                if (name.StartsWith($"clr-debug-pipe-{Environment.ProcessId}-") || name.StartsWith($"dotnet-diagnostic-{Environment.ProcessId}-"))
                    File.Delete(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Three empty files that stay behind are no reason to fail a build.
        }
    }

    static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new Failure(error.Message);
        }
    }

    const int ExecutePermission = 1;

    [DllImport("libc")]
    static extern int access(string path, int mode);

    [DllImport("libc", SetLastError = true)]
    static extern int execv(string path, string?[] argv);
}
