using ClosureModel.Column;
using ClosureModel.Numerics;

namespace ClosureModel.Analysis;

/// <summary>The closure's terms for one stress, under the names of the exact terms that they stand for.</summary>
internal static class ModelledStresses
{
    public static StressBudget In(Profile profile, Field stress) =>
        new(stress, profile, Terms(profile.Case.WithPoints(profile.Z.Length), profile, stress));

    /// <summary>A mean over a long time does not grow, so all that the terms leave over is the residual.</summary>
    public static StressBudget On(DnsResult dns, Field stress, Func<Case, Case> closure)
    {
        var (flow, length) = (dns.Case, MidLayer.LengthOverCorrelation * dns.EddyScale);
        var start = flow.WithEddyScale(flow.Boundary == Boundary.Walls
            ? EddyScale.Varying(z => Math.Clamp(Math.Min(z, flow.Height - z), 0, length))
            : EddyScale.Constant(length));
        var model = closure(start) is { } chosen && (chosen.Height, chosen.Boundary) == (flow.Height, flow.Boundary)
            ? chosen
            : throw new ArgumentException("closure must keep the simulation's height and boundaries.", nameof(closure));
        var terms = Terms(model.WithPoints(dns.Mean.Z.Length), dns.Mean, stress);
        Array.Clear(terms[StressTerm.Growth]);
        return new(stress, dns.Mean, terms);
    }

    private static Dictionary<StressTerm, double[]> Terms(Case model, Profile profile, Field stress)
    {
        var (i, j) = StressBudget.IndicesOf(stress);
        var column = new ColumnSystem(model);
        column.SetTime(profile.Time);
        double[] y = column.From(profile), rates = column.Differences.NewState();
        column.Rates(y, rates);
        var (grid, e, constants) = (column.Grid, column.Equations.Eddies, column.Equations.Coefficients);
        double[] AtHeights(double[] values)
        {
            if (model.Boundary == Boundary.Walls)
            {
                values[0] = values[^1] = 0;
            }

            return grid.Nodes.SequenceEqual(profile.Z) ? values : [.. profile.Z.Select(grid.IsPeriodic
                ? Interpolant.Periodic(grid.Nodes, values, grid.Height, keepShape: false)
                : Interpolant.Through(grid.Nodes, values, keepShape: false))];
        }

        // With no rotation the column does not carry Rxy and Ryz.
        int place = column.Unknowns[Array.Find(Profile.Moments, moment => moment.Field == stress).Unknown];
        Formula curvature = place < 0 ? 0 : column.Differences.Curvature(place);
        (StressTerm Term, Formula Rate)[] all =
        [
            .. Closure.Terms(constants, e).Select(term => (StandsFor(term), term.Rate.At(i, j))),
            (StressTerm.EddyTransport, (Closure.Diffusivity(constants, e, i, j) - e.Viscosity) * curvature),
            (StressTerm.ViscousTransport, e.Viscosity * curvature),
        ];
        var terms = all
            .Where(each => (each.Term != StressTerm.Coriolis || model.Rotation is not null)
                && (each.Term != StressTerm.CompositionBuoyancy || model.Composition is not null))
            .GroupBy(each => each.Term, each => each.Rate)
            .ToDictionary(alike => alike.Key, alike => AtHeights(column.Layout.Gather(
                column.Differences.Probe(alike.Aggregate((sum, rate) => sum + rate))(y), 0)));
        terms[StressTerm.Growth] = AtHeights(grid.Map(node => place < 0 ? 0 : rates[column.Layout[node, place]]));
        return terms;
    }

    private static StressTerm StandsFor(NamedTerm term) => term switch
    {
        { Moves: true } => StressTerm.EddyTransport,
        { Energy: BudgetTerm.Cascade or BudgetTerm.ViscousDamping } => StressTerm.Dissipation,
        { Energy: { } energy } => Enum.Parse<StressTerm>($"{energy}"),
        { Name: nameof(Closure.Coriolis) } => StressTerm.Coriolis,
        _ => StressTerm.PressureStrain,
    };
}
