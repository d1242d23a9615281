/// Tries every setting of a case on every function that takes one, against the table in docs/solving.md.
module ClosureModel.Tests.SettingsTests

open System
open System.Reflection
open Expecto
open ClosureModel
open ClosureModel.Tests.Solved

type private Effect =
    | Honoured
    | Refused
    | NoEffect

/// Each method of Case that changes it, and a use of it.
let private settings: (string * (Case -> Case)) list =
    let started (flow: Case) =
        flow |> Case.withStart (flow |> Case.withPerturbation 0.3 |> Solve.evolve [ 0.1 ]).Final

    [
        "WithReynolds", fun flow -> Case.withReynolds (1.3 * flow.Reynolds) flow
        "WithRiPe", Case.withRiPe 1.5
        "WithStratification",
        fun flow -> Case.withStratification (fun z -> 1.5 + 0.2 * cos (Math.Tau * z / flow.Height)) flow
        "WithFinitePeclet", Case.withFinitePeclet (FinitePeclet.calibrated 0.5)
        "WithRotation", Case.withRotation -0.01 30.0
        "WithComposition", Case.withComposition 0.02 1.0
        "WithModulation", Case.withModulation (fun t -> 1.0 + sin t)
        "WithEddyScale", Case.withEddyScale (EddyScale.theoretical 2.0)
        "WithConstants", fun flow -> Case.withConstants (Constants.withC1 0.35 flow.Constants) flow
        "WithCTurb", Case.withCTurb 0.4
        "WithPerturbation", Case.withPerturbation 0.5
        "WithStart", started
        "WithPoints", Case.withPoints 20
        "WithTolerance", Case.withTolerance 1e-8
        "WithMaxSteps", Case.withMaxSteps 2
    ]

let private periodic =
    kolmogorovCase
    |> Case.withReynolds 40.0
    |> Case.withPoints 16
    |> Case.withPerturbation 1.0

let private ofSearch = [ "WithPerturbation"; "WithStart"; "WithTolerance"; "WithMaxSteps" ]

let private ofClosure =
    [ "WithEddyScale"; "WithConstants"; "WithCTurb"; "WithPoints"; "WithTolerance"; "WithMaxSteps" ]

let private ofStability = "WithPerturbation" :: "WithStart" :: ofClosure

let private beyondStability =
    [ "WithFinitePeclet"; "WithRotation"; "WithComposition"; "WithModulation" ]

let private inTime = [ "WithModulation" ]

let private observed = Observations.ofPoints Field.U [ 0.5, 2.1; 1.0, 3.8; 1.5, 4.5 ]

let private steadyEnergy (flow: Case) = (Solve.steady flow).Energies.Uz2

let private simulated (flow: Case) =
    (Dns.run (Dns.grid 8 8 12 |> Dns.fromLaminar |> Dns.until 0.3 |> Dns.withThreads 1) flow).Run.Final.Energies.Uz2

