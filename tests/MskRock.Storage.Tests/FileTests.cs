using System.Buffers.Binary;
using System.IO.Compression;
using MskRock.Worker;
using static MskRock.Storage.Tests.Helpers;

namespace MskRock.Storage.Tests;

public class FileTests
{
    [Fact]
    public void EverythingLoadsExactly()
    {
        using var scratch = new Scratch();
        Ensemble saved = Shard(3, 1500);
        saved.Save(scratch["new/folder/run"]);
        Ensemble loaded = Ensemble.Load(scratch["new/folder/run"]);

        Assert.NotEmpty(loaded.Failures);
        Assert.True(Agreement.ToRounding(saved, loaded, 3));
        Assert.Equal(saved.Statistics.Method, loaded.Statistics.Method);
        Assert.Equal(saved.Statistics.Tally with { Lanes = 0, FastComponents = 0 }, loaded.Statistics.Tally);
        Assert.Equal(saved.StandardError(0).ToArray(), loaded.StandardError(0).ToArray());
        Assert.Equal(saved.Bytes(), loaded.Bytes());
    }

    [Fact]
    public void EverySchemeIsStoredAndItsGridGoesOn() => Assert.All(Enum.GetValues<Method>(), method =>
    {
        SolverOptions options = Spiker.Options with { Method = method, OnWarning = _ => { } };
        Ensemble first = Load(new Spiker().Run(16, options).Bytes());
        var merged = Ensemble.Merge(first, new Spiker().Run(16, options with { FirstPath = 16, Grid = first.Grid }));
        Ensemble whole = new Spiker().Run(32, options with { Grid = first.Grid });
        Assert.Equal(whole.Statistics.Method, merged.Statistics.Method);
        Assert.Equal(whole.Mean(^1)[0], merged.Mean(^1)[0], 1e-12);
    });

    [Fact]
    public void AStreamHoldsOneEnsembleAfterAnotherAndNeedNotSeek()
    {
        var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionMode.Compress))
        {
            Shard(0, 3).Save(zip);
            Shard(3, 4).Save(zip);
        }

        using var unzip = new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        Assert.Equal([3, 4], new[] { Ensemble.Load(unzip).Attempted(), Ensemble.Load(unzip).Attempted() });
    }

    [Fact]
    public void EveryTruncationIsReported()
    {
        byte[] bytes = Shard(0, 3).Bytes();
        for (int length = 0; length < bytes.Length; length++)
        {
            Assert.Contains("truncated", Assert.Throws<InvalidDataException>(() => Load(bytes[..length])).Message);
        }
    }

    [Fact]
    public void EveryChangedByteIsReported()
    {
        SolverOptions options = Pendulum.Options with { FirstPath = Shard(0, 1000).Failures[0].Path, Distributions = true, Covariances = true };
        byte[] bytes = new Pendulum().Run(3, options).Bytes();
        for (int i = 0; i < bytes.Length; i++)
        {
            foreach (byte mask in (byte[])[0x01, 0x80, 0xFF])
            {
                bytes[i] ^= mask;
                Assert.Contains("corrupt", Assert.Throws<InvalidDataException>(() => Load(bytes)).Message);
                bytes[i] ^= mask;
            }
        }
    }

    [Fact]
    public void ANewerFileAndOtherFilesAreNamedAsSuch()
    {
        using var scratch = new Scratch();
        byte[] bytes = Shard(0, 3).Bytes();
        File.WriteAllBytes(scratch["twice"], [.. bytes, .. bytes]);
        File.WriteAllText(scratch["table"], "time,mean(x0)\n");
        bytes[8] = 5;
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(24), Crc32C(bytes.AsSpan(0, 24)));

        Assert.Contains("version 5, which is newer", Assert.Throws<InvalidDataException>(() => Load(bytes)).Message);
        Assert.Contains("more data follows", Assert.Throws<InvalidDataException>(() => Ensemble.Load(scratch["twice"])).Message);
        Assert.Contains(
            "table' is not an MskRock ensemble", Assert.Throws<InvalidDataException>(() => Ensemble.Load(scratch["table"])).Message);
    }

    [Fact]
    public void TheLayoutIsAsDocumented()
    {
        Ensemble ensemble = Shard(0, 3);
        byte[] bytes = ensemble.Bytes();
        long Word(int index) => BitConverter.ToInt64(bytes, 8 * index);
        double Real(int index) => BitConverter.ToDouble(bytes, 8 * index);

        Assert.Equal(0xE3069283, Crc32C("123456789"u8));
        Assert.Equal("MSKROCK\n"u8, bytes.AsSpan(0, 8));
        Assert.Equal([4, (bytes.Length / 8) - 5, Crc32C(bytes.AsSpan(0, 24)), 2], new[] { Word(1), Word(2), Word(3), Word(4) });
        Assert.Equal([2, 1, 1, 3, 0], Enumerable.Range(7, 5).Select(Word));
        Assert.Equal([0.5, 1, .. ensemble.Mean(0), .. ensemble.Mean(1)], new[] { 5, 6, 12, 13, 14, 15 }.Select(Real));
        Assert.Equal(ensemble.PathState(2, 1)[1], Real((bytes.Length / 8) - 2));
        Assert.Equal(Crc32C(bytes.AsSpan(32..^8)), Word((bytes.Length / 8) - 1));
    }

    [Fact]
    public void AFailedSaveLeavesNothingBehind()
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["taken"]);
        Assert.ThrowsAny<SystemException>(() => Shard(0, 3).Save(scratch["taken"]));
        Assert.Empty(scratch.Names);
    }

    private static uint Crc32C(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc = Enumerable.Range(0, 8).Aggregate(crc ^ next, (sum, _) => (sum >> 1) ^ ((sum & 1) * 0x82F63B78));
        }

        return ~crc;
    }
}
