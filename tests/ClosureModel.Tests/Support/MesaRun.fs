/// The committed run of MESA: a star of 10 solar masses through the main sequence, with MESA's own rotational mixing.
module ClosureModel.Tests.MesaRun

open System.IO
open ClosureModel

let folder = Path.Combine(System.AppContext.BaseDirectory, "../../../../../notebooks/data/LOGS_10Msun")

let stars: Lazy<Star list> = lazy Star.readAll folder
