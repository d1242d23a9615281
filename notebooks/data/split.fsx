/// Which runs the refined closure is fitted to, and which only test it. This was fixed before any fit.
module Split

let periodicFitted: string list =
    [ "re100-ripe1"; "re100-ripe100"; "re50-ripe10"; "forcing-skewed"; "layered-weak" ]

let periodicUnseen: string list =
    [ "re100-ripe10"; "re50-ripe1"; "re50-ripe20"; "peclet0"; "forcing-jet"; "layered-strong" ]

let couetteFitted: string list =
    [ "couette16000-ripe0"; "couette16000-ripe10"; "couette16000-ripe40"; "couette40000-ripe90" ]

let couetteUnseen: string list =
    [
        "couette6000-ripe1"
        for riPe in [ 0.02; 0.3; 2.5; 22.0 ] do
            $"couette16000-ripe%g{riPe}"
        for riPe in [ 0.02; 3.0; 40.0 ] do
            $"couette40000-ripe%g{riPe}"
    ]

/// The same for the runs that measure the stresses' budgets, whose names begin with "budget-".
let budgetsFitted: string list =
    [
        "re25-ripe1"
        "re30-ripe0.3"
        "re50-ripe10"
        "layered"
        "couette6000-ripe0.3"
        "couette10000-ripe20"
        "box-j0.004"
        "box-j0.0001"
    ]

let budgetsUnseen: string list =
    [
        "re30-ripe2"
        "re50-ripe4"
        "skewed"
        "couette6000-ripe5"
        "couette10000-ripe2"
        "box-j0.005"
        "box-j0.0003"
    ]
