namespace MskRock.Mpi;

/// <summary>
/// What the root writes, every other rank reads. It travels in pieces of one size, so no message nears MPI's limit of 2 GB and
/// no rank holds a second copy. The last piece is padded, so a reader must know where to stop.
/// </summary>
internal sealed class BroadcastStream(Communicator communicator, int root) : Stream
{
    private const int PieceSize = 1 << 16;
    private readonly byte[] piece = new byte[PieceSize];
    private int position;

    public override bool CanRead => communicator.Rank != root;

    public override bool CanWrite => communicator.Rank == root;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (position == 0 && count > 0)
        {
            communicator.Broadcast(piece, root);
        }

        int taken = Math.Min(count, PieceSize - position);
        Array.Copy(piece, position, buffer, offset, taken);
        position = (position + taken) % PieceSize;
        return taken;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        for (int end = offset + count; offset < end;)
        {
            int taken = Math.Min(end - offset, PieceSize - position);
            Array.Copy(buffer, offset, piece, position, taken);
            (offset, position) = (offset + taken, position + taken);
            if (position == PieceSize)
            {
                Finish();
            }
        }
    }

    /// <summary>Sends the piece that has been begun. The root calls it after its last write.</summary>
    public void Finish()
    {
        if (position > 0)
        {
            communicator.Broadcast(piece, root);
            position = 0;
        }
    }

    /// <summary>Does nothing, since padding may come only at the end.</summary>
    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
