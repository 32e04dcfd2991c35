namespace Bilinear.Search.Branching;

/// <summary>Learns how much each variable's branches raise the bound, for each unit of their amount.</summary>
internal sealed class Pseudocosts(int variableCount)
{
    private const int KindCount = 4;

    private readonly Record[] _byVariable = new Record[KindCount * variableCount];
    private readonly Record[] _overall = new Record[KindCount];

    public int Observations(Branch branch) => _byVariable[Index(branch)].Count;

    /// <summary>The expected gain: from the variable's own history, else from all variables', else the amount itself.</summary>
    public double Estimate(Branch branch)
    {
        Record record = Observations(branch) > 0 ? _byVariable[Index(branch)] : _overall[(int)branch.Kind];
        return record.Count > 0 ? branch.Amount * record.Gain / record.Amount : branch.Amount;
    }

    public void Learn(Branch branch, double gain)
    {
        if (double.IsFinite(gain) && branch.Amount > 0)
        {
            _byVariable[Index(branch)].Add(gain, branch.Amount);
            _overall[(int)branch.Kind].Add(gain, branch.Amount);
        }
    }

    private static int Index(Branch branch) => KindCount * branch.Variable + (int)branch.Kind;

    /// <summary>Totals, whose quotient a tiny amount cannot blow up. Older observations fade.</summary>
    private struct Record
    {
        private static double Memory => Tune.Get("MEM", 0.95);

        public double Gain;
        public double Amount;
        public int Count;

        public void Add(double gain, double amount) => (Gain, Amount, Count) = (Memory * Gain + gain, Memory * Amount + amount, Count + 1);
    }
}
