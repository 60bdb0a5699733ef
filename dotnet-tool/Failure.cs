/// <summary>A problem that the user can fix, told without a stack trace.</summary>
sealed class Failure(string message) : Exception(message)
{
    /// <summary>Writes the message, and gives the exit status.</summary>
    public int Report()
    {
        Console.Error.WriteLine($"error: {Message}");
        return 1;
    }
}
