using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace ClosureModel.Native;

/// <summary>How a call ended. The header has the same numbers.</summary>
internal enum Status
{
    Ok,
    Unsettled,
    BadArgument,
    Failed,
}

/// <summary>
/// One call from another program: its message, and its floating-point traps. The closure relies on infinities, which
/// would stop a program that traps them, as MESA can. So the traps are off until the call is disposed.
/// </summary>
internal readonly unsafe ref partial struct Call
{
    private readonly Span<byte> message;
    private readonly FloatingPointState callers;

    // A guest in another program collects no garbage in the background.
    static Call() => System.Runtime.GCSettings.LatencyMode = System.Runtime.GCLatencyMode.Batch;

    public Call(byte* message, int size)
    {
        _ = Hold(out callers);
        this.message = message is null || size < 0 ? default : new(message, size);
        End(Status.Ok, "");
    }

    /// <summary>Writes as much of the text as fits, and ends it with a zero.</summary>
    public Status End(Status status, string text)
    {
        if (!message.IsEmpty)
        {
            Utf8.FromUtf16(text, message[..^1], out _, out int length);
            message[length] = 0;
        }

        return status;
    }

    public Status Fail(Exception error) => error switch
    {
        BadArgumentException => End(Status.BadArgument, error.Message),
        OutOfMemoryException => End(Status.Failed, "There is not enough memory."),
        _ => End(Status.Failed, error.Message),
    };

    public void Dispose() => _ = Restore(in callers);

    [LibraryImport("m", EntryPoint = "feholdexcept")]
    private static partial int Hold(out FloatingPointState state);

    [LibraryImport("m", EntryPoint = "fesetenv")]
    private static partial int Restore(in FloatingPointState state);

    /// <summary>Room for C's fenv_t, which takes 32 bytes on x64 and fewer on Arm.</summary>
    [InlineArray(8)]
    private struct FloatingPointState
    {
        private long first;
    }
}
