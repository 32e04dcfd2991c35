namespace Bilinear.Relaxations.Semidefinite;

/// <summary>Names a row of the semidefinite relaxation in a way that makes sense on any box.</summary>
/// <remarks>
/// The parts are numbers of factors. Numbers 0 and 1 stand for ±1, the next two for ±t of the first variable, and so
/// on; after the variables come the two sides of each of the program's rows. A triangle row has three parts, and a
/// product of two factors has two.
/// </remarks>
internal readonly record struct RowKey(int First, int Second, int Third = RowKey.None)
{
    /// <summary>Each part is below this.</summary>
    public const int None = (1 << Bits) - 1;

    private const int Bits = 21;

    public bool IsTriangle => Third != None;

    public long Packed => ((long)First << (2 * Bits)) | ((long)Second << Bits) | (long)Third;

    public static RowKey Unpack(long key) => new((int)(key >> (2 * Bits)), (int)(key >> Bits) & None, (int)key & None);

    /// <summary>The number for t or -t of a variable. Variable -1 is the constant.</summary>
    public static int Literal(int variable, bool isNegated) => 2 * variable + 2 + (isNegated ? 1 : 0);

    public static int VariableOf(int literal) => literal / 2 - 1;

    public static double SignOf(int factor) => 1 - 2 * (factor & 1);
}
