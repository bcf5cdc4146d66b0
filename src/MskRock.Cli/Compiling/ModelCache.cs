extern alias generator;

using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using MskRock.Cli.Files;

namespace MskRock.Cli.Compiling;

/// <summary>
/// Keeps compiled models on disk, by their content and the exact build of the tool. An entry is a checksum, the outline on one line,
/// and the assembly. One that is missing, damaged or cannot be written costs only the time to compile.
/// </summary>
/// <param name="folder">Null for no cache.</param>
/// <param name="warn">Hears of a folder that cannot be written.</param>
internal sealed class ModelCache(string? folder, Action<string> warn)
{
    private const string Variable = "MSKROCK_CACHE";

    public static string? UsersFolder()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        string caches = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } chosen && Path.IsPathRooted(chosen) ? chosen
            : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
        return Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } own ? own
            : Path.IsPathRooted(caches) ? Path.Combine(caches, "mskrock")
            : null;
    }

    /// <summary>The entry for a file with some of its starting values replaced, which is made if need be.</summary>
    public CompiledModel Get(ModelFile file, IReadOnlyList<Setting> starts, Func<CompiledModel> compile, Extras? extras = null)
    {
        if (folder is null)
        {
            return compile();
        }

        string path = Path.Combine(folder, Key(file, starts, extras ?? Extras.None) + ".model");
        if (Read(path) is { } cached)
        {
            return cached;
        }

        CompiledModel model = compile();
        Write(path, model);
        return model;
    }

    private static string Key(ModelFile file, IReadOnlyList<Setting> starts, Extras extras)
    {
        Type[] builds = [typeof(ModelCache), typeof(Ensemble), typeof(generator::MskRock.Generator.Networks.DeepStack)];
        string[] parts =
        [
            Environment.Version.ToString(),
            .. builds.Select(type => type.Module.ModuleVersionId.ToString()),
            .. starts.Select(start => start.ToString()),
            extras.Kinetics.ToString(),
            .. extras.Locals.Select(id => "set " + id),
            .. extras.Formulas.Select(formula => $"report {formula.Length} {formula}"),
            Convert.ToHexString(SHA256.HashData(file.Content)),
        ];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))));
    }

    private static CompiledModel? Read(string path)
    {
        try
        {
            ReadOnlySpan<byte> entry = File.Exists(path) ? File.ReadAllBytes(path) : [];
            ReadOnlySpan<byte> body = entry[Math.Min(entry.Length, SHA256.HashSizeInBytes)..];
            int lineEnd = body.IndexOf((byte)'\n');
            return entry.StartsWith(SHA256.HashData(body))
                ? new(JsonSerializer.Deserialize(body[..lineEnd], OutlineJson.Default.ModelOutline)!, body[(lineEnd + 1)..].ToArray())
                : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Another run sees all of the entry or none of it.</summary>
    private void Write(string path, CompiledModel model)
    {
        byte[] body = [.. JsonSerializer.SerializeToUtf8Bytes(model.Outline, OutlineJson.Default.ModelOutline), (byte)'\n', .. model.Image];
        try
        {
            // Entries are code that a later run executes, so a new folder is its owner's alone.
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder!)
                : Directory.CreateDirectory(folder!, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            OutputFile.Replace(path, file => file.Write([.. SHA256.HashData(body), .. body]));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            if (Read(path) is null)
            {
                warn($"The cache '{folder}' cannot be written, so each run compiles the model again. Set {Variable} to another folder.");
            }
        }
    }
}