/// A function, its base case, a number that it gives, and the settings that have no effect on it or are refused.
let private functions: (string * Case * (Case -> float) * string list * string list) list =
    [
        "Solve.Steady", periodic, steadyEnergy, ofSearch, inTime
        "Solve.TrySteady",
        periodic,
        (fun flow -> (Solve.trySteady flow |> Result.toOption).Value.Energies.Uz2),
        ofSearch,
        inTime
        "Solve.Evolve", periodic, (fun flow -> (Solve.evolve [ 1.0 ] flow).Final.Energies.Uz2), [], []
        "Sweep.Steady",
        periodic,
        (fun flow -> Sweep.steady [ flow ] |> List.head |> Result.defaultWith raise |> _.Energies.Uz2),
        ofSearch,
        inTime
        "Uncertainty.Band",
        periodic,
        (fun flow -> Uncertainty.Band(2, 1, (fun c -> [ steadyEnergy c ]), flow).Median[0]),
        ofSearch,
        inTime
        "Branch.Follow",
        periodic,
        (fun flow -> (Seq.last (Branch.follow Parameter.C2 0.56 flow).Points).Profile.Energies.Uz2),
        ofSearch,
        inTime
        "Fit.Constants",
        periodic,
        (fun flow -> (Fit.constants [ Parameter.C2 ] [ flow, observed ]).Estimates[0].Value),
        ofSearch,
        inTime
        "Fit.ConstantsWithThreshold",
        periodic,
        (fun flow -> (Fit.constantsWithThreshold 0.007 [ Parameter.C2 ] [ flow, observed ]).Estimates[0].Value),
        ofSearch,
        inTime
        "Fit.EddyScale",
        periodic,
        (fun flow -> (Fit.eddyScaleTo observed flow).Value),
        "WithEddyScale" :: ofSearch,
        inTime
        "Transport.Local",
        periodic,
        (fun flow -> (Transport.local 5.0 flow).TracerDiffusivity),
        "WithCTurb" :: "WithPoints" :: ofSearch,
        inTime
        "Sensitivity.Steady",
        periodic,
        Sensitivity.steady [ Parameter.C2 ] _.Energies.Uz2 >> List.head,
        ofSearch,
        inTime
        "Uncertainty.BandOfErrors",
        periodic,
        (fun flow -> (Uncertainty.bandOfErrors [ Parameter.C2, 0.1 ] 2 1 (fun c -> [ steadyEnergy c ]) flow).Median[0]),
        ofSearch,
        inTime
        "Laminar.GrowthRate",
        periodic |> Case.withReynolds 8.0,
        Laminar.growthRate 0.5 0.0,
        ofStability,
        beyondStability
        "Laminar.EnergyGrowthRate", periodic, Laminar.energyGrowthRate 0.5 1.0, ofStability, beyondStability
        "Laminar.FastestMode",
        periodic,
        (fun flow -> (Laminar.fastestMode flow).Value.GrowthRate),
        ofStability,
        beyondStability
        "Dns.Run", periodic, simulated, ofClosure, []
        "Dns.Run", Case.ofUniformShear 5.0 1.0 |> Case.withPerturbation 1.0, simulated, ofClosure, []
        "Dns.Run",
        Case.couette
        |> Case.withReynolds 500.0
        |> Case.withRiPe 1.0
        |> Case.withPoints 16
        |> Case.withPerturbation 0.1,
        simulated,
        ofClosure,
        [ "WithFinitePeclet"; "WithRotation"; "WithComposition"; "WithModulation" ]
    ]

/// These pass the case on whole, or read only its grid and the defaults that their own tests cover.
let private passers =
    [
        "Sweep.Map"
        "Budget.OfClosureOnSimulation"
        "Threshold.Follow"
        "Uncertainty.BandOfFit"
        "Campaign.Add"
        "Campaign.AddAfter"
        "Table.ToProfile"
        "Dns.ChooseBox"
        "Scales.Apply"
    ]

[<Tests>]
let tests =
    testList
        "settings"
        [
            test "every setting, and every function that takes a case, is tried" {
                let methods =
                    [
                        for owner in typeof<Case>.Assembly.GetExportedTypes() do
                            yield!
                                owner.GetMethods(BindingFlags.Public ||| BindingFlags.Static ||| BindingFlags.Instance)
                    ]

                // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
                let rec holdsCase (kind: Type) =
                    kind = typeof<Case> || Array.exists holdsCase kind.GenericTypeArguments

                let setters =
                    methods
                    |> List.filter (fun m -> m.DeclaringType = typeof<Case> && m.Name.StartsWith "With")

                let takers =
                    methods
                    |> List.filter (fun m -> m.GetParameters() |> Array.exists (_.ParameterType >> holdsCase))

                Expect.equal (set (List.map fst settings)) (set [ for m in setters -> m.Name ]) "the settings"

                Expect.equal
                    (set (passers @ [ for name, _, _, _, _ in functions -> name ]))
                    (set [ for m in takers -> $"%s{m.DeclaringType.Name}.%s{m.Name}" ])
                    "the functions"
            }

            for name, flow, measure, unused, refused in functions do
                test $"%s{name} honours or refuses each setting of %s{flow.Name}, but those that it is said not to use" {
                    let plain = measure flow

                    let effect (change: Case -> Case) =
                        try
                            let changed = change flow

                            // A search ends at slightly different places from different starts.
                            match abs (measure changed / plain - 1.0) with
                            | gap when gap < (if name = "Solve.Evolve" then 1e-12 else 1e-5) -> NoEffect
                            | gap when Double.IsFinite gap -> Honoured
                            | gap -> failtest $"the gap is %g{gap}"
                        with
                        | :? ArgumentException -> Refused
                        | :? SolveException as failure when failure.Cause = SolveFailure.StepLimit -> Honoured

                    let expected (setting: string) =
                        if List.contains setting unused then NoEffect
                        elif List.contains setting refused then Refused
                        else Honoured

                    let found = [ for setting, change in settings -> setting, effect change ]

                    Expect.equal
                        (found |> List.filter (fun (setting, effect) -> effect <> expected setting))
                        []
                        "surprises"
                }
        ]
