namespace ClosureModel

open Plotly.NET
open ClosureModel.Support

/// Reads stellar models, and gives the closure's mixing in them. Every quantity is in cgs.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Star =
    /// Reads a MESA profile, a GYRE model as text or HDF5, or FGONG, plain or in gzip. The content tells them apart.
    /// A broken file throws InvalidDataException, as does one that lacks columns; the message names them all.
    let read (path: string) : Star = Star.Read path

    /// As `read`, with the message as an Error if the file is missing, broken or incomplete.
    let tryRead (path: string) : Result<Star, string> = Reading.attempt (fun () -> read path)

    /// Reads the profiles in a MESA run's LOGS folder, in the order of its profiles.index, or by age if it has none.
    let readAll (folder: string) : Star list = List.ofSeq (Star.ReadAll folder)

    /// Writes the whole star as JSON, with all that an evolution has done to it.
    let save (path: string) (star: Star) : unit = star.Save path

    /// Reads a star that `save` wrote.
    let load (path: string) : Star = Star.Load path

    /// A star from your own arrays: `Star.ofArrays (StarStructure(Radius = r, Mass = m, ...))`.
    let ofArrays (structure: StarStructure) : Star = Star.OfArrays structure

    /// Sets the rotation rate in rad/s, as a function of the radius in cm.
    let withRotation (omega: float -> float) (star: Star) : Star = star.WithRotation omega

    /// Sets the rotation rate in rad/s, with one value for each of the star's `Radius`.
    let withOmega (omega: float seq) (star: Star) : Star = star.WithOmega omega

    /// Sets the age in years, by which `follow` places the star in a run.
    let withAge (years: float) (star: Star) : Star = star.WithAge years

    /// Sets the closure's constants. The default is the paper's.
    let withConstants (constants: Constants) (star: Star) : Star = star.WithConstants constants

    /// The local closure's mixing in each zone, from the centre outwards. The star must have a rotation profile.
    let mixing (star: Star) : ZoneMixing list = List.ofSeq (star.Mixing())

    /// The mixing in each zone by a law, such as `MixingLaw.rotating`, from the centre outwards.
    let mixingBy (law: MixingLaw) (star: Star) : ZoneMixing list = List.ofSeq (star.MixingBy law)

    /// The mixing in each zone by the whole closure, in which turbulence spreads. Each radiative region is solved with
    /// its shear held. A part that does not settle keeps its local values, with the regime `Unsolved`.
    let nonlocalMixing (star: Star) : ZoneMixing list = List.ofSeq (star.NonlocalMixing())

    /// The local calculation for one point: `Star.mixingAt Constants.paper (ZoneConditions(Shear = s, N2 = n2, ...))`.
    let mixingAt (constants: Constants) (conditions: ZoneConditions) : ZoneMixing = Star.MixingAt(constants, conditions)

    /// `MixingLaw.rotating` at one latitude in degrees, where the shear is its cosine times that of the conditions.
    let rotatingMixingAt (latitude: float) (conditions: ZoneConditions) : ZoneMixing =
        Star.RotatingMixingAt(latitude, conditions)

    /// The calculation of `mixingBy` for one zone: by `MixingLaw.rotating`, the mean over its sphere.
    let zoneMixingBy (law: MixingLaw) (conditions: ZoneConditions) : ZoneMixing = Star.ZoneMixingBy(law, conditions)

    /// The GSF or fingering mode that grows fastest at a latitude in degrees, by exact linear theory, or None if none
    /// grows. The shear there is the cosine of the latitude times that of the conditions.
    let fastestMode (latitude: float) (conditions: ZoneConditions) : FastestMode option =
        Option.ofObj (Star.FastestMode(latitude, conditions))

    /// Gives the star a passive tracer for `evolve` to mix, as a function of the radius in cm.
    let withTracer (start: float -> float) (star: Star) : Star = star.WithTracer start

    /// Takes the tracer from an abundance column of the star's MESA profile, such as "n14".
    let withAbundance (column: string) (star: Star) : Star = star.WithAbundance column

    /// Sets a species, with one value for each of the star's `Radius`, and makes it the tracer.
    let withSpecies (name: string) (values: float seq) (star: Star) : Star = star.WithSpecies(name, values)

    /// The mass fraction of a species, such as "n14", in each zone.
    let abundance (species: string) (star: Star) : float array = Array.ofSeq (star.Abundance species)

    /// The mean of a species over the outer 1e-8 of the mass, which is what MESA reports.
    let surfaceAbundance (species: string) (star: Star) : float = star.SurfaceAbundance species

    /// The same with its range, once a law that has a range has mixed the star.
    let surfaceRange (species: string) (star: Star) : TracerRange = star.SurfaceRange species

    /// The layer that has kept a species from the surface of an evolved star, if any has.
    let barrier (species: string) (star: Star) : MixingBarrier option = Option.ofObj (star.Barrier species)

    /// One star for each of a run's profiles. The first gives the rotation and the abundances, and the law carries them
    /// through the changing structure of the rest, with any wind and the CNO cycle. The structure does not feel this.
    let follow (law: MixingLaw) (stars: Star seq) : Star list = List.ofSeq (Star.Follow(law, stars))

    /// As `follow`, with a torque on the surface in dyn cm, from the age in years and the surface's Omega.
    let followWithTorque (torque: float -> float -> float) (law: MixingLaw) (stars: Star seq) : Star list =
        List.ofSeq (Star.Follow(law, stars, System.Func<_, _, _> torque))

    /// The star after each of these times in years, in order. The law's viscosity evolves the rotation, and its D mixes
    /// every species. The structure is held, and convective zones are mixed at once.
    let evolve (law: MixingLaw) (years: float seq) (star: Star) : Star list = List.ofSeq (star.Evolve(law, years))

    /// The angular momentum in g cm^2/s. The shells are spheres, unless a MESA profile gives their i_rot.
    let angularMomentum (star: Star) : float = star.AngularMomentum

    /// The years in which the slowest mode of a tracer between two radii in cm falls by e, if today's D lasts.
    let mixingTime (law: MixingLaw) (inner: float) (outer: float) (star: Star) : float =
        star.MixingTime(law, inner, outer)

    /// The rotation of the stars that `evolve` or `follow` gives, against the radius.
    let plotRotation (stars: Star seq) : GenericChart =
        Require.Items(stars, 1000, nameof stars) |> List.ofArray |> StarCharts.rotation

    /// The tracer at the surface of the stars that `evolve` or `follow` gives, with its range, against time.
    let plotSurface (stars: Star seq) : GenericChart =
        Require.Items(stars, 100_000, nameof stars) |> List.ofArray |> StarCharts.surface

    /// The D of these zones with its range, and their viscosity, against the radius. Shading marks the regimes.
    let plotMixing (zones: ZoneMixing seq) : GenericChart =
        let all = Require.Items(zones, 10_000_000, nameof zones)
        StarCharts.diffusivities (StarCharts.radiusOf all) StarCharts.mixing all

    /// The same against the enclosed mass, which shows more of a giant's core.
    let plotMixingByMass (zones: ZoneMixing seq) : GenericChart =
        StarCharts.diffusivities StarCharts.byMass StarCharts.mixing (Require.Items(zones, 10_000_000, nameof zones))

    /// Which instability mixes most by a law, against radius and latitude. Stable places are blank.
    let plotInstabilitiesBy (law: MixingLaw) (star: Star) : GenericChart = StarMaps.instabilities law star

    /// The same by `MixingLaw.rotating`.
    let plotInstabilities (star: Star) : GenericChart =
        plotInstabilitiesBy MixingLaw.Rotating star

    /// The paper's closure against the radius, shaded where it does not apply. `plotMixing` takes any law's zones.
    let plotByRadius (star: Star) : GenericChart =
        StarCharts.diffusivities StarCharts.byRadius StarCharts.overview (Array.ofSeq (star.Mixing()))

    /// The same against the enclosed mass. `plotMixingByMass` takes any law's zones.
    let plotByMass (star: Star) : GenericChart =
        StarCharts.diffusivities StarCharts.byMass StarCharts.overview (Array.ofSeq (star.Mixing()))

    /// The D of these zones, local or not, beside that of each published prescription and the chemical
    /// diffusivities of their profile, against the radius.
    let plotPrescriptions (zones: ZoneMixing seq) : GenericChart =
        let all = Require.Items(zones, 10_000_000, nameof zones)
        StarCharts.diffusivities StarCharts.byRadius (StarCharts.prescriptions all) all

    /// The same as a table: Radius, Mass, TracerDiffusivity, a column for each other curve, and Regime.
    let prescriptions (zones: ZoneMixing seq) : Table = Table.OfPrescriptions zones

    /// A law's D in a run's models against age and mass, in colour: the largest in each 1/300 of the mass, over the
    /// zones that no caveat rules out. Stable zones are blank. Models with no age are numbered.
    let plotHistoryBy (law: MixingLaw) (stars: Star seq) : GenericChart =
        Require.Items(stars, 100_000, nameof stars) |> List.ofArray |> StarMaps.history law

    /// The same by the paper's closure, `MixingLaw.shear`.
    let plotHistory (stars: Star seq) : GenericChart = plotHistoryBy MixingLaw.Shear stars
