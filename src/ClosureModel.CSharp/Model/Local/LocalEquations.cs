using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using ClosureModel.Numerics;

namespace ClosureModel.Model;

/// <summary>
/// The record of a uniform layer's equations, for any layer and constants with the same physics and terms. Its inputs
/// are the moments and fluxes over R, the isotropic source that holds them at rest, the turnover, and then
/// <see cref="NewInputs"/>.
/// </summary>
internal sealed class LocalEquations
{
    private const int LayerInputs = 9;

    /// <summary>The constants whose terms are left out of a record while they are zero.</summary>
    private static readonly Parameter[] Optional =
        [Parameter.CSluggish, Parameter.CPressureQuadratic, Parameter.CPressureBuoyant];

    private readonly List<Parameter> reads = [];

    private LocalEquations(Constants constants, UniformLayer like)
    {
        Unknowns = new(like.Up != 0, like.CompositionN2 != 0, like.Parent);
        Size = Unknowns.All.Length + 1;
        var tape = new Tape();
        Formula[] x = [.. Enumerable.Range(0, Size + 1 + LayerInputs).Select(k => tape.Load(0, k))];
        Formula? Input(Parameter constant)
        {
            reads.AddRange(reads.Contains(constant) ? [] : [constant]);
            return Optional.Contains(constant) && constants[constant] == 0
                ? Formula.Zero
                : tape.Load(0, x.Length + reads.IndexOf(constant));
        }

        Eddies e = EddiesOf(x, like);
        Formula[] rates = new Formula[Size];
        var c = new Coefficients(constants, like.Parent, Input) { Peclet = like.Parent is null ? 0 : x[^1] };
        Unknowns.Assemble(c, e, rates, new Formula[Size]);
        Formula perTrace = 1 / e.R;
        Formula[] residuals = [.. rates.Select((rate, k) => (rate * perTrace) + (k < 3 ? x[Size - 1] : 0))];
        residuals[^1] = x[0] + x[1] + x[2] - 1;
        Formula[][] slopes = tape.Slopes(residuals, x.AsSpan(0, Size + 1), [.. x.Select(_ => Formula.One)]);
        Formula[][] rows =
            [.. residuals.Select((residual, k) => (Formula[])[.. slopes.Select(column => column[k]), residual])];
        Residuals = tape.Extract([.. residuals, .. rows.SelectMany(row => row[..Size])]);
        Step = tape.Extract(Eliminated(rows));
    }

    public Unknowns Unknowns { get; }

    /// <summary>The number of unknowns with the source, and so the place of the turnover.</summary>
    public int Size { get; }

    /// <summary>The residuals, and their Jacobian row by row.</summary>
    public Recording Residuals { get; }

    /// <summary>What Newton's method takes from the unknowns, and then what a unit more of turnover would.</summary>
    public Recording Step { get; }

    public static LocalEquations Of(Constants c, in UniformLayer layer)
    {
        int shape = (layer.North != 0 ? 1 : 0) | (layer.Up != 0 ? 2 : 0) | (layer.CompositionN2 != 0 ? 4 : 0)
            | (layer.Parent is null ? 0 : 8);
        foreach (Parameter constant in Optional)
        {
            shape = (2 * shape) + (c[constant] != 0 ? 1 : 0);
        }

        return c.Records.Shapes[shape] ??= new(c, layer);
    }

    /// <summary>The inputs for this layer and these constants, with room for the unknowns and the turnover.</summary>
    public double[] NewInputs(Constants constants, in UniformLayer layer)
    {
        double[] inputs = new double[Size + 1 + LayerInputs + reads.Count];
        ReadOnlySpan<double> own =
        [
            layer.Shear, layer.RiPe, layer.Viscosity, layer.CompositionN2, layer.North, layer.Up,
            layer.CompositionDiffusivity ?? 0, layer.Length, layer.Parent?.Peclet ?? 0,
        ];
        own.CopyTo(inputs.AsSpan(Size + 1));
        var c = new Coefficients(constants, layer.Parent);
        for (int k = 0; k < reads.Count; k++)
        {
            inputs[Size + 1 + LayerInputs + k] = c[reads[k]].Value;
        }

        return inputs;
    }

    /// <summary>The eddies of these inputs, without the physics that this layer lacks.</summary>
    public Eddies EddiesOf(Formula[] x, in UniformLayer like)
    {
        Formula[] own = x[(Size + 1)..];
        (Formula riPe, Formula length, Formula speed) = (own[1], own[7], x[Size] * own[7]);
        var e = new Eddies
        {
            Inputs =
            [
                own[0], 0, riPe, own[2], like.CompositionN2 == 0 ? 0 : own[3], like.North == 0 ? 0 : own[4],
                like.Up == 0 ? 0 : own[5],
            ],
            CompositionDiffusivity = own[6],
        };
        Unknowns.Read(Array.ConvertAll(x[..Size], ratio => ratio * (speed * speed)), e);
        e.SetLength(length);

        // Far from a state the ratios are huge, and their sum would lose the trace to rounding.
        (e.R, e.Speed, e.Turnover, e.Heat) = (speed * speed, speed, x[Size], (1, riPe));
        e.Buoyancy = Array.ConvertAll(e.Flux, flux => riPe * flux);
        return e;
    }

    /// <summary>
    /// Gauss and Jordan's elimination as part of the record, where zeros cost nothing. The pivots are the rates of
    /// decay, from the fluxes back, and last the source. They may be tiny far from a state, so only a result that
    /// converges counts.
    /// </summary>
    private Formula[] Eliminated(Formula[][] rows)
    {
        foreach (int p in Enumerable.Range(0, Size - 1).Reverse().Append(Size - 1))
        {
            Formula scale = 1 / rows[p][p];
            Formula[] pivots = rows[p] = [.. rows[p].Select((entry, j) => j == p ? 1 : entry * scale)];
            for (int i = 0; i < Size; i++)
            {
                Formula factor = rows[i][p];
                rows[i] = i == p
                    ? pivots
                    : [.. rows[i].Select((entry, j) => j == p ? 0 : entry - (factor * pivots[j]))];
            }
        }

        return [.. rows.Select(row => row[^1]), .. rows.Select(row => row[^2])];
    }

    /// <summary>The records of one list of terms, by their physics. They last as long as the terms do.</summary>
    internal sealed class Shelf
    {
        private static readonly Shelf BuiltIn = new();

        private readonly ConditionalWeakTable<TermRecord, Shelf> longer = [];

        public LocalEquations?[] Shapes { get; } = new LocalEquations?[16 << Optional.Length];

        public static Shelf Of(ImmutableArray<Term> terms) =>
            terms.Aggregate(BuiltIn, (shelf, term) => shelf.longer.GetValue(term.Record, _ => new()));
    }
}
