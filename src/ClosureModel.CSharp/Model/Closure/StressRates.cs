using ClosureModel.Numerics;

namespace ClosureModel.Model;

/// <summary>Adds up the terms of the stress equations: all of them, or only one for a budget.</summary>
internal struct StressRates<T>(BudgetTerm? only)
    where T : struct, IScalar<T>
{
    public T Xx, Yy, Zz, Xz;

    /// <summary>A term that changes the energy, under its name in the budget.</summary>
    public void Add(BudgetTerm term, T xx, T yy, T zz, T xz)
    {
        if (only is null || only == term)
        {
            Sum(xx, yy, zz, xz);
        }
    }

    /// <summary>A term that makes every stress decay at one rate.</summary>
    public void Damp(BudgetTerm term, T rate, in Eddies<T> e)
    {
        T growth = -rate;
        Add(term, growth * e.Rxx, growth * e.Ryy, growth * e.Rzz, growth * e.Rxz);
    }

    /// <summary>A term that only moves energy between the components, and so has no place in the budget.</summary>
    public void Redistribute(T xx, T yy, T zz, T xz)
    {
        if (only is null)
        {
            Sum(xx, yy, zz, xz);
        }
    }

    private void Sum(T xx, T yy, T zz, T xz)
    {
        Xx += xx;
        Yy += yy;
        Zz += zz;
        Xz += xz;
    }
}
