using System.Runtime.CompilerServices;

namespace ClosureModel.Formats;

/// <summary>
/// A view for PureHDF, which follows a ring of soft links until the stack overflows and the process dies. Here the read
/// fails first, and it takes the link for a broken one. The view starts where the file's addresses count from.
/// </summary>
internal sealed class GuardedStream(Stream inner, long shift = 0) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = inner.Length - shift;

    public override long Position { get => inner.Position - shift; set => inner.Position = value + shift; }

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        inner.ReadExactly(buffer);
        return buffer.Length;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        inner.Seek(origin == SeekOrigin.Begin ? offset + shift : offset, origin) - shift;

    public override void Flush() => inner.Flush();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
