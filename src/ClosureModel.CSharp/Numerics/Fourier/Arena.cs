using System.Runtime.InteropServices;

namespace ClosureModel.Numerics.Fourier;

/// <summary>
/// Hands out zeroed memory on cache-line boundaries, which managed arrays cannot promise, and frees it all at once.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int CacheLine = 64;
    private readonly List<nint> blocks = [];

    public long Bytes { get; private set; }

    public T* Allocate<T>(long count)
        where T : unmanaged
    {
        var bytes = checked((nuint)(count * sizeof(T)));
        var block = NativeMemory.AlignedAlloc(bytes, CacheLine);
        blocks.Add((nint)block);
        NativeMemory.Clear(block, bytes);
        Bytes += (long)bytes;
        return (T*)block;
    }

    public T* Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var block = Allocate<T>(values.Length);
        values.CopyTo(new Span<T>(block, values.Length));
        return block;
    }

    public void Dispose()
    {
        blocks.ForEach(block => NativeMemory.AlignedFree((void*)block));
        blocks.Clear();
    }
}
