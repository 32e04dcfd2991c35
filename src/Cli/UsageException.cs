namespace Bilinear.Cli;

/// <summary>The arguments are each valid, but do not make sense together.</summary>
internal sealed class UsageException(string message) : Exception(message);
