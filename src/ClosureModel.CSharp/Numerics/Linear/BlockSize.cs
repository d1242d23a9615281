namespace ClosureModel.Numerics;

/// <summary>The unknowns of a point. As a constant of a type, it lets the compiler unroll the loops over them.</summary>
internal interface ISize
{
    int Count { get; }
}

/// <summary>The sizes of blocks: as types up to 24, in base five, and as a plain number beyond.</summary>
internal static class BlockSize
{
    public static BlockRing NewRing(Layout layout, int full) =>
        !System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported ? AheadOfTime(layout, full)
        : (layout.Size / 5) switch
        {
            0 => NewRing<Zero>(layout, full),
            1 => NewRing<One>(layout, full),
            2 => NewRing<Two>(layout, full),
            3 => NewRing<Three>(layout, full),
            4 => NewRing<Four>(layout, full),
            _ => new BlockRing<Any>(new(layout.Size), layout, full),
        };

    /// <summary>The native library is compiled whole, so it holds only the size of a star's regions.</summary>
    private static BlockRing AheadOfTime(Layout layout, int full) => layout.Size == 6
        ? new BlockRing<Digits<One, One>>(default, layout, full)
        : new BlockRing<Any>(new(layout.Size), layout, full);

    private static BlockRing NewRing<TFives>(Layout layout, int full)
        where TFives : struct, ISize => (layout.Size % 5) switch
        {
            0 => new BlockRing<Digits<TFives, Zero>>(default, layout, full),
            1 => new BlockRing<Digits<TFives, One>>(default, layout, full),
            2 => new BlockRing<Digits<TFives, Two>>(default, layout, full),
            3 => new BlockRing<Digits<TFives, Three>>(default, layout, full),
            _ => new BlockRing<Digits<TFives, Four>>(default, layout, full),
        };

    private readonly record struct Any(int Count) : ISize;

    private readonly struct Digits<TFives, TOnes> : ISize
        where TFives : struct, ISize
        where TOnes : struct, ISize
    {
        /// <summary>The compiler folds a static field that is set, at less cost than the calls that set it.</summary>
        private static readonly int Number = (5 * default(TFives).Count) + default(TOnes).Count;

        public int Count => Number;
    }

    private readonly struct Zero : ISize
    {
        public int Count => 0;
    }

    private readonly struct One : ISize
    {
        public int Count => 1;
    }

    private readonly struct Two : ISize
    {
        public int Count => 2;
    }

    private readonly struct Three : ISize
    {
        public int Count => 3;
    }

    private readonly struct Four : ISize
    {
        public int Count => 4;
    }
}
