using System.Runtime.InteropServices;

namespace MskRock.Mpi;

/// <summary>A loaded MPI library. The two families disagree on handles: MPICH's are fixed integers, and Open MPI's are addresses.</summary>
internal sealed class MpiLibrary
{
    private const string PathVariable = "MSKROCK_MPI_LIBRARY";

    // MPICH's mpi.h defines MPI_DUP_FN as this, so every library that shares its handles exports it.
    private const string MpichMark = "MPIR_Dup_fn";
    private const int MpichWorld = 0x44000000, MpichByte = 0x4c00010d;
    private static readonly string[] Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];
    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];
    private readonly nint handle;

    private MpiLibrary(string name, nint handle)
    {
        (Name, this.handle) = (name, handle);
        if (NativeLibrary.TryGetExport(handle, "ompi_mpi_comm_world", out nint world))
        {
            (World, Byte) = (world, Export("ompi_mpi_byte"));
        }
        else if (NativeLibrary.TryGetExport(handle, MpichMark, out _))
        {
            (World, Byte) = (MpichWorld, MpichByte);
        }
        else
        {
            throw new DllNotFoundException(
                $"{name} is neither Open MPI nor of MPICH's kind, as Intel MPI, MVAPICH and Cray MPICH are, so its handles are unknown. "
                + $"Load one of those, or set {PathVariable} to the path of its libmpi.so.");
        }
    }

    public static string Advice =>
        $"Use the mpiexec that came with the library, or set {PathVariable} to the path of the launcher's own library.";

    public string Name { get; }

    /// <summary>MPI_COMM_WORLD.</summary>
    public nint World { get; }

    /// <summary>MPI_BYTE.</summary>
    public nint Byte { get; }

    /// <summary>Where both families are installed, takes that of the launcher. Slurm's PMIx launches either.</summary>
    public static MpiLibrary Load()
    {
        string[] names = IsSet(PathVariable) ? [Environment.GetEnvironmentVariable(PathVariable)!]
            : IsSet("OMPI_COMM_WORLD_SIZE") ? [.. Candidates(OpenMpi), .. Candidates(Mpich)]
            : IsSet("PMI_SIZE") ? [.. Candidates(Mpich), .. Candidates(OpenMpi)]
            : IsSet("PMIX_RANK") ? Candidates([.. OpenMpi, .. Mpich])
            : Candidates([.. Mpich, .. OpenMpi]);
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint handle))
            {
                return new MpiLibrary(name, handle);
            }
        }

        throw new DllNotFoundException(
            $"No MPI library could be loaded (tried {string.Join(", ", names)}). Install MPICH or Open MPI: 'apt install mpich' on Debian "
            + $"and Ubuntu, or 'module load' your cluster's MPI. If it is installed elsewhere, set {PathVariable} to the path of its libmpi.so.");
    }

    public nint Export(string name) =>
        NativeLibrary.TryGetExport(handle, name, out nint address) ? address : throw new DllNotFoundException(
        $"{Name} has no {name}, so it is not an MPI 3 library. Set {PathVariable} to the libmpi.so of MPICH or Open MPI.");

    /// <summary>The loader would prefer the system's library of an earlier name to the one that <c>module load</c> put on the path.</summary>
    private static string[] Candidates(string[] names)
    {
        string[] folders = (Environment.GetEnvironmentVariable("LD_LIBRARY_PATH") ?? "").Split(':', StringSplitOptions.RemoveEmptyEntries);
        IEnumerable<string> onPath = folders.SelectMany(folder => names.Select(name => Path.GetFullPath(Path.Combine(folder, name))));
        return [.. onPath.Where(File.Exists), .. names];
    }

    private static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));
}
