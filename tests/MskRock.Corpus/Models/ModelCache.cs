extern alias generator;

using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using generator::MskRock.Generator.Networks;
using Microsoft.CodeAnalysis.CSharp;

namespace MskRock.Corpus.Models;

/// <summary>
/// Keeps compiled models on disk, where several processes may share them. An assembly is named after its sources, so it outlives any
/// change to the runtime, and any change to the generator that leaves its code as it was.
/// </summary>
/// <param name="withLanes">Whether the models need their vector kernels.</param>
/// <param name="acceptsStale">Whether to take a model's last assembly, whichever generator made it.</param>
/// <param name="kinetics">How their reactions fire.</param>
internal sealed class ModelCache(bool withLanes, bool acceptsStale, Kinetics kinetics = Kinetics.Langevin)
{
    private static readonly string Folder = Environment.GetEnvironmentVariable("MSKROCK_CORPUS_CACHE") is { Length: > 0 } folder
        ? folder
        : Path.Combine(Repository.Root, "artifacts", "corpus");

    private static readonly string GeneratorHash = Hash(File.ReadAllBytes(typeof(NetworkGenerator).Assembly.Location));

    private string Declaration => ModelCompiler.DeclarationOf(kinetics);

    /// <summary>Runs a check on a model, which is compiled again if it calls members that the runtime no longer has.</summary>
    /// <exception cref="RefusedException">The model does not compile.</exception>
    public T Use<T>(Reference reference, Func<INetwork, T> check) => Use(reference.ModelPath, reference.ReadModel, check);

    /// <summary>The same for any file, whose model <paramref name="read"/> gives.</summary>
    public T Use<T>(string path, Func<byte[]> read, Func<INetwork, T> check)
    {
        try
        {
            return check(Create(Find(path, read, isFresh: false)));
        }
        catch (Exception exception) when (exception.GetBaseException() is TypeLoadException or MemberAccessException)
        {
            return check(Create(Find(path, read, isFresh: true)));
        }
    }

    private static INetwork Create(string assembly) =>
        (INetwork)Activator.CreateInstance(Assembly.Load(File.ReadAllBytes(assembly)).GetType(ModelCompiler.TypeName, true)!)!;

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes).AsSpan(0, 12));

    private static string Hash(params string[] texts) => Hash(Encoding.UTF8.GetBytes(string.Join('\0', texts)));

    private static string AssemblyPath(string key) => Path.Combine(Folder, "assemblies", key + ".dll");

    /// <summary>Another process sees all of the file or none of it.</summary>
    private static void Write(string path, byte[] bytes)
    {
        string draft = $"{path}.{Guid.NewGuid():N}";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(draft, bytes);
        File.Move(draft, path, overwrite: true);
    }

    private string Find(string path, Func<byte[]> read, bool isFresh)
    {
        // These two small files hold the key of an assembly.
        string model = Hash(Hash(File.ReadAllBytes(path)), Declaration, withLanes ? "lanes" : "scalar");
        string byGenerator = Path.Combine(Folder, GeneratorHash, model), last = Path.Combine(Folder, "last", model);
        string[] pointers = isFresh ? [] : acceptsStale ? [byGenerator, last] : [byGenerator];
        if (pointers.Where(File.Exists).Select(pointer => AssemblyPath(File.ReadAllText(pointer))).FirstOrDefault(File.Exists) is { } found)
        {
            return found;
        }

        CSharpCompilation program = ModelCompiler.ProgramOf(kinetics);
        string[] sources = ModelCompiler.Generate(read(), withLanes, program);
        string key = Hash([Declaration, .. sources]);
        if (isFresh || !File.Exists(AssemblyPath(key)))
        {
            Write(AssemblyPath(key), ModelCompiler.Compile(sources, program));
        }

        Write(byGenerator, Encoding.UTF8.GetBytes(key));
        Write(last, Encoding.UTF8.GetBytes(key));
        return AssemblyPath(key);
    }
}
