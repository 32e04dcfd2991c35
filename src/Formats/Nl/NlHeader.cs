namespace Bilinear.Formats.Nl;

/// <summary>The ten lines that open an .nl file. Its counts are checked against the file, and size nothing.</summary>
internal sealed class NlHeader
{
    private const int MostOptions = 9;
    private const int BigEndianArithmetic = 2;

    /// <summary>The variables that are nonlinear in constraints, in objectives and in both.</summary>
    private readonly int[] _nonlinear;

    /// <summary>
    /// Linear binaries and integers, then nonlinear integers in both, in constraints and in objectives.
    /// </summary>
    private readonly int[] _discrete;

    public NlHeader(NlInput input)
    {
        char form = input.Key();
        if (form is not ('g' or 'b'))
        {
            throw input.Error("an .nl file must begin with g or b");
        }

        Options =
            [.. Enumerable.Range(0, input.HasField ? input.Index(MostOptions + 1) : 0).Select(_ => input.Integer())];
        BoundTolerance = Options is [_, 3, ..] && input.HasField ? input.FiniteNumber() : null;
        int[] sizes = NextLine(input, required: 3);
        (Variables, Constraints, Objectives, LogicalConstraints) = (sizes[0], sizes[1], sizes[2], sizes[5]);
        FormatLimits.Variables.Require(Variables, input.Error);
        FormatLimits.Rows.Require((long)Constraints + Objectives + LogicalConstraints, input.Error);
        NextLine(input, required: 2);
        NextLine(input, required: 2);
        _nonlinear = NextLine(input, required: 3);
        int arithmetic = NextLine(input, required: 2)[2];
        _discrete = NextLine(input, required: 5);
        if (Math.Max(_nonlinear[0], _nonlinear[1]) + _discrete[0] + (long)_discrete[1] > Variables
            || _nonlinear[2] > Math.Min(_nonlinear[0], _nonlinear[1])
            || _discrete[2] > _nonlinear[2] || _discrete[3] > _nonlinear[0] || _discrete[4] > _nonlinear[1])
        {
            throw input.Error("the counts of nonlinear and integer variables do not fit the number of variables");
        }

        LinearTerms = NextLine(input, required: 2).Take(2).Sum(count => (long)count);
        FormatLimits.Terms.Require(LinearTerms, input.Error);
        NextLine(input, required: 0);
        NextLine(input, required: 0);
        input.EndLine();
        if (form == 'b')
        {
            input.BeginBinary(arithmetic == BigEndianArithmetic);
        }
    }

    /// <summary>AMPL's settings, which the answer repeats.</summary>
    public int[] Options { get; }

    /// <summary>A setting of AMPL's presolve, which the answer repeats if it is there.</summary>
    public double? BoundTolerance { get; }

    public int Variables { get; }

    public int Constraints { get; }

    public int LogicalConstraints { get; }

    public int Objectives { get; }

    /// <summary>The entries of all J and G segments.</summary>
    public long LinearTerms { get; }

    public bool IsBinary(int variable) => IsAmongLast(_discrete[0], Variables - _discrete[1], variable);

    /// <summary>
    /// The variables come in groups by where they are nonlinear, and each group ends with its integers.
    /// </summary>
    /// <param name="variable">The variable.</param>
    /// <param name="lastInObjective">The last variable in the nonlinear part of an objective.</param>
    public bool IsInteger(int variable, int lastInObjective)
    {
        // AMPL's count for objectives includes the group before theirs. A writer that leaves it out shows by using
        // more.
        bool isCumulative = lastInObjective < Math.Max(_nonlinear[0], _nonlinear[1]);
        int endOfObjectives = isCumulative ? _nonlinear[1] : _nonlinear[0] + _nonlinear[1] - _nonlinear[2];
        return IsAmongLast(_discrete[2], _nonlinear[2], variable)
            || IsAmongLast(_discrete[3], _nonlinear[0], variable)
            || IsAmongLast(_discrete[4], endOfObjectives, variable)
            || IsAmongLast(_discrete[0] + _discrete[1], Variables, variable);
    }

    private static bool IsAmongLast(int count, int end, int variable) => variable >= end - count && variable < end;

    private static int[] NextLine(NlInput input, int required)
    {
        input.EndLine();
        return [.. Enumerable.Range(0, 6).Select(field => field < required || input.HasField ? input.Index() : 0)];
    }
}
