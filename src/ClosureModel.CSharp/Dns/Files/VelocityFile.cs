using ClosureModel.Files;
using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Internal.Dns;

/// <summary>A checkpoint's velocity at its points: as arrays, or as NetCDF, a few planes at a time.</summary>
internal static class VelocityFile
{
    public static VelocityField Read(string checkpoint, Job job)
    {
        var state = CheckpointFile.ReadAny(checkpoint, "read").State;
        var (box, planes) = (state.Field.Box, 0.0);
        if (24.0 * box.Points > Feasibility.Memory)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"The velocity in '{checkpoint}' needs {24e-9 * box.Points:G3} GB as arrays, ")
                + "which is more than there is. exportVelocity writes it a few planes at a time.",
                nameof(checkpoint));
        }

        double[,,] Component(int component)
        {
            var (values, height) = (new double[box.Heights.Count, box.Y.Points, box.X.Points], 0);
            Planes(state.Field, component, plane =>
            {
                for (var i = 0; i < plane.Length; i++)
                {
                    values[height, i / box.X.Points, i % box.X.Points] = plane[i];
                }

                height++;
                job.Report(++planes / (3 * box.Heights.Count));
            });
            return values;
        }

        return new(state.Time, box, [.. Enumerable.Range(0, 3).Select(Component)]);
    }

    public static void Write(string checkpoint, string path, Job job)
    {
        if (CheckpointFile.IsAt(path))
        {
            throw new ArgumentException($"'{path}' is a checkpoint, which would be lost.", nameof(path));
        }

        var (identity, state) = CheckpointFile.ReadAny(checkpoint, "export");
        var (field, box, (reynolds, riPe)) = (state.Field, state.Field.Box, Identity.NumbersOf(identity));
        var file = ProfileNetCdf.Begin("Velocity of a simulation");
        file.Describe("time", state.Time);
        file.Describe("boundary", $"{(box.HasWalls ? Boundary.Walls : Boundary.Periodic)}");
        file.Describe("height", box.Z.Length);
        file.Describe("length_x", box.X.Length);
        file.Describe("length_y", box.Y.Length);
        file.Describe("Re", reynolds);
        file.Describe("RiPe", riPe);
        file.Describe("Pe", field.Physics.HasTemperature ? field.Physics.Peclet : null);
        file.Describe("background_shear", field.Physics.Shear);
        file.Describe("top_shift", field.Physics.Shear is null ? null : field.Tilt * box.X.Length);
        file.Describe("run", string.Join("; ", identity));
        file.AddAxis("z", "height", box.Heights.Nodes);
        file.AddAxis("y", "spanwise position", box.Y.Nodes);
        file.AddAxis("x", "streamwise position", box.X.Nodes);
        (string Name, string Direction)[] names = [("u", "streamwise"), ("v", "spanwise"), ("w", "vertical")];
        var planes = 0.0;
        foreach (var (component, (name, direction)) in names.Index())
        {
            file.AddFloats(name, $"{direction} velocity", ["z", "y", "x"], write => Planes(field, component, plane =>
            {
                write(plane);
                job.Report(++planes / (names.Length * box.Heights.Count));
            }));
        }

        AtomicFile.RemoveDrafts(path);
        file.Write(path);
    }

    /// <summary>Gives a component on each plane, from the bottom. Each lane of a transform carries a height.</summary>
    private static unsafe void Planes(FlowField field, int component, Action<ReadOnlySpan<float>> take)
    {
        using var arena = new Arena();
        var (box, lanes) = (field.Box, Lanes128.Count);
        var (columns, heights) = (box.X.Cutoff + 1, box.Heights.Count);

        // By group of heights, kx and ky. The slot after the last ky stays zero, for the modes that are not kept.
        long column = box.Y.Modes + 1, group = columns * column;
        var modes = arena.Allocate<Complex<Lanes128>>(group * ((heights + lanes - 1) / lanes));
        foreach (var (x, y) in box.Pencils)
        {
            foreach (var (j, value) in field.AtHeights(component, x, field[component, x, y]).Index())
            {
                var real = (float*)(modes + (j / lanes * group) + (x * column) + y + box.Y.Cutoff) + (j % lanes);
                (real[0], real[lanes]) = ((float)value.Real, (float)value.Imaginary);
            }
        }

        var alongY = Fft<Lanes128>.Inverse(arena, box.Y.Points, index => box.Y.Slot(index));
        var alongX = new RealFft<Lanes128>(arena, box.X.Points, box.X.Cutoff);
        var mixed = arena.Allocate<Complex<Lanes128>>((long)columns * box.Y.Points);
        var row = arena.Allocate<Complex<Lanes128>>(columns);
        var points = arena.Allocate<Lanes128>((long)box.X.Points * box.Y.Points);
        var plane = new float[box.X.Points * box.Y.Points];
        for (var j = 0; j < heights; j += lanes, modes += group)
        {
            for (var x = 0; x < columns; x++)
            {
                alongY.Transform(modes + (x * column), mixed + (x * box.Y.Points));
            }

            for (var y = 0; y < box.Y.Points; y++)
            {
                for (var x = 0; x < columns; x++)
                {
                    row[x] = mixed[(x * box.Y.Points) + y];
                }

                alongX.Inverse(row, points + (y * box.X.Points));
            }

            for (var lane = 0; lane < Math.Min(lanes, heights - j); lane++)
            {
                for (var i = 0; i < plane.Length; i++)
                {
                    plane[i] = ((float*)(points + i))[lane];
                }

                take(plane);
            }
        }
    }
}
