using System.Runtime.CompilerServices;

namespace Bilinear.LinearAlgebra.Dense;

/// <summary>The blocked product behind <see cref="MatrixProduct"/> and <see cref="Cholesky"/>.</summary>
/// <remarks>
/// Eight columns of B are packed into a panel that stays in the first-level cache. A block of A, which stays in the
/// second, passes it six rows at a time, and each six by eight tile of C is summed in twelve registers.
/// </remarks>
internal static unsafe class BlockProduct
{
    private const int TileRows = 6;
    private const int BlockRows = 40 * TileRows;
    private const int BlockDepth = 128;

    /// <summary>C += factor·A·B, where C is not transposed and shares no entry with A or B.</summary>
    /// <remarks>With <paramref name="lowerOnly"/>, the tiles wholly above the diagonal of C are skipped.</remarks>
    [SkipLocalsInit]
    public static void Add(double factor, in MatrixView a, in MatrixView b, in MatrixView c, bool lowerOnly = false)
    {
        Octet* storage = stackalloc Octet[BlockDepth + 1];
        var panel = (Octet*)(((nint)storage + sizeof(Octet) - 1) & -sizeof(Octet));
        for (int k = 0; k < a.ColumnCount; k += BlockDepth)
        {
            for (int top = 0; top < c.RowCount; top += BlockRows)
            {
                int bottom = Math.Min(top + BlockRows, c.RowCount);
                for (int j = 0; j < (lowerOnly ? bottom : c.ColumnCount); j += Octet.Width)
                {
                    int first = lowerOnly ? Math.Max(top, j) : top;
                    Panel.Gather(b.Block(k, j, BlockDepth, Octet.Width).Transposed, new Span<Octet>(panel, BlockDepth));
                    AddPanel(
                        factor,
                        a.Block(first, k, bottom - first, BlockDepth),
                        panel,
                        c.Block(first, j, bottom - first, Octet.Width));
                }
            }
        }
    }

    private static void AddPanel(double factor, in MatrixView a, Octet* panel, in MatrixView c)
    {
        Octet* tile = stackalloc Octet[TileRows];
        fixed (double* left = &a[0, 0], result = &c[0, 0])
        {
            for (int i = 0; i < c.RowCount; i += TileRows)
            {
                int rows = Math.Min(TileRows, c.RowCount - i);
                MultiplyTile(left + i * a.RowStride, rows, a, panel, tile);
                for (int r = 0; r < rows; r++)
                {
                    AddRow(factor, tile + r, c.ColumnCount, result + (i + r) * c.RowStride);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MultiplyTile(double* a, int rows, in MatrixView layout, Octet* panel, Octet* tile)
    {
        // A short tile repeats its last row, so that nothing is read past the end of A.
        nint step = layout.ColumnStride, stride = layout.RowStride;
        nint row1 = rows > 1 ? stride : 0;
        nint row2 = rows > 2 ? row1 + stride : row1;
        nint row3 = rows > 3 ? row2 + stride : row2;
        nint row4 = rows > 4 ? row3 + stride : row3;
        nint row5 = rows > 5 ? row4 + stride : row4;
        Octet sum0 = default, sum1 = default, sum2 = default, sum3 = default, sum4 = default, sum5 = default;
        for (Octet* end = panel + layout.ColumnCount; panel < end; panel++, a += step)
        {
            Octet b = *panel;
            sum0 = Octet.MultiplyAdd(a[0], b, sum0);
            sum1 = Octet.MultiplyAdd(a[row1], b, sum1);
            sum2 = Octet.MultiplyAdd(a[row2], b, sum2);
            sum3 = Octet.MultiplyAdd(a[row3], b, sum3);
            sum4 = Octet.MultiplyAdd(a[row4], b, sum4);
            sum5 = Octet.MultiplyAdd(a[row5], b, sum5);
        }

        tile[0] = sum0;
        tile[1] = sum1;
        tile[2] = sum2;
        tile[3] = sum3;
        tile[4] = sum4;
        tile[5] = sum5;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow(double factor, Octet* sums, int columns, double* destination)
    {
        if (columns == Octet.Width)
        {
            *(Octet*)destination = Octet.MultiplyAdd(factor, *sums, *(Octet*)destination);
            return;
        }

        for (int j = 0; j < columns; j++)
        {
            destination[j] += factor * ((double*)sums)[j];
        }
    }
}
