using System.Runtime.InteropServices;

namespace ClosureModel.Numerics.Fourier;

/// <summary>
/// Hands out zeroed memory on cache-line boundaries, which managed arrays cannot promise, and frees it all at once.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int CacheLine = 64, HugePage = 2 << 20, AdviseHugePages = 14;
    private readonly List<nint> blocks = [];

    public long Bytes { get; private set; }

    public T* Allocate<T>(long count)
        where T : unmanaged
    {
        var bytes = checked((nuint)(count * sizeof(T)));
        var isHuge = bytes >= HugePage && OperatingSystem.IsLinux();
        var block = NativeMemory.AlignedAlloc(bytes, (nuint)(isHuge ? HugePage : CacheLine));
        blocks.Add((nint)block);

        // A pencil crosses a page at each level, which with small pages overruns the processor's table of them.
        if (isHuge && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out var advise))
        {
            _ = ((delegate* unmanaged<void*, nuint, int, int>)advise)(block, bytes, AdviseHugePages);
        }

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
