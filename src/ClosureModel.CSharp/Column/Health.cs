using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using ClosureModel.Numerics;
using static System.FormattableString;

namespace ClosureModel.Column;

/// <summary>Finds the reasons to read a state with care. docs/method.md gives the thresholds.</summary>
internal static class Health
{
    /// <summary>The <see cref="Steepness"/> above which a front is not resolved.</summary>
    public const double SharpFront = 0.25;

    /// <summary>The mean second difference of R, over its mean, above which cells wider than the eddies matter.</summary>
    private const double Bent = 0.03;

    public static Warning Limited { get; } = new(
        WarningKind.RealizabilityLimit,
        "The stresses were limited to keep them realizable. Values near the turbulence's edge depend on how.");

    public static Warning Unstable { get; } = new(
        WarningKind.NotSettled, "This steady state is unstable: the flow moves away from it.");

    /// <summary>Whether the flux limit or the projection changes this state by more than the time steps may.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsLimited(this ColumnSystem column, double[] y)
    {
        Pack trace = 0, moved = 0, buoyancy = 0, withheld = 0;
        for (Span<Pack> rows = column.Limits(y); !rows.IsEmpty; rows = rows[4..])
        {
            (trace, moved) = (Pack.Max(trace, rows[0]), Pack.Max(moved, rows[1]));
            (buoyancy, withheld) = (Pack.Max(buoyancy, rows[2]), Pack.Max(withheld, rows[3]));
        }

        return trace.Largest > 0
            && (moved.Largest > 1e-4 * trace.Largest || withheld.Largest > 1e-4 * buoyancy.Largest);
    }

    /// <summary>Whether the turbulent stress is nowhere above this part of the largest viscous stress.</summary>
    public static bool IsQuieterThan(this ColumnSystem column, double[] y, double part) =>
        column.LargestTrace(y)
        <= part * column.Equations.Viscosity * (column.Laminar.Shear.Max(Math.Abs) + column.Overturning);

    public static ImmutableArray<Warning> WarningsOn(this ColumnSystem column, double[] y, bool wasLimited = false)
    {
        Description state = column.Describe(y);
        (double[] traces, double[] lengths, Grid grid) = (state.Trace, state.Length, column.Grid);
        double energy = 0, unresolved = 0, bends = 0, peclet = 0, steepness = Steepness(traces);
        for (int i = 0; i < grid.Count; i++)
        {
            double trace = traces[i], length = lengths[i], width = grid.NodeWidths[i];
            energy += trace * width;
            if (width > length / 2)
            {
                // A cell may hold many eddies at no cost, so long as the profile is nearly straight across it.
                bool isEnd = !grid.IsPeriodic && (i == 0 || i == grid.Count - 1);
                unresolved += trace * width;
                bends += isEnd ? 0 : Math.Abs(traces[grid.Below(i)] - (2 * trace) + traces[grid.Above(i)]) * width;
            }

            peclet = Math.Max(peclet, Math.Sqrt(trace) * length * (column.Case.FinitePeclet?.Peclet ?? 0));
        }

        Case flowCase = column.Case;
        bool isPapers = flowCase.Constants is { HasOnlyPapersTerms: true } k && k[Parameter.CZahn] == 1;
        ImmutableArray<Warning>.Builder found = ImmutableArray.CreateBuilder<Warning>();
        void Add(bool applies, WarningKind kind, FormattableString message)
        {
            if (applies)
            {
                found.Add(new(kind, Invariant(message)));
            }
        }

        Add(unresolved > 0.05 * energy && bends > Bent * energy, WarningKind.UnderResolved,
            $"{100 * unresolved / energy:0} % of the turbulence has under two cells to an eddy, and is not smooth. Use more points.");
        Add(steepness > SharpFront, WarningKind.SharpFront,
            $"The stress changes by {100 * steepness:0} % of its peak across one cell. Use more points.");
        Add(wasLimited || column.IsLimited(y), Limited.Kind, $"{Limited.Message}");
        Add(isPapers && flowCase is { RiPe: < 1, Constants.CTurb: > 0 },
            WarningKind.WeakStratification,
            $"RiPe = {flowCase.RiPe:G4} is below 1, where the paper finds that C_turb = 0 does better.");
        Add(!isPapers && flowCase is { RiPe: < 1, Boundary: Boundary.Periodic },
            WarningKind.WeakStratification,
            $"RiPe = {flowCase.RiPe:G4} is below 1, where eddies fill a periodic box and no constants fit well.");
        Add(peclet > 1, WarningKind.HighPeclet,
            $"The eddy Peclet number reaches {peclet:G3}. The paper advises against the closure above about 1.");
        found.AddRange(column.Doubts(state));
        return found.DrainToImmutable();
    }

    /// <summary>Whether the floor on L decides a state, and whether the closure misses an instability in it.</summary>
    public static IEnumerable<Warning> Doubts(this ColumnSystem column, Description state)
    {
        (Case c, double[] z, double[] shear) = (column.Case, column.Grid.Nodes, state.Shear);
        int wall = c.Boundary == Boundary.Walls ? 1 : 0;
        int[] nodes = [.. Enumerable.Range(wall, z.Length - (2 * wall))];
        double Energy(int i) => state.Trace[i] * column.Grid.NodeWidths[i];

        // An evolving L need not be near the floor that it relaxes to.
        int[] onFloor = Array.FindAll(nodes, i => column.Equations.FloorAt(i) is > 0 and var floor
            && state.Length[i] < 2 * floor && LocalWarnings.IsOnFloor(c, z[i], shear[i]));
        int strongest = onFloor is [] ? -1 : onFloor.MaxBy(i => Math.Abs(shear[i]));
        if (strongest >= 0 && (LocalWarnings.FloorHidesEddies(c, z[strongest], shear[strongest])
            || (onFloor.Sum(Energy) > 0.05 * nodes.Sum(Energy) && onFloor.Any(i => !IsQuiet(i)))))
        {
            yield return LocalWarnings.Floor(c, z[strongest], shear[strongest]);
        }

        // Eddies with a Reynolds number below 1 mix nothing.
        bool IsQuiet(int i) => Math.Sqrt(state.Trace[i]) * state.Length[i] * c.Reynolds < 1;
        UniformLayer Layer(int i) => column.Equations.LayerAt(i, shear[i]) with { CompositionN2 = state.CompositionN2[i] };
        int[] unstable = c is { Rotation: null, Composition: null or { N2: >= 0 } } ? [] : Array.FindAll(
            nodes, i => (c.Coriolis.Up != 0 || IsQuiet(i)) && LocalWarnings.ModesOf(Layer(i)).IsUnstable);
        if (unstable is not [] && unstable.MaxBy(i => state.Drive[i]) is var at
            && LocalWarnings.MissedInstability(c.Constants, Layer(at), z[at], IsQuiet(at)) is { } missed)
        {
            yield return missed;
        }
    }

    /// <summary>The largest change of R across one cell, as a part of its peak.</summary>
    public static double Steepness(double[] trace)
    {
        double jump = 0;
        for (int i = 1; i < trace.Length; i++)
        {
            jump = Math.Max(jump, Math.Abs(trace[i] - trace[i - 1]));
        }

        return jump > 0 ? jump / trace.Max() : 0;
    }
}
