namespace ClosureModel

/// The closure's budgets of momentum and of energy.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Budget =
    /// Evaluates the terms of the closure's equations in a profile. For a simulation, use `Dns.stressBudget`.
    let ofProfile (profile: Profile) : Budget = Budget.Of profile

    /// The closure's terms for one stress, in a profile of its own. `Dns.stressBudget` gives the exact ones.
    let ofStress (stress: Field) (profile: Profile) : StressBudget = Budget.OfStress(stress, profile)

    /// What the closure's terms for one stress would be, on a simulation's own mean flow and stresses. `closure` changes
    /// the simulation's case, whose L is here 1.5 l_e, or the distance to a wall if that is less.
    let ofClosureOnSimulation (closure: Case -> Case) (stress: Field) (dns: DnsResult) : StressBudget =
        Budget.OfClosureOnSimulation(closure, stress, dns)

    /// The pairs of z and one term, at the grid points.
    let points (term: BudgetTerm) (budget: Budget) : (float * float) list =
        Seq.zip budget.Z (budget.Get term) |> List.ofSeq

    /// The mean of a term over the domain.
    let mean (term: BudgetTerm) (budget: Budget) : float = budget.Mean term
