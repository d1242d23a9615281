using ClosureModel.Numerics;

namespace ClosureModel.Model;

/// <summary>Where a user's formula acts. Saved cases hold these names.</summary>
internal enum TermKind
{
    Stress,
    Flux,
    HeatFlux,
}

/// <summary>The arithmetic of a user's term, as a function of the eddies and of the constants that it reads.</summary>
internal sealed class TermRecord(TermKind kind, Recording recording, Parameter[] reads)
{
    /// <summary>In a saved formula this comes before the name of a constant other than the term's first.</summary>
    private const string Named = "Constant ";

    private static readonly string[] InputNames =
    [
        .. MeanState.InputNames, "Rxx", "Ryy", "Rzz", "Rxy", "Rxz", "Ryz", "R", "L", "Turnover", "Constant",
        "FluxX", "FluxY", "FluxZ", "LimitedFluxX", "LimitedFluxY", "LimitedFluxZ",
        "dRxx", "dRyy", "dRzz", "dRxy", "dRxz", "dRyz",
    ];

    private static readonly int Stresses = Place("Rxx"), Fluxes = Place("FluxX"), Gradients = Place("dRxx");

    public TermKind Kind => kind;

    /// <summary>The constants that it reads by name.</summary>
    public IReadOnlyList<Parameter> Reads => reads;

    public string[] Lines => recording.ToLines(NamesOf(reads));

    /// <summary>Whether it depends on the points on either side.</summary>
    public bool ReadsNeighbours { get; } = kind == TermKind.Flux || recording.Reads(Gradients..InputNames.Length);

    /// <summary>Whether version 3 of the saved format can hold it.</summary>
    public bool IsOfVersion3 => kind == TermKind.Stress && !recording.Reads(Fluxes..(InputNames.Length + reads.Length))
        && !recording.HasTrigonometry;

    public static Formula[] Entries(Tensor t) => [t.Xx, t.Yy, t.Zz, t.Xy, t.Xz, t.Yz];

    public static TermRecord Of(TermKind kind, Func<Formula, Eddies, Formula[]> formula)
    {
        List<Parameter> reads = [];
        Recording recording = Recording.Of(input =>
        {
            Formula[] x = [.. InputNames.Select((_, place) => input(place))];
            Tensor From(int at) => new(x[at], x[at + 1], x[at + 2], x[at + 3], x[at + 4], x[at + 5]);
            var eddies = new Eddies
            {
                Inputs = x,
                Moments = From(Stresses),
                R = x[Place("R")],
                L = x[Place("L")],
                Turnover = x[Place("Turnover")],
                Heat = (0, 1),
                Buoyancy = x[(Fluxes + 3)..Gradients],
                StressGradient = From(Gradients),
                Reader = constant =>
                {
                    reads.AddRange(reads.Contains(constant) ? [] : [constant]);
                    return input(InputNames.Length + reads.IndexOf(constant));
                },
            };
            Array.Copy(x, Fluxes, eddies.Flux, 0, 3);
            return formula(x[Place("Constant")], eddies);
        });
        return new(kind, recording, [.. reads]);
    }

    public static TermRecord Parse(TermKind kind, string[] lines)
    {
        Parameter[] reads =
        [
            .. lines.Where(line => line?.StartsWith(Named, StringComparison.Ordinal) == true)
                .Select(line => ParameterNames.OfConstant(line[Named.Length..])).Distinct(),
        ];
        return new(kind, Recording.Parse(lines, NamesOf(reads), kind == TermKind.HeatFlux ? 3 : 6), reads);
    }

    public Formula[] Replay(Eddies e, Formula first, Func<Parameter, Formula> constant) => recording.Replay(
    [
        .. e.Inputs, .. Entries(e.Moments), e.R, e.L, e.Turnover, first,
        e.BuoyancyFlux(0), e.BuoyancyFlux(1), e.BuoyancyFlux(2), .. e.Buoyancy.AsSpan(0, 3),
        .. Entries(e.StressGradient), .. reads.Select(constant),
    ]);

    /// <summary>
    /// Solvers leave out Rxy, Ryz and the heat flux along y where the flow is its own mirror image in y.
    /// </summary>
    public bool IsMirrorSymmetric()
    {
        var tape = new Tape();
        Formula[] planar = recording.Replay([.. NamesOf(reads).Select((input, k) =>
            input is "SpanwiseShear" or "CoriolisUp" or "Rxy" or "Ryz" or "dRxy" or "dRyz" or "FluxY" or "LimitedFluxY"
                ? 0
                : tape.Load(0, k))]);
        return kind == TermKind.HeatFlux ? planar[1].IsZero : planar[3].IsZero && planar[5].IsZero;
    }

    private static int Place(string input) => Array.IndexOf(InputNames, input);

    private static string[] NamesOf(Parameter[] reads) => [.. InputNames, .. reads.Select(each => Named + each.Name())];
}
