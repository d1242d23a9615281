namespace ClosureModel

/// The closure's budgets of momentum and of energy.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Budget =
    /// Evaluates the terms of the closure's equations in a profile. For a simulation, use `Dns.stressBudget`.
    let ofProfile (profile: Profile) : Budget = Budget.Of profile

    /// The pairs of z and one term, at the grid points.
    let points (term: BudgetTerm) (budget: Budget) : (float * float) list =
        Seq.zip budget.Z (budget.Get term) |> List.ofSeq

    /// The mean of a term over the domain.
    let mean (term: BudgetTerm) (budget: Budget) : float = budget.Mean term
